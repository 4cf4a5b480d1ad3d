import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import { compiled, type Exports, instantiate, type Kernel, type Memory } from "./instance.js";
import { MOST_TASKS, TaskBoard } from "./task-board.js";

/** The `kernels` folder of one of lib/'s layers, as its generated `bindings.ts` describes it. */
export interface KernelModule<Kernels> {
  readonly name: string;
  bind(exports: Exports): Kernels;
}

/** Calls kernels for one item. It may return what its last call returns, and must do nothing else with a result. */
export type Task<Kernels, Item> = (kernels: Kernels, item: Item, index: number) => unknown;

export interface ThreadSetting {
  readonly modules: readonly object[];
  readonly memory: Memory;
  readonly buffers: SharedArrayBuffer[];
}

/**
 * Threads that run kernels on one memory. They hold no state and know nothing of the method: the caller's tasks are
 * given stand-ins for the kernels, which only list each call for whichever thread is free.
 */
export class KernelThreads {
  private readonly board = new TaskBoard();
  private readonly kernels: Kernel[] = [];
  private readonly standIns = new Map<string, unknown>();
  private readonly workers: Worker[];

  /** @param count With the caller's own, which does all the work until the others have started. */
  constructor(memory: Memory, layers: readonly KernelModule<unknown>[], count: number) {
    for (const { name, bind } of layers) {
      const standIns = Object.entries(instantiate(compiled(name), memory)).map(([key, kernel]) => {
        const number = this.kernels.push(kernel) - 1;
        return [key, (...values: number[]) => this.board.addCall(number, values)];
      });
      this.standIns.set(name, bind(Object.fromEntries(standIns)));
    }
    const modules = layers.map(({ name }) => compiled(name));
    const workerData: ThreadSetting = { modules, memory, buffers: this.board.buffers };
    const entry = createRequire(import.meta.url).resolve("#kernel-thread");
    // A thread that cannot start leaves its share to the others, and the board reports one that fails in a task.
    this.workers = Array.from({ length: count - 1 }, () =>
      new Worker(entry, { workerData, execArgv: [] }).on("error", () => {}),
    );
  }

  run<Kernels, Item>({ name }: KernelModule<Kernels>, items: readonly Item[], task: Task<Kernels, Item>): number[] {
    const results: number[] = [];
    for (const [index, item] of items.entries()) {
      task(this.standIns.get(name) as Kernels, item, index);
      this.board.endTask();
      const isFull = (index + 1) % MOST_TASKS === 0;
      if (isFull || index + 1 === items.length) results.push(...this.board.finish(this.kernels));
    }
    return results;
  }

  async stop(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}
