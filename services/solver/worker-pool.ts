import { Worker } from "node:worker_threads";
import { type Member, policiesOf } from "../../lib/planning/ensemble.js";
import type { Advance, BatchJob, Job, Report, Solution } from "./worker.js";

/** A cancelled solve stops after its iteration. One that takes longer than this loses its thread. */
const CANCEL_MILLISECONDS = 2000;

/** Threads that stay warm from one solve to the next, and leave the main thread free to renew leases. */
export class WorkerPool {
  private readonly idle = new Set<Worker>();
  /** The case that each thread holds from its last batch. */
  private readonly modelKeys = new WeakMap<Worker, string>();

  constructor(size: number) {
    while (this.idle.size < size) this.idle.add(this.spawn());
  }

  solve(job: Job, onAdvance: (advance: Advance) => void, signal: AbortSignal): Promise<Solution> {
    return this.borrow((worker) => follow<Solution>(worker, job, onAdvance), signal, !job.hedge);
  }

  solveBatch(job: BatchJob, signal: AbortSignal): Promise<Member[]> {
    return this.borrow(
      (worker) => {
        const isHeld = this.modelKeys.get(worker) === job.modelKey;
        this.modelKeys.set(worker, job.modelKey);
        return follow<Member[]>(worker, isHeld ? { ...job, parts: [] } : job);
      },
      signal,
      !policiesOf(job.order),
    );
  }

  /**
   * Rejects if the thread dies, or once the solve has stopped if `signal` aborts. The caller limits concurrency.
   * WebAssembly's memory never shrinks, so a thread that was kept after a hedge would hold hundreds of megabytes for ever.
   */
  private async borrow<Outcome>(
    work: (worker: Worker) => Promise<Outcome>,
    signal: AbortSignal,
    keepsThread = true,
  ): Promise<Outcome> {
    signal.throwIfAborted();
    const [worker = this.spawn()] = this.idle;
    this.idle.delete(worker);
    let deadline: NodeJS.Timeout | undefined;
    const cancel = () => {
      worker.postMessage("cancel");
      deadline = setTimeout(() => worker.terminate(), CANCEL_MILLISECONDS);
    };
    signal.addEventListener("abort", cancel);
    try {
      const outcome = await work(worker);
      if (keepsThread) this.idle.add(worker);
      else await worker.terminate();
      signal.throwIfAborted();
      return outcome;
    } finally {
      clearTimeout(deadline);
      signal.removeEventListener("abort", cancel);
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.idle].map((worker) => worker.terminate()));
  }

  private spawn(): Worker {
    const worker = new Worker(new URL("./worker.js", import.meta.url));
    const forget = () => this.idle.delete(worker);
    return worker.on("error", forget).on("exit", forget);
  }
}

function follow<Outcome>(
  worker: Worker,
  job: Job | BatchJob,
  onAdvance?: (advance: Advance) => void,
): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    const onExit = () => reject(new Error("the worker thread ended"));
    const onReport = (report: Report) => {
      if ("progress" in report) return onAdvance?.(report);
      worker.off("message", onReport).off("error", reject).off("exit", onExit);
      resolve(report.outcome as Outcome);
    };
    worker.on("message", onReport).on("error", reject).on("exit", onExit).postMessage(job);
  });
}
