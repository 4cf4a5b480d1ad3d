import { status } from "@grpc/grpc-js";
import { InputError } from "../../case/input-error.js";
import { statusOfInputError } from "../../contracts/problems.js";
import { currentTraceId } from "../telemetry/tracing.js";
import { RpcError } from "./rpc-error.js";

/** By name, so that a service with no database need not load the driver. */
const OUTAGE = /^(NatsError|PoolCleared|Mongo(Network|ServerSelection|Pool|WaitQueue|NotConnected|TopologyClosed))/;
/** The codes that MongoDB's driver holds worth a retry, and 64: no majority confirmed a write in time. */
const PASSING_FAULTS = [6, 7, 64, 89, 91, 134, 189, 262, 9001, 10107, 11600, 11602, 13435, 13436];

/** What a caller is told of an error. The cause of an unexpected one stays in the log. */
export function statusOf(error: unknown): RpcError {
  if (error instanceof RpcError) return error;
  if (error instanceof InputError) {
    const { code, details, metadata } = statusOfInputError(error);
    return new RpcError(code, details, metadata);
  }
  if (isOutage(error)) return new RpcError(status.UNAVAILABLE, "the database or the bus is unreachable; try again");
  return new RpcError(status.INTERNAL, `internal error; the service's log has it under trace ${currentTraceId()}`);
}

function isOutage(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return OUTAGE.test(error.name) || ("code" in error && PASSING_FAULTS.includes(Number(error.code)));
}
