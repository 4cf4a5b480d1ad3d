import { Metadata, type status } from "@grpc/grpc-js";

/** A call's failure as the caller sees it. Handlers throw it, and clients catch it. */
export class RpcError extends Error {
  constructor(
    readonly code: status,
    readonly details: string,
    readonly metadata = new Metadata(),
  ) {
    super(details);
  }
}
