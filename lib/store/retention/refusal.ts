import { status } from "@grpc/grpc-js";
import { RpcError } from "../../platform/grpc/rpc-error.js";

export class DeletionRefused extends RpcError {
  constructor(subject: string, reason: string) {
    super(status.FAILED_PRECONDITION, `${subject} cannot be deleted: ${reason}`);
  }
}
