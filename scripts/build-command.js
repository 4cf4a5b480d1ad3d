// Bundles the compiled command line into one script, and saves the bytecode of all that a solve runs. See cli/bundle.ts.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { build } from "esbuild";
import { BUNDLE, BYTECODE } from "../dist/cli/bundle.js";

/** CommonJS packages for servers and threads. Some find files beside their own code, so they stay where they are. */
const EXTERNAL = [
  "@grpc/*",
  "@opentelemetry/*",
  "grpc-health-check",
  "mongodb",
  "nats",
  "pino",
  "piscina",
  "proper-lockfile",
];

const ownModules = {
  name: "own-modules",
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (!path.startsWith(resolve("dist") + sep)) return undefined;
      const url = JSON.stringify(relative(dirname(BUNDLE), path).replaceAll(sep, "/"));
      const contents = readFileSync(path, "utf8")
        // A module keeps the URL that it has outside the bundle, from which it finds its files and its threads' scripts.
        .replaceAll("import.meta.url", `new URL(${url}, bundleUrl).href`)
        // Only in this form can esbuild drop the parts of zod that are not used, such as its translations.
        .replace('import { z } from "zod"', 'import * as z from "zod"');
      return { contents };
    }),
};

// V8 tells one script from another only by its length.
rmSync(BYTECODE, { force: true });
await build({
  entryPoints: ["dist/cli/program.js"],
  outfile: BUNDLE,
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  external: EXTERNAL,
  plugins: [ownModules],
  // Only a plain script has bytecode that can be saved, and it can neither import nor read import.meta.
  format: "cjs",
  supported: { "dynamic-import": false },
  logOverride: { "empty-import-meta": "error" },
  banner: { js: '(function (require, bundleUrl) { "use strict"; const module = {};' },
  footer: { js: "return module.exports; })" },
  logLevel: "warning",
}).catch(() => process.exit(1));

// esbuild escapes other letters in strings, but not in regular expressions or comments.
const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
writeFileSync(BUNDLE, readFileSync(BUNDLE, "utf8").replace(/[\x80-\uffff]/g, escaped));

const rehearsal = `
  import { loadProgram } from "./dist/cli/bundle.js";
  const { run, saveBytecode } = loadProgram();
  await run(["solve", "examples/thesis-real.json"]);
  saveBytecode();`;
execFileSync(process.execPath, ["--input-type=module", "--eval", rehearsal], { stdio: ["ignore", "ignore", 2] });
