import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { status } from "@grpc/grpc-js";
import { inputErrorOfStatus } from "../contracts/problems.js";
import { RpcError } from "../platform/grpc/rpc-error.js";
import { asFailedWrite, repeatKeyOf, withUnknownOutcome } from "../platform/grpc/writes.js";

/** Long enough for a service to be restarted or replaced. */
const OUTAGE_SECONDS = 120;
/** Notices a restart promptly without a busy loop. */
const RETRY_MILLISECONDS = 250;

export interface WriteOptions {
  /** A write that is repeated with the same key takes effect once. By default, each call makes its own. */
  readonly idempotencyKey?: string;
}

/** Makes calls to one server. They fail with an InputError for bad input, and else with an RpcError. */
export class Calls {
  private answers = 0;

  constructor(private readonly outageSeconds = OUTAGE_SECONDS) {}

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
  throughOutages<Result>(call: () => Promise<Result>): Promise<Result> {
    return this.repeat(call, ({ code }) => code === status.UNAVAILABLE && this.answers > 0);
  }

  /** Repeats a write under one key. If it gives up with the outcome unknown, the error says so and holds the key. */
  async write<Result>(call: (options: WriteOptions) => Promise<Result>, options: WriteOptions = {}): Promise<Result> {
    const idempotencyKey = options.idempotencyKey || randomUUID();
    let [isUnknown, hasAnswered] = [false, false];
    const isPassing = (error: RpcError) => {
      isUnknown ||= repeatKeyOf(asFailedWrite(error, idempotencyKey)) !== undefined;
      hasAnswered ||= this.answers > 0 || repeatKeyOf(error) !== undefined;
      return error.code === status.DEADLINE_EXCEEDED || (error.code === status.UNAVAILABLE && hasAnswered);
    };
    try {
      return await this.repeat(() => call({ idempotencyKey }), isPassing);
    } catch (error) {
      // A later try that is turned away says nothing of an earlier one.
      const isOpen = isUnknown && error instanceof RpcError && error.code !== status.ALREADY_EXISTS;
      throw isOpen ? withUnknownOutcome(error, idempotencyKey) : error;
    }
  }

  private async repeat<Result>(call: () => Promise<Result>, isPassing: (error: RpcError) => boolean): Promise<Result> {
    let outageBegan: number | undefined;
    for (;;) {
      const answersBefore = this.answers;
      try {
        return await this.once(call);
      } catch (error) {
        if (!(error instanceof RpcError && isPassing(error))) throw error;
        if (outageBegan === undefined || this.answers > answersBefore) outageBegan = performance.now();
        if (performance.now() - outageBegan > this.outageSeconds * 1000) throw error;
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
