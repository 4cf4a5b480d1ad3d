import { inChild } from "../measurement.js";
import { printHead, printRow } from "../table.js";

export interface HedgeMeasurement {
  status: string;
  together: { seconds: number; iterations: number };
  /** The sum over the scenarios, and their mean iterations. */
  apart: { seconds: number; iterations: number };
  peakMegabytes: number;
}

const SIZES = [
  { scenarios: 30, months: 12, mostRatio: Infinity, mostMegabytes: Infinity },
  { scenarios: 40, months: 24, mostRatio: 4, mostMegabytes: 1500 },
  { scenarios: 200, months: 12, mostRatio: Infinity, mostMegabytes: Infinity },
];

/** A deck's hedges of several sizes, beside their scenarios solved one after another. */
export async function measureHedgeSpeed(deck: string): Promise<string[]> {
  const misses: string[] = [];
  printHead(["Scenarios × months", "Hedge, s", "Iterations", "Apart, s", "Iterations each", "Ratio", "Peak, MB"]);
  for (const { scenarios, months, mostRatio, mostMegabytes } of SIZES) {
    const size = `${scenarios} × ${months}`;
    const run = await inChild<HedgeMeasurement>("hedge/time-hedge.ts", [deck, String(scenarios), String(months)]);
    const ratio = run.together.seconds / run.apart.seconds;
    const cells = [run.together, run.apart].flatMap(({ seconds, iterations }) => [
      seconds.toFixed(1),
      iterations.toFixed(0),
    ]);
    printRow([size, ...cells, ratio.toFixed(1), run.peakMegabytes.toFixed(0)]);
    if (run.status !== "optimal") misses.push(`${size}: ${run.status}`);
    if (ratio > mostRatio) misses.push(`${size}: ${ratio.toFixed(1)} times as long as its scenarios apart`);
    if (run.peakMegabytes > mostMegabytes) misses.push(`${size}: ${run.peakMegabytes.toFixed(0)} MB`);
  }
  return misses;
}
