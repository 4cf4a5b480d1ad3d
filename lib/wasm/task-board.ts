import type { Kernel } from "./instance.js";

/** The most tasks on the board at once, and the room for all their calls. */
export const MOST_TASKS = 256;
const MOST_NUMBERS = 2 ** 18;

// The counters.
const UNCLAIMED = 0;
const UNFINISHED = 1;
const FAILED = 2;

const shared = (count: number): SharedArrayBuffer => new SharedArrayBuffer(8 * count);

/** Where one thread lists tasks, and any number of threads take them. A task is a list of calls to kernels. */
export class TaskBoard {
  /** Where each task's calls begin, and then where the last one's end. */
  private readonly starts: Int32Array;
  /** Call after call: the kernel's number, how many arguments it takes, and those. */
  private readonly calls: Float64Array;
  /** What each task's last call returned. */
  private readonly results: Float64Array;
  private readonly counters: Int32Array;
  private taskCount = 0;
  private length = 0;

  /** @param buffers Those of another thread's board, to work on the same tasks. */
  constructor(readonly buffers = [shared(MOST_TASKS), shared(MOST_NUMBERS), shared(MOST_TASKS), shared(2)]) {
    this.starts = new Int32Array(buffers[0]);
    this.calls = new Float64Array(buffers[1]);
    this.results = new Float64Array(buffers[2]);
    this.counters = new Int32Array(buffers[3]);
  }

  addCall(kernel: number, values: readonly number[]): void {
    this.calls.set([kernel, values.length, ...values], this.length);
    this.length += 2 + values.length;
  }

  endTask(): void {
    this.starts[++this.taskCount] = this.length;
  }

  /** Offers the tasks, takes a share of them, and returns their results when all are done. */
  finish(kernels: readonly Kernel[]): Float64Array {
    const { counters, taskCount } = this;
    [this.taskCount, this.length] = [0, 0];
    Atomics.store(counters, UNFINISHED, taskCount);
    Atomics.store(counters, UNCLAIMED, taskCount);
    Atomics.notify(counters, UNCLAIMED);
    this.work(kernels);
    for (let left = Atomics.load(counters, UNFINISHED); left > 0; left = Atomics.load(counters, UNFINISHED)) {
      Atomics.wait(counters, UNFINISHED, left);
    }
    if (Atomics.load(counters, FAILED)) throw new Error("a kernel failed in another thread");
    return this.results.subarray(0, taskCount);
  }

  /** The life of a thread that only takes tasks. */
  serve(kernels: readonly Kernel[]): never {
    for (;;) {
      Atomics.wait(this.counters, UNCLAIMED, 0);
      this.work(kernels);
    }
  }

  private work(kernels: readonly Kernel[]): void {
    const { counters } = this;
    for (let left = Atomics.load(counters, UNCLAIMED); left > 0; left = Atomics.load(counters, UNCLAIMED)) {
      if (Atomics.compareExchange(counters, UNCLAIMED, left, left - 1) !== left) continue;
      try {
        this.run(left - 1, kernels);
      } catch (error) {
        Atomics.store(counters, FAILED, 1);
        throw error;
      } finally {
        if (Atomics.sub(counters, UNFINISHED, 1) === 1) Atomics.notify(counters, UNFINISHED);
      }
    }
  }

  private run(task: number, kernels: readonly Kernel[]): void {
    const { starts, calls, results } = this;
    for (let at = starts[task]; at < starts[task + 1]; at += 2 + calls[at + 1]) {
      results[task] = kernels[calls[at]](...calls.subarray(at + 2, at + 2 + calls[at + 1]));
    }
  }
}
