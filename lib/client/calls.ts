import { setTimeout as sleep } from "node:timers/promises";
import { status } from "@grpc/grpc-js";
import { inputErrorOfStatus } from "../contracts/problems.js";
import { RpcError } from "../platform/grpc/rpc-error.js";

/** Long enough for a service to be restarted or replaced. */
const OUTAGE_SECONDS = 120;
/** Notices a restart promptly without a busy loop. */
const RETRY_MILLISECONDS = 250;

/** Makes calls to one server. They fail with an InputError for bad input, and else with an RpcError. */
export class Calls {
  private answers = 0;

  async once<Result>(call: () => Promise<Result>): Promise<Result> {
    try {
      const result = await call();
      this.answers++;
      return result;
    } catch (error) {
      throw (error instanceof RpcError && inputErrorOfStatus(error)) || error;
    }
  }

  /**
   * For a call that is safe to repeat. A server that has answered is given time to restart; one that never has is more
   * likely a wrong address.
   */
  async throughOutages<Result>(call: () => Promise<Result>): Promise<Result> {
    let outageBegan: number | undefined;
    for (;;) {
      const answersBefore = this.answers;
      try {
        return await this.once(call);
      } catch (error) {
        if (!(error instanceof RpcError && error.code === status.UNAVAILABLE && this.answers > 0)) throw error;
        if (outageBegan === undefined || this.answers > answersBefore) outageBegan = performance.now();
        if (performance.now() - outageBegan > OUTAGE_SECONDS * 1000) throw error;
        await sleep(RETRY_MILLISECONDS);
      }
    }
  }

  /** Reads a stream to its end, from its start again after each outage. */
  follow<Response>(open: () => AsyncIterable<Response>, take: (response: Response) => void): Promise<void> {
    return this.throughOutages(async () => {
      for await (const response of open()) {
        this.answers++;
        take(response);
      }
    });
  }
}

export function given<Field>(field: Field | undefined): Field {
  if (field === undefined) throw new Error("the server's reply is empty");
  return field;
}
