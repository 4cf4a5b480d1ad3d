import { Worker } from "node:worker_threads";
import { type Member, policiesOf } from "../../lib/planning/ensemble.js";
import type { Capacity, Need, Reservation } from "./capacity.js";
import type { Advance, BatchJob, Instruction, Job, Report, Solution } from "./worker.js";

/** A cancelled solve stops after its iteration. One that takes longer than this loses its thread. */
const CANCEL_MILLISECONDS = 2000;
/** WebAssembly's memory never shrinks, so the thread of a hedge that needs more is ended to give it back. */
const LARGEST_KEPT_HEDGE_BYTES = 100e6;

interface Borrower extends Omit<Need, "bytes"> {
  /** What to send to the thread that it gets. */
  readonly jobFor: (worker: Worker) => Job | BatchJob;
  readonly mayHedge: boolean;
  readonly onAdvance?: (advance: Advance) => void;
}

/** Threads that stay warm from one solve to the next, and leave the main thread free to renew leases. */
export class WorkerPool {
  private readonly idle = new Set<Worker>();
  /** The case that each thread holds from its last batch. */
  private readonly modelKeys = new WeakMap<Worker, string>();

  constructor(private readonly capacity: Capacity) {
    while (this.idle.size < capacity.threads) this.idle.add(this.spawn());
  }

  solve(runId: string, job: Job, onAdvance: (advance: Advance) => void, signal: AbortSignal): Promise<Solution> {
    const isHedge = job.hedge !== undefined;
    return this.borrow({ runId, jobFor: () => job, mayHedge: isHedge, usesIdleThreads: isHedge, onAdvance }, signal);
  }

  solveBatch(runId: string, job: BatchJob, signal: AbortSignal): Promise<Member[]> {
    const jobFor = (worker: Worker) => {
      const isHeld = this.modelKeys.get(worker) === job.modelKey;
      this.modelKeys.set(worker, job.modelKey);
      return isHeld ? { ...job, parts: [] } : job;
    };
    return this.borrow({ runId, jobFor, mayHedge: policiesOf(job.order) !== undefined }, signal);
  }

  /** Rejects if the thread dies, or once the solve has stopped if `signal` aborts. */
  private async borrow<Outcome>(borrower: Borrower, signal: AbortSignal): Promise<Outcome> {
    const { runId, jobFor, mayHedge, usesIdleThreads, onAdvance } = borrower;
    signal.throwIfAborted();
    const [worker = this.spawn()] = this.idle;
    this.idle.delete(worker);
    const instruct = (instruction: Instruction) => worker.postMessage(instruction);

    let deadline: NodeJS.Timeout | undefined;
    const cancel = () => {
      instruct("cancel");
      deadline = setTimeout(() => worker.terminate(), CANCEL_MILLISECONDS);
    };
    signal.addEventListener("abort", cancel);

    let reserved: Promise<Reservation | undefined> | undefined;
    let keepsThread = true;
    const onNeed = async (bytes: number) => {
      keepsThread = !mayHedge || bytes <= LARGEST_KEPT_HEDGE_BYTES;
      reserved = this.capacity.reserve({ runId, bytes, usesIdleThreads }, signal);
      // A job that was cancelled as it waited goes on too, and stops at once.
      instruct({ threads: (await reserved)?.threads ?? 1 });
    };
    try {
      instruct(jobFor(worker));
      const outcome = await follow<Outcome>(worker, onNeed, onAdvance);
      if (keepsThread) this.idle.add(worker);
      else await worker.terminate();
      signal.throwIfAborted();
      return outcome;
    } finally {
      clearTimeout(deadline);
      signal.removeEventListener("abort", cancel);
      (await reserved)?.release();
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.idle].map((worker) => worker.terminate()));
  }

  private spawn(): Worker {
    const worker = new Worker(new URL("./worker.js", import.meta.url), { workerData: this.capacity.memoryBytes });
    const forget = () => this.idle.delete(worker);
    return worker.on("error", forget).on("exit", forget);
  }
}

function follow<Outcome>(
  worker: Worker,
  onNeed: (bytes: number) => void,
  onAdvance?: (advance: Advance) => void,
): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    const onExit = () => reject(new Error("the worker thread ended"));
    const onReport = (report: Report) => {
      if ("neededBytes" in report) return onNeed(report.neededBytes);
      if ("progress" in report) return onAdvance?.(report);
      worker.off("message", onReport).off("error", reject).off("exit", onExit);
      resolve(report.outcome as Outcome);
    };
    worker.on("message", onReport).on("error", reject).on("exit", onExit);
  });
}
