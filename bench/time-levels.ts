// Times a deck's plans with and without its load levels and limits, and prints a LevelsMeasurement.
import { withRecordedInflows } from "../lib/case/inflow-record.js";
import { recordedYears } from "../lib/planning/study/scenarios.js";
import type { LevelsMeasurement } from "./levels.js";

/** Spread evenly through the record, since one year's iterations say little of another's. */
const YEARS = 6;
/** The two take turns, and each keeps its fastest, so that the first round warms the compiler up. */
const ROUNDS = 2;

const compiled = new URL("../dist/lib/index.js", import.meta.url);
const { loadCase, solve }: typeof import("../lib/index.js") = await import(compiled.href);

const deck = process.argv[2];
const months = Math.min(Number(process.argv[3]), (await loadCase(deck)).case.horizon.months);
const cases = {
  single: (await loadCase(deck, { months, physicalOnly: true })).case,
  levels: (await loadCase(deck, { months })).case,
};
const recorded = recordedYears(cases.single, "all");
const totals = { single: { seconds: 0, iterations: 0 }, levels: { seconds: 0, iterations: 0 } };
const failures = new Set<string>();
for (let index = 0; index < YEARS; index++) {
  const year = recorded[Math.floor((index * recorded.length) / YEARS)];
  const fastest = { single: Infinity, levels: Infinity };
  for (let round = 0; round < ROUNDS; round++) {
    for (const kind of ["single", "levels"] as const) {
      const { status, iterations, solveSeconds } = await solve(withRecordedInflows(cases[kind], year));
      if (status !== "optimal") failures.add(`${months} months from ${year}, ${kind}: ${status}`);
      fastest[kind] = Math.min(fastest[kind], solveSeconds);
      if (round < ROUNDS - 1) continue;
      totals[kind].seconds += fastest[kind];
      totals[kind].iterations += iterations;
    }
  }
}

const peakMegabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;
console.log(JSON.stringify({ months, failures: [...failures], ...totals, peakMegabytes } satisfies LevelsMeasurement));
