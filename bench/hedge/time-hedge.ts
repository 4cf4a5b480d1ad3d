// Times one hedge of a deck, and its scenarios apart, on one thread, and prints a HedgeMeasurement.
import type { HedgeMeasurement } from "./speed.js";

const compiled = new URL("../../dist/lib/index.js", import.meta.url);
const { loadCase, hedge, solve }: typeof import("../../lib/index.js") = await import(compiled.href);

const [deck, scenarioCount, months] = [process.argv[2], Number(process.argv[3]), Number(process.argv[4])];
const result = await hedge((await loadCase(deck)).case, { scenarioCount, months, threads: 1 });
const peakMegabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;

// Last, so that they have the compiler at its warmest.
const apart = { seconds: 0, iterations: 0 };
for (const { inflows } of result.scenarios) {
  const hydroPlants = result.case.hydroPlants.map((plant) => ({ ...plant, inflow: inflows[plant.id] }));
  const { solveSeconds, iterations } = await solve({ ...result.case, hydroPlants });
  apart.seconds += solveSeconds;
  apart.iterations += iterations / scenarioCount;
}

const together = { seconds: result.solveSeconds, iterations: result.iterations };
console.log(JSON.stringify({ status: result.status, together, apart, peakMegabytes } satisfies HedgeMeasurement));
