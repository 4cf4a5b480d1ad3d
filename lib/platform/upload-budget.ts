import { status } from "@grpc/grpc-js";
import { RpcError } from "./grpc/rpc-error.js";

const LARGEST_UPLOADS_AT_ONCE = 4;

/** Bounds the bytes of uploads that a process holds at once, so that a memory limit can be chosen for it. */
export class UploadBudget {
  private held = 0;

  constructor(private readonly maxUploadBytes: number) {}

  /** Runs a call that reports its bytes to `take` as they come. A call that is alone is never refused. */
  async hold<Result>(call: (take: (bytes: number) => void) => Promise<Result>): Promise<Result> {
    let own = 0;
    const take = (bytes: number): void => {
      if (this.held > own && this.held + bytes > LARGEST_UPLOADS_AT_ONCE * this.maxUploadBytes)
        throw new RpcError(status.UNAVAILABLE, "too many uploads are in progress; try again");
      own += bytes;
      this.held += bytes;
    };
    try {
      return await call(take);
    } finally {
      this.held -= own;
    }
  }
}
