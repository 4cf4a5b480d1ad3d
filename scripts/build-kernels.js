// Compiles each lib/LAYER/kernels folder from AssemblyScript into dist/wasm/LAYER.wasm, and writes the functions that
// TypeScript calls it through into lib/LAYER/bindings.ts, unless those are up to date.
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { bindingsOf } from "./kernel-bindings.js";

const LAYERS = ["wasm", "sparse", "ipm", "model"];
const FLAGS = [
  "-O3",
  "--debug",
  "--noAssert",
  "--runtime",
  "stub",
  "--use",
  "abort=",
  "--enable",
  "simd,threads",
  "--disableWarning",
  "112",
];
const MEMORY = ["--importMemory", "--noExportMemory", "--sharedMemory", "--maximumMemory", "65535"];

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const sourcesOf = (layer) =>
  readdirSync(`lib/${layer}/kernels`, { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => `lib/${layer}/kernels/${file}`);

for (const layer of LAYERS) {
  const output = `dist/wasm/${layer}.wasm`;
  const bindings = `lib/${layer}/bindings.ts`;
  const sources = [...sourcesOf("wasm"), ...sourcesOf(layer), "scripts/build-kernels.js", "scripts/kernel-bindings.js"];
  if (sources.every((source) => changedAt(source) < Math.min(changedAt(output), changedAt(bindings)))) continue;
  const { main } = await import("assemblyscript/asc");
  const { error } = await main([`lib/${layer}/kernels/index.ts`, "--outFile", output, ...FLAGS, ...MEMORY], {
    stderr: process.stderr,
  });
  if (error) process.exit(1);
  const source = sourcesOf(layer).map((path) => readFileSync(path, "utf8"));
  writeFileSync(bindings, bindingsOf(layer, source.join(), readFileSync(output)));
}
