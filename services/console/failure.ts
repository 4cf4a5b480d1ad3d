import { status } from "@grpc/grpc-js";
import { z } from "zod";
import { InputError, type InputProblem } from "../../lib/case/input-error.js";
import { inputErrorOfStatus } from "../../lib/contracts/problems.js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";
import { repeatKeyOf } from "../../lib/platform/grpc/writes.js";

const HTTP_STATUSES: Partial<Record<status, number>> = {
  [status.INVALID_ARGUMENT]: 400,
  [status.UNAUTHENTICATED]: 401,
  [status.PERMISSION_DENIED]: 403,
  [status.NOT_FOUND]: 404,
  [status.ALREADY_EXISTS]: 409,
  [status.FAILED_PRECONDITION]: 409,
  [status.RESOURCE_EXHAUSTED]: 429,
  [status.CANCELLED]: 503,
  [status.UNAVAILABLE]: 503,
  [status.DEADLINE_EXCEEDED]: 504,
};

/** gRPC has one status for a request that is too large and for one that may be tried later. HTTP has two. */
export class TooLarge extends Error {
  readonly statusCode = 413;
}

export const failureSchema = z.object({
  error: z.object({
    code: z.string().describe("The name of a gRPC status, such as NOT_FOUND"),
    message: z.string(),
    problems: z.array(z.object({ place: z.string(), cause: z.string() })).describe("Empty unless the input was bad"),
    idempotencyKey: z
      .string()
      .optional()
      .describe("Set if a write may have been stored all the same. Repeat it with this key"),
  }),
});

interface Failure {
  readonly httpStatus: number;
  readonly body: z.output<typeof failureSchema>;
}

/** What a caller is told of an error. The cause of an unexpected one stays in the log. */
export function failureOf(error: unknown): Failure {
  const input = error instanceof RpcError ? inputErrorOfStatus(error) : error;
  if (input instanceof InputError) return failure(400, status.INVALID_ARGUMENT, input.message, input.problems);
  if (error instanceof RpcError) {
    const { httpStatus, body } = failure(HTTP_STATUSES[error.code] ?? 500, error.code, error.details);
    return { httpStatus, body: { error: { ...body.error, idempotencyKey: repeatKeyOf(error) } } };
  }
  if (error instanceof Error && "statusCode" in error && Number(error.statusCode) < 500) {
    if (error.statusCode === 413) return failure(413, status.RESOURCE_EXHAUSTED, error.message);
    const cause =
      error.statusCode === 415 ? "its Content-Type must be application/json or multipart/form-data" : error.message;
    return failureOf(new InputError([{ place: "request", cause }]));
  }
  return failure(500, status.INTERNAL, "internal error; the console's log has its cause");
}

function failure(httpStatus: number, code: status, message: string, problems: readonly InputProblem[] = []): Failure {
  return { httpStatus, body: { error: { code: status[code], message, problems: [...problems] } } };
}
