import { inChild } from "../measurement.js";
import { printHead, printRow } from "../table.js";

export interface HedgeMeasurement {
  status: string;
  together: { seconds: number; iterations: number };
  /** The sum over the scenarios, and their mean iterations. */
  apart: { seconds: number; iterations: number };
  peakMegabytes: number;
}

const TARGETS: Record<string, { mostRatio: number; mostMegabytes: number }> = {
  "40 × 24": { mostRatio: 2.5, mostMegabytes: 1500 },
};

/**
 * A deck's hedges of several sizes, beside their scenarios solved one after another.
 * @param sizes such as `30x12,300x12`.
 */
export async function measureHedgeSpeed(deck: string, sizes: string): Promise<string[]> {
  if (!/^\d+x\d+(,\d+x\d+)*$/.test(sizes)) return [`--sizes must be like 30x12,300x12, not ${sizes}`];
  const misses: string[] = [];
  const effort = ["Hedge, s", "Iterations", "Apart, s", "Iterations each"];
  printHead(["Scenarios × months", ...effort, "Ratio", "A scenario's month and iteration, ms", "Peak, MB"]);
  for (const [scenarios, months] of sizes.split(",").map((size) => size.split("x").map(Number))) {
    const size = `${scenarios} × ${months}`;
    const { mostRatio = Infinity, mostMegabytes = Infinity } = TARGETS[size] ?? {};
    const run = await inChild<HedgeMeasurement>("hedge/time-hedge.ts", [deck, String(scenarios), String(months)]);
    const ratio = run.together.seconds / run.apart.seconds;
    const cells = [run.together, run.apart].flatMap(({ seconds, iterations }) => [
      seconds.toFixed(1),
      iterations.toFixed(0),
    ]);
    const milliseconds = (1000 * run.together.seconds) / (scenarios * months * run.together.iterations);
    printRow([size, ...cells, ratio.toFixed(2), milliseconds.toFixed(2), run.peakMegabytes.toFixed(0)]);
    if (run.status !== "optimal") misses.push(`${size}: ${run.status}`);
    if (ratio > mostRatio) misses.push(`${size}: ${ratio.toFixed(2)} times as long as its scenarios apart`);
    if (run.peakMegabytes > mostMegabytes) misses.push(`${size}: ${run.peakMegabytes.toFixed(0)} MB`);
  }
  return misses;
}
