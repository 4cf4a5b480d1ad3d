import { readdir } from "node:fs/promises";
import { basename, join } from "node:path";
import { readCase } from "../lib/formats/case-file.js";
import { hedge, loadCase } from "../lib/index.js";
import { type Comparison, compare, missedTargets, printComparisonHead, ratio } from "./ipopt/comparison.js";
import type { Problem } from "./ipopt/problem.js";
import type { IpoptTrial } from "./measurement.js";

const SPEED_TARGET = { fromPlants: 95, ratio: 15 };
const MEMORY_TARGET = { upToMonths: 60, megabytes: 500 };
const DECK_RATIO = 50;
const DECK_MONTHS = 12;
const SCENARIO_COUNT = 10;

export interface IpoptPartOptions extends IpoptTrial {
  /** Text that a problem's name must hold. */
  readonly only: string;
}

/** Prints a table, a row as each case ends, and returns the targets that were missed. */
export async function compareCases(folder: string, options: IpoptPartOptions & { mean: number }): Promise<string[]> {
  const files = (await readdir(folder)).filter((file) => file.endsWith(".json") && file.includes(options.only)).sort();
  const rows: Comparison[] = [];
  printComparisonHead();
  for (const file of files) {
    const input = await readCase(join(folder, file)).catch(() =>
      console.error(`Skipped ${file}: it is not a valid case`),
    );
    if (input) rows.push(await compare(basename(file, ".json"), { input }, options));
  }

  if (rows.length === 0) return [`no case to measure in ${folder}`];
  const isLarge = ({ plants }: Comparison) => plants >= SPEED_TARGET.fromPlants;
  const misses = rows.flatMap((row) => missedTargets(row, isLarge(row) ? SPEED_TARGET.ratio : 0));
  for (const { name, months, own } of rows) {
    if (months <= MEMORY_TARGET.upToMonths && own.peakMegabytes >= MEMORY_TARGET.megabytes)
      misses.push(
        `${name}: a peak of ${own.peakMegabytes.toFixed(0)} MB, against a target of ${MEMORY_TARGET.megabytes}`,
      );
  }
  const ratios = rows.filter((row) => isLarge(row) && row.ipopt?.cost !== undefined).map(ratio);
  const mean = ratios.reduce((product, value) => product * value ** (1 / ratios.length), 1);
  if (ratios.length > 0)
    console.log(`\nGeometric mean over the cases of ${SPEED_TARGET.fromPlants} plants or more: ${mean.toFixed(1)}×`);
  if (!(mean >= options.mean))
    misses.push(`a geometric mean of ${mean.toFixed(1)}, against a target of ${options.mean}`);
  return misses;
}

/** The same table for a deck's plan, with its load levels and limits, and for its hedge. */
export async function compareDeck(deck: string, options: IpoptPartOptions): Promise<string[]> {
  const problems = Object.entries({ plan: planOf, hedge: hedgeOf }).filter(([name]) => name.includes(options.only));
  if (problems.length === 0) return [`neither "plan" nor "hedge" holds "${options.only}"`];
  const misses: string[] = [];
  printComparisonHead();
  for (const [name, problemOf] of problems) {
    const row = await compare(`${basename(deck)}, ${name}`, await problemOf(deck), options);
    misses.push(...missedTargets(row, DECK_RATIO));
  }
  return misses;
}

async function planOf(deck: string): Promise<Problem> {
  return { input: (await loadCase(deck, { months: DECK_MONTHS })).case };
}

/** A hedge is made only for what it gives its solver: the drawn scenarios, and a case that values the final water. */
async function hedgeOf(deck: string): Promise<Problem> {
  const settings = { months: DECK_MONTHS, scenarioCount: SCENARIO_COUNT, iterationLimit: 1, threads: 1 };
  const { case: input, scenarios } = await hedge((await loadCase(deck)).case, settings);
  return {
    input,
    scenarios: scenarios.map(({ id, probability, inflows }) => ({
      name: id,
      probability,
      inflows: input.hydroPlants.map((plant) => inflows[plant.id]),
    })),
  };
}
