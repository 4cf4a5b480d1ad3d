import { inChild } from "./measurement.js";
import { printHead, printRow } from "./table.js";

export interface GrowthMeasurement {
  /** Processor time, not time on the clock. */
  millisecondsPerIteration: number;
  peakMegabytes: number;
}

const USUAL = { hydroPlants: 150, thermalPlants: 120, months: 60, subsystems: 5, limits: "soft" };
/** Each with how many times larger it is than the usual case. */
const GROWN = [
  { name: "Usual", times: 1, shape: USUAL },
  { name: "1,500 hydro and 1,200 thermal plants", times: 10, shape: { hydroPlants: 1500, thermalPlants: 1200 } },
  { name: "600 months", times: 10, shape: { months: 600 } },
  { name: "100 nodes with loops", times: 20, shape: { subsystems: 100 } },
];
/** How much worse than linear an iteration's time may grow. */
const TOLERANCE = 2;

export async function measureGrowth(): Promise<string[]> {
  const misses: string[] = [];
  let usual: number | undefined;
  printHead(["Case", "An iteration, ms", "÷ usual", "Peak, MB"]);
  for (const { name, times, shape } of GROWN) {
    const run = await inChild<GrowthMeasurement>("time-growth.ts", [JSON.stringify({ ...USUAL, ...shape })]);
    usual ??= run.millisecondsPerIteration;
    const ratio = run.millisecondsPerIteration / usual;
    printRow([name, run.millisecondsPerIteration.toFixed(1), ratio.toFixed(1), run.peakMegabytes.toFixed(0)]);
    if (ratio > TOLERANCE * times) misses.push(`${name}: an iteration takes ${ratio.toFixed(1)} times the usual`);
  }
  return misses;
}
