import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

export type Kernel = (...values: number[]) => number;
export type Exports = Record<string, Kernel>;

export interface Memory {
  readonly buffer: SharedArrayBuffer;
}

// Node's type definitions leave WebAssembly to the browser's.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
  Memory: new (limits: { initial: number; maximum: number; shared: true }) => Memory;
};

/** Pages are 64 KiB. One short of 4 GiB, so that the end of memory still has a 32-bit address. */
const MOST_PAGES = 65535;

const modules = new Map<string, object>();

/** What a workspace or a kernel throws when it would need more than the 4 GB that WebAssembly can address. */
export class OutOfMemoryError extends RangeError {}

export function outOfMemory(): never {
  throw new OutOfMemoryError("the problem does not fit in the solver's memory");
}

/** Shared, so that several threads can work on it, and so that it can grow without detaching the arrays that view it. */
export const newMemory = (): Memory => new WebAssembly.Memory({ initial: 16, maximum: MOST_PAGES, shared: true });

export function compiled(layer: string): object {
  const module =
    modules.get(layer) ??
    new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve(`#wasm/${layer}`)));
  modules.set(layer, module);
  return module;
}

export function instantiate(module: object, memory: Memory): Exports {
  return new WebAssembly.Instance(module, { env: { memory }, math: Math, memory: { outOfMemory } }).exports;
}
