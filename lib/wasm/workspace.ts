import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { wasmModule } from "./bindings.js";

type Exports = Record<string, (...values: number[]) => number>;

// Node's type definitions leave WebAssembly to the browser's.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
  Memory: new (limits: { initial: number; maximum: number; shared: true }) => { buffer: SharedArrayBuffer };
};

/** The `kernels` folder of one of lib/'s layers, as its generated `bindings.ts` describes it. */
interface KernelModule<Kernels> {
  readonly name: string;
  bind(exports: Exports): Kernels;
}

/** Pages are 64 KiB. One short of 4 GiB, so that the end of memory still has a 32-bit address. */
const MOST_PAGES = 65535;
/** A larger workspace goes back to the system rather than wait for the next solve. */
const LARGEST_KEPT_BYTES = 256e6;

const modules = new Map<string, object>();
let spare: Workspace | undefined;

function compiled(layer: string): object {
  const module =
    modules.get(layer) ??
    new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve(`#wasm/${layer}`)));
  modules.set(layer, module);
  return module;
}

/** What a workspace or a kernel throws when it would need more than the 4 GB that WebAssembly can address. */
export class OutOfMemoryError extends RangeError {}

function outOfMemory(): never {
  throw new OutOfMemoryError("the problem does not fit in the solver's memory");
}

/** The memory of one solve, which TypeScript sees as typed arrays and the WebAssembly kernels as addresses. */
export class Workspace {
  // Shared only because shared memory can grow without detaching the arrays that view it.
  private readonly memory = new WebAssembly.Memory({ initial: 16, maximum: MOST_PAGES, shared: true });
  /** The newest buffer. Growing the memory makes a new one, and arrays that view the earlier ones stay valid. */
  private buffer = this.memory.buffer;
  private readonly buffers = new WeakSet<object>([this.buffer]);
  private readonly instances = new Map<string, object>();
  private readonly allocator = this.kernels(wasmModule);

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

  /** The array itself if it lies in this workspace, and otherwise a copy that does. */
  adopt<List extends Float64Array | Int32Array>(array: List): List {
    if (this.buffers.has(array.buffer)) return array;
    const copy = array instanceof Float64Array ? this.floats(array.length) : this.integers(array.length);
    copy.set(array);
    return copy as List;
  }

  /** A layer's kernels, which take this workspace's arrays where they declare addresses. */
  kernels<Kernels extends object>({ name, bind }: KernelModule<Kernels>): Kernels {
    if (!this.instances.has(name)) {
      const imports = { env: { memory: this.memory }, math: Math, memory: { outOfMemory } };
      this.instances.set(name, bind(new WebAssembly.Instance(compiled(name), imports).exports));
    }
    return this.instances.get(name) as Kernels;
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
