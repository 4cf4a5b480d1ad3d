import type { SolveOptions } from "../../optimise/solve.js";

type Limits = Pick<SolveOptions, "signal" | "timeLimitSeconds">;

const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

/** One time limit and one signal, shared by the steps of a hedge. */
export class Deadline {
  private readonly signal?: AbortSignal;
  private end: number;

  constructor({ signal, timeLimitSeconds = Infinity }: Limits) {
    this.signal = signal;
    this.end = performance.now() + 1000 * timeLimitSeconds;
  }

  /** For a solve that starts now. */
  get limits(): Limits {
    return { signal: this.signal, timeLimitSeconds: (this.end - performance.now()) / 1000 };
  }

  /** The result of work that rejects when its signal aborts, or nothing if it was cancelled or ran out of time. */
  async within<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result | undefined> {
    const clock = new AbortController();
    const left = Math.max(this.end - performance.now(), 0);
    const timer = left < LONGEST_TIMER_MILLISECONDS ? setTimeout(() => clock.abort(), left) : undefined;
    const signal = AbortSignal.any(this.signal ? [clock.signal, this.signal] : [clock.signal]);
    try {
      return await work(signal);
    } catch (error) {
      if (!signal.aborted) throw error;
      // A timer may fire a moment early, and the next step must not take that moment for time left.
      this.end = -Infinity;
    } finally {
      clearTimeout(timer);
    }
  }
}
