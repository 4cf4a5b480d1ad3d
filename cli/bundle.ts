// Loading program.ts module by module takes longer than a solve, so the build bundles it and keeps V8's bytecode for it.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";
import type { run } from "./program.js";

export const BUNDLE = fileURLToPath(new URL("./program.bundle.js", import.meta.url));
export const BYTECODE = `${BUNDLE}.cache`;

/** V8 passes over bytecode from another version of Node, and compiles the bundle afresh. */
export function loadProgram(): { run: typeof run; saveBytecode(): void } {
  const cachedData = existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined;
  // The bundle is ASCII, and latin1 is the quickest way to decode that.
  const script = new Script(readFileSync(BUNDLE, "latin1"), { filename: BUNDLE, cachedData });
  const program = script.runInThisContext()(createRequire(BUNDLE), import.meta.url);
  return { run: program.run, saveBytecode: () => writeFileSync(BYTECODE, script.createCachedData()) };
}
