import { inChild } from "./measurement.js";
import { printHead, printRow } from "./table.js";

export interface LevelsMeasurement {
  /** Fewer than were asked for if the deck is shorter. */
  months: number;
  /** The plans that are not optimal. */
  failures: string[];
  /** The physical system alone, and then with all that the deck has. Each is summed over the years. */
  single: { seconds: number; iterations: number };
  levels: { seconds: number; iterations: number };
  peakMegabytes: number;
}

const HORIZONS = [12, 60];
const MOST_RATIO = 4;
const MOST_MEGABYTES = 1000;

/** A deck with its load levels and limits, beside its physical system alone. */
export async function measureLevels(deck: string): Promise<string[]> {
  const misses: string[] = [];
  printHead(["Months", "One level, ms", "Iterations", "Levels and limits, ms", "Iterations", "Ratio", "Peak, MB"]);
  for (const horizon of HORIZONS) {
    const run = await inChild<LevelsMeasurement>("time-levels.ts", [deck, String(horizon)]);
    const { months } = run;
    const ratio = run.levels.seconds / run.single.seconds;
    const cells = [run.single, run.levels].flatMap(({ seconds, iterations }) => [
      (1000 * seconds).toFixed(0),
      iterations,
    ]);
    printRow([months, ...cells, ratio.toFixed(1), run.peakMegabytes.toFixed(0)]);
    misses.push(...run.failures);
    if (ratio > MOST_RATIO) misses.push(`${months} months: levels and limits take ${ratio.toFixed(1)} times as long`);
    if (run.peakMegabytes > MOST_MEGABYTES) misses.push(`${months} months: ${run.peakMegabytes.toFixed(0)} MB`);
  }
  return misses;
}
