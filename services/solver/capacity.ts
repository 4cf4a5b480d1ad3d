import { memoryForSolves } from "../../lib/optimise/tree-size.js";

/** What a job asks for before it solves. */
export interface Need {
  readonly runId: string;
  /** An estimate. */
  readonly bytes: number;
  readonly usesIdleThreads?: boolean;
}

export interface Reservation {
  /** The job's own, and the idle ones that it holds. */
  readonly threads: number;
  release(): void;
}

/** A solver process's threads and memory, and the jobs that hold them. */
export class Capacity {
  private readonly inHand = new Set<{ runId: string }>();
  /** With the idle threads that each has taken. */
  private readonly running = new Map<Need, number>();
  /** In the order of their coming, with what starts each. */
  private readonly waiting = new Map<Need, () => void>();

  constructor(
    readonly threads: number,
    readonly memoryBytes: number,
    private readonly onWait?: (need: Need) => void,
  ) {}

  /** There is none while a job waits for memory, or smaller jobs could keep it waiting for ever. */
  get hasRoom(): boolean {
    return this.waiting.size === 0 && this.runIds.length < this.threads;
  }

  /** The run of each thread that is held. */
  get runIds(): string[] {
    const taken = [...this.running].flatMap(([{ runId }, threads]) => Array<string>(threads).fill(runId));
    return [...[...this.inHand].map(({ runId }) => runId), ...taken];
  }

  /** Holds one thread for a job, from its claim until it is handed in. */
  async hold(runId: string, work: () => Promise<void>): Promise<void> {
    const job = { runId };
    this.inHand.add(job);
    try {
      await work();
    } finally {
      this.inHand.delete(job);
      // Only now, so that a hedge that waited for this job's memory gets its thread too.
      this.startWaiting();
    }
  }

  /** Waits until a job in hand fits beside those that are running, or is alone. Gives nothing if the signal aborts first. */
  reserve(need: Need, signal: AbortSignal): Promise<Reservation | undefined> {
    return new Promise((resolve) => {
      if (signal.aborted) return resolve(undefined);
      const release = () => {
        this.waiting.delete(need);
        this.running.delete(need);
      };
      const giveUp = () => {
        release();
        resolve(undefined);
      };
      signal.addEventListener("abort", giveUp);
      this.waiting.set(need, () => {
        signal.removeEventListener("abort", giveUp);
        const idle = need.usesIdleThreads ? Math.max(this.threads - this.runIds.length, 0) : 0;
        this.running.set(need, idle);
        resolve({ threads: 1 + idle, release });
      });
      this.startWaiting();
      if (this.waiting.has(need)) this.onWait?.(need);
    });
  }

  private startWaiting(): void {
    for (const [need, start] of this.waiting) {
      const bytes = [...this.running.keys()].reduce((sum, other) => sum + other.bytes, need.bytes);
      if (this.running.size > 0 && bytes > memoryForSolves(this.memoryBytes)) return;
      this.waiting.delete(need);
      start();
    }
  }
}
