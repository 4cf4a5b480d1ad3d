// Compiles each lib/LAYER/kernels folder from AssemblyScript into dist/wasm/LAYER.wasm, and writes the types that
// TypeScript calls it by into lib/LAYER/kernel-types.ts, unless those are up to date.
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";

const LAYERS = ["wasm", "sparse", "ipm", "hydrothermal"];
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
const sourcesOf = (layer) => readdirSync(`lib/${layer}/kernels`).map((file) => `lib/${layer}/kernels/${file}`);

/** V8 inlines nothing across WebAssembly functions, and the plant kernels are written as many small ones. */
class InlineEverything {
  afterCompile(module) {
    this.binaryen.setAlwaysInlineMaxSize(1000);
    module.runPasses(["inlining"]);
  }
}

function typeOf(type, isParameter) {
  if (type === "void") return type;
  if (!isParameter || /^[iuf]\d\d$/.test(type)) return "number";
  return { Floats: "Float64Array", Integers: "Int32Array" }[type] ?? "number | ArrayBufferView";
}

function typesOf(layer, binary) {
  const source = sourcesOf(layer).map((path) => readFileSync(path, "utf8"));
  const methods = WebAssembly.Module.exports(new WebAssembly.Module(binary)).map(({ name }) => {
    const [, list, result] = source.join().match(new RegExp(`export function ${name}\\(([^)]*)\\): (\\w+)`));
    const parameters = [...list.matchAll(/(\w+): (\w+)/g)].map(([, name, type]) => `${name}: ${typeOf(type, true)}`);
    return `  ${name}(${parameters.join(", ")}): ${typeOf(result, false)};\n`;
  });
  return `/** Generated from kernels/. Every array must lie in the workspace. */\nexport interface Kernels {\n${methods.join("")}}\n`;
}

for (const layer of LAYERS) {
  const output = `dist/wasm/${layer}.wasm`;
  const types = `lib/${layer}/kernel-types.ts`;
  const sources = [...sourcesOf("wasm"), ...sourcesOf(layer), "scripts/build-kernels.js"];
  if (sources.every((source) => changedAt(source) < Math.min(changedAt(output), changedAt(types)))) continue;
  const { main } = await import("assemblyscript/asc");
  const { error } = await main([`lib/${layer}/kernels/index.ts`, "--outFile", output, ...FLAGS, ...MEMORY], {
    stderr: process.stderr,
    transforms: layer === "hydrothermal" ? [InlineEverything] : [],
  });
  if (error) process.exit(1);
  writeFileSync(types, typesOf(layer, readFileSync(output)));
}
