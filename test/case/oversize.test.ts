import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { Workspace } from "../../lib/wasm/workspace.js";
import { randomSystem } from "../support/cases/random-system.js";
import { city, dam } from "../support/cases/small-cases.js";

const SOLVE_STANDARD_INPUT = `
  import { readFileSync } from "node:fs";
  import { solve } from ${JSON.stringify(new URL("../../dist/lib/index.js", import.meta.url))};
  await solve(JSON.parse(readFileSync(0, "utf8"))).catch((error) => console.log(error.name, error.message));
  console.log(process.resourceUsage().maxRSS);`;

function solveElsewhere(system, heapMegabytes: number) {
  const flags = [`--max-old-space-size=${heapMegabytes}`, "--input-type=module", "--eval", SOLVE_STANDARD_INPUT];
  // A process's peak memory starts at its parent's size, so a small shell stands between this worker and it.
  const words = ["-c", '"$@"; exit $?', "sh", process.execPath, ...flags];
  return spawnSync("sh", words, { input: JSON.stringify(system), encoding: "utf8" });
}

const peakKilobytesOf = (stdout: string) => Number(stdout.trim().split("\n").at(-1));

const dams = (count) => Array.from({ length: count }, (_, index) => dam({ id: `dam-${index}` }));

test.each([
  ["months", { horizon: { start: "2025-01", months: 1e9 } }],
  ["plants", { hydroPlants: dams(20_000) }],
  ["hydro plants times months", { horizon: { start: "2025-01", months: 600 }, hydroPlants: dams(900) }],
  ["plants times months", { horizon: { start: "2025-01", months: 600 }, hydroPlants: dams(2000) }],
])("too many %s are refused within a 64 MB heap", (_, changes) => {
  const { stdout, status } = solveElsewhere(city(changes), 64);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^InputError .*over the limit/s);
  // The heap's cap does not cover the solver's own memory.
  expect(peakKilobytesOf(stdout)).toBeLessThan(250_000);
});

test("a case within the size limits whose factor would not fit is refused before that is allocated", () => {
  // Rivers that wander over hundreds of nodes tie each to every other.
  const shape = { months: 46, hydroPlants: 2000, thermalPlants: 1, subsystems: 1000, limits: "hard" } as const;
  const { stdout } = solveElsewhere(randomSystem(1, shape).system, 512);
  expect(stdout).toMatch(/^InputError .*too large for the solver's memory/s);
  expect(peakKilobytesOf(stdout)).toBeLessThan(1_000_000);
});

test("a workspace that runs out of memory says so", () => {
  const workspace = new Workspace();
  // Pages that are never touched cost nothing.
  const reserve = () => workspace.floats(2e8);
  reserve();
  reserve();
  expect(reserve).toThrow(/does not fit in the solver's memory/);
});
