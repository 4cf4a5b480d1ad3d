import { once } from "node:events";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { status } from "@grpc/grpc-js";
import { InputError, type InputProblem } from "../case/input-error.js";
import { RpcError } from "./grpc/rpc-error.js";

type Outcome<Result> = { result: Result } | { problems: readonly InputProblem[] };

const LIMITS = { waiting: 16, seconds: 120, heapMebibytes: 1024 };

/** All the readers of a process share one queue, which bounds its memory. */
const queue = { last: Promise.resolve() as Promise<unknown>, waiting: 0 };

/** Reads decks, workbooks and tables one at a time, each in a thread, so that none can stall or end the service. */
export class Reader<Reading, Result> {
  /** @param thread a module that calls `answerReading`. */
  constructor(private readonly thread: URL) {}

  async read(reading: Reading): Promise<Result> {
    if (queue.waiting >= LIMITS.waiting)
      throw new RpcError(status.UNAVAILABLE, "too many files are waiting to be read; try again");
    queue.waiting++;
    const turn = queue.last.then(() => readInThread<Result>(this.thread, reading));
    queue.last = turn.catch(() => {}).then(() => queue.waiting--);
    return turn;
  }
}

async function readInThread<Result>(thread: URL, reading: unknown): Promise<Result> {
  const worker = new Worker(thread, {
    workerData: reading,
    resourceLimits: { maxOldGenerationSizeMb: LIMITS.heapMebibytes },
  });
  try {
    const [outcome]: Outcome<Result>[] = await once(worker, "message", {
      signal: AbortSignal.timeout(1000 * LIMITS.seconds),
    });
    if ("problems" in outcome) throw new InputError(outcome.problems);
    return outcome.result;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "ABORT_ERR" && code !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
    throw new RpcError(
      status.RESOURCE_EXHAUSTED,
      `reading it takes more than ${LIMITS.seconds} s or ${LIMITS.heapMebibytes} MiB`,
    );
  } finally {
    await worker.terminate();
  }
}

/** The entry point of a reader's thread. */
export async function answerReading<Reading, Result>(read: (reading: Reading) => Promise<Result>): Promise<void> {
  try {
    parentPort?.postMessage({ result: await read(workerData) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    parentPort?.postMessage({ problems: error.problems });
  }
}
