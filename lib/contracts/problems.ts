import { Metadata, type StatusObject, status } from "@grpc/grpc-js";
import { InputError, type InputProblem } from "../case/input-error.js";
import { InputProblems } from "./generated/jusante/v1/problems.js";

const PROBLEMS_KEY = "jusante-problems-bin";
/** Many gRPC clients drop a reply whose trailers pass 8 kB once they are escaped. */
const PROBLEMS_BYTES = 4500;
const DETAILS_BYTES = 400;
const TEXT_BYTES = 1500;

/** The INVALID_ARGUMENT that tells a client of the problems. */
export function statusOfInputError(error: InputError): StatusObject {
  const problems: InputProblem[] = [];
  let bytes = 0;
  for (const problem of error.problems) {
    const [place, cause] = [clip(problem.place, TEXT_BYTES), clip(problem.cause, TEXT_BYTES)];
    bytes += Buffer.byteLength(place + cause) + 9;
    if (bytes > PROBLEMS_BYTES) break;
    problems.push({ place, cause });
  }
  const encoded = InputProblems.encode({ problems, omitted: error.problems.length - problems.length }).finish();
  const metadata = new Metadata();
  metadata.set(PROBLEMS_KEY, Buffer.from(encoded));
  return { code: status.INVALID_ARGUMENT, details: clip(error.message, DETAILS_BYTES), metadata };
}

/** The problems that a failed call carries, if any. */
export function inputErrorOfStatus({ metadata }: Partial<StatusObject>): InputError | undefined {
  const [encoded] = metadata?.get(PROBLEMS_KEY) ?? [];
  if (!Buffer.isBuffer(encoded)) return undefined;
  const { problems, omitted } = InputProblems.decode(encoded);
  if (omitted > 0) problems.push({ place: "elsewhere", cause: `${omitted} more, which the reply has no room for` });
  return new InputError(problems);
}

/** Passing through bytes also mends half a surrogate pair, which gRPC cannot escape. */
function clip(text: string, bytes: number): string {
  const encoded = Buffer.from(text);
  return encoded.length > bytes ? `${encoded.toString("utf8", 0, bytes)}…` : encoded.toString();
}
