import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { BUNDLE } from "../../dist/cli/bundle.js";
import { MAIN } from "../support/command-line.js";

test("the bundle is ASCII, as its loader takes it to be", () => {
  expect(readFileSync(BUNDLE).findIndex((byte) => byte > 127)).toBe(-1);
});

test("a solve loads no package, and works where V8 refuses the saved bytecode", () => {
  const listLoaded = `
    import { createRequire } from "node:module";
    process.on("exit", () => console.log(Object.keys(createRequire(process.argv[1]).cache)));`;
  // Bytecode holds only under the flags that it was made with.
  const flags = ["--no-opt", "--import", `data:text/javascript,${encodeURIComponent(listLoaded)}`];
  const words = [...flags, MAIN, "solve", "examples/thesis-didactic-free.json"];
  const output = execFileSync(process.execPath, words, { encoding: "utf8" });
  expect(output).toContain("Optimal after");
  expect(output).toContain("package.json");
  expect(output).not.toContain("node_modules");
});
