import { wasmModule } from "./bindings.js";
import { compiled, instantiate, newMemory, outOfMemory } from "./instance.js";
import { type KernelModule, KernelThreads, type Task } from "./kernel-threads.js";

/** A larger workspace goes back to the system rather than wait for the next solve. */
const LARGEST_KEPT_BYTES = 256e6;

let spare: Workspace | undefined;

/** The memory of one solve, which TypeScript sees as typed arrays and the WebAssembly kernels as addresses. */
export class Workspace {
  private readonly memory = newMemory();
  /** The newest buffer. Growing the memory makes a new one, and arrays that view the earlier ones stay valid. */
  private buffer = this.memory.buffer;
  private readonly buffers = new WeakSet<object>([this.buffer]);
  private readonly instances = new Map<string, object>();
  private readonly allocator = this.kernels(wasmModule);
  private threads: KernelThreads | undefined;

  /** Reuses the workspace released last, if any: touching fresh pages takes longer than solving a small case. */
  static acquire(): Workspace {
    const workspace = spare ?? new Workspace();
    spare = undefined;
    return workspace;
  }

  /** Offers this workspace for reuse, after which its arrays must not be used. Without this it is garbage collected. */
  release(): void {
    if (this.memory.buffer.byteLength > LARGEST_KEPT_BYTES) return;
    this.allocator.freeAll();
    spare = this;
  }

  /** A new array of zeros. */
  floats(count: number): Float64Array {
    const address = this.allocate(8 * count);
    return new Float64Array(this.buffer, address, count);
  }

  integers(count: number): Int32Array {
    const address = this.allocate(4 * count);
    return new Int32Array(this.buffer, address, count);
  }

  integersOf(values: readonly number[]): Int32Array {
    const list = this.integers(values.length);
    for (let k = 0; k < values.length; k++) list[k] = values[k];
    return list;
  }

  /** Lists end to end. */
  joined(lists: readonly Int32Array[]): Int32Array {
    if (lists.length === 1) return this.adopt(lists[0]);
    const whole = this.integers(lists.reduce((count, { length }) => count + length, 0));
    for (let k = 0, at = 0; k < lists.length; at += lists[k++].length) whole.set(lists[k], at);
    return whole;
  }

  /** The array itself if it lies in this workspace, and otherwise a copy that does. */
  adopt<List extends Float64Array | Int32Array>(array: List): List {
    if (this.buffers.has(array.buffer)) return array;
    const copy = array instanceof Float64Array ? this.floats(array.length) : this.integers(array.length);
    copy.set(array);
    return copy as List;
  }

  /** A layer's kernels, which take this workspace's arrays where they declare addresses. */
  kernels<Kernels extends object>({ name, bind }: KernelModule<Kernels>): Kernels {
    if (!this.instances.has(name)) this.instances.set(name, bind(instantiate(compiled(name), this.memory)));
    return this.instances.get(name) as Kernels;
  }

  /**
   * Runs a task for each item, on several threads if there are any, and returns the results in the items' order.
   * No task may allocate, or touch what another writes. Each then gives the same result whichever thread runs it.
   */
  inParallel<Kernels extends object, Item>(
    layer: KernelModule<Kernels>,
    items: readonly Item[],
    task: Task<Kernels, Item>,
  ): number[] {
    if (this.threads && items.length > 1) return this.threads.run(layer, items, task);
    const kernels = this.kernels(layer);
    return items.map((item, index) => task(kernels, item, index) as number);
  }

  /** Lets `inParallel` use this many threads on these layers' kernels, for as long as the work lasts. */
  async withThreads<Result>(
    count: number,
    layers: readonly KernelModule<unknown>[],
    work: () => Promise<Result>,
  ): Promise<Result> {
    if (count > 1) this.threads = new KernelThreads(this.memory, layers, count);
    try {
      return await work();
    } finally {
      await this.threads?.stop();
      this.threads = undefined;
    }
  }

  private allocate(bytes: number): number {
    if (bytes >= 2 ** 31) outOfMemory();
    const address = this.allocator.allocate(bytes) >>> 0;
    if (address + bytes > this.buffer.byteLength) {
      this.buffer = this.memory.buffer;
      this.buffers.add(this.buffer);
    }
    return address;
  }
}
