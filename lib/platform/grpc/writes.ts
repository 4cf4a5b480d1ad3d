import { createHash } from "node:crypto";
import { Metadata, status } from "@grpc/grpc-js";
import { InputError } from "../../case/input-error.js";
import { RpcError } from "./rpc-error.js";

/** In gRPC's metadata and in HTTP's headers. A write that comes again with the same key takes effect once. */
export const KEY_HEADER = "idempotency-key";
/** Comes with the failure of a write that may have taken effect, and holds the key to repeat it with. */
const REPEAT_TRAILER = "jusante-repeat-key-bin";
const HEADER_TEXT = /^[\x21-\x7e]{1,200}$/;
/** The other statuses are refusals, after which nothing has changed. */
const UNCERTAIN = [status.DEADLINE_EXCEEDED, status.UNAVAILABLE, status.CANCELLED, status.INTERNAL, status.UNKNOWN];
/** How gRPC words a call that never left. */
const NEVER_SENT = /^(No connection established|Name resolution failed)/;
/** Time for an answer to get back before its caller gives up. */
const MARGIN = { share: 0.1, mostMilliseconds: 1000 };
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

/** @throws {InputError} unless the header is absent or holds a key. */
export function keyOfHeader(header: unknown): string | undefined {
  if (header === undefined || header === "") return undefined;
  if (typeof header === "string" && HEADER_TEXT.test(header)) return header;
  throw new InputError([{ place: "Idempotency-Key", cause: "must be up to 200 ASCII characters, with no spaces" }]);
}

/** A key that a header cannot hold goes as its digest. */
export function headerOfKey(key: string): string {
  return HEADER_TEXT.test(key) ? key : createHash("sha256").update(key).digest("hex");
}

/** A key in the request itself comes before that of the call. */
export function keyOfRequest(request: unknown, ofCall: string): string {
  return Object(request).idempotencyKey || ofCall;
}

/** A write's failure, which says so if the write may have taken effect all the same. */
export function asFailedWrite(failure: RpcError, key: string): RpcError {
  return UNCERTAIN.includes(failure.code) && !NEVER_SENT.test(failure.details)
    ? withUnknownOutcome(failure, key)
    : failure;
}

export function withUnknownOutcome(failure: RpcError, key: string): RpcError {
  if (repeatKeyOf(failure) !== undefined) return failure;
  const { code, details } = failure;
  const metadata = new Metadata();
  metadata.set(REPEAT_TRAILER, Buffer.from(key));
  const advice = `It is safe to repeat it with the idempotency key ${JSON.stringify(key)}`;
  return new RpcError(code, `${details.trim()}. The request may have been stored all the same. ${advice}`, metadata);
}

/** The key to repeat a write with, if the error leaves its outcome unknown. */
export function repeatKeyOf(error: unknown): string | undefined {
  return error instanceof RpcError ? error.metadata.get(REPEAT_TRAILER)[0]?.toString() : undefined;
}

/** Fails just before the caller's deadline, since a caller that has given up can be told nothing. The work goes on. */
export function beforeDeadline<Result>(work: Promise<Result>, deadline: number): Promise<Result> {
  const left = deadline - Date.now();
  if (left > LONGEST_TIMER_MILLISECONDS) return work;
  return new Promise((resolve, reject) => {
    const giveUp = () => reject(new RpcError(status.DEADLINE_EXCEEDED, "the services did not finish in time"));
    const timer = setTimeout(giveUp, Math.max(left - Math.min(left * MARGIN.share, MARGIN.mostMilliseconds), 0));
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
