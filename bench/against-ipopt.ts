import { readdir } from "node:fs/promises";
import { basename, join } from "node:path";
import { readCase } from "../lib/formats/case-file.js";
import { fetchIpopt } from "./ipopt/fetch.js";
import { type IpoptMeasurement, measureInTurns, type OwnMeasurement } from "./measurement.js";
import { printHead, printRow } from "./table.js";

const SPEED_TARGET = { fromPlants: 95, ratio: 15 };
const MEMORY_TARGET = { upToMonths: 60, megabytes: 500 };
/** A faster answer counts only if it is as good: no dearer than Ipopt's by more than this share. */
const COST_TOLERANCE = 1e-4;

interface Comparison {
  name: string;
  plants: number;
  months: number;
  own: OwnMeasurement;
  ipopt: IpoptMeasurement;
}

const ratio = ({ own, ipopt }: Comparison) => (ipopt ? ipopt.seconds / own.seconds : Number.NaN);
const costGap = ({ own, ipopt }: Comparison) =>
  ipopt ? (own.cost - ipopt.cost) / Math.max(Math.abs(ipopt.cost), 1) : Number.NaN;
const milliseconds = (seconds: number) => (seconds * 1000).toFixed(seconds < 0.1 ? 1 : 0);

const COLUMNS: Record<string, (row: Comparison) => string | number | undefined> = {
  Case: ({ name }) => name,
  Plants: ({ plants }) => plants,
  Months: ({ months }) => months,
  "Jusante, ms": ({ own }) => milliseconds(own.seconds),
  "Ipopt, ms": ({ ipopt }) => (ipopt ? milliseconds(ipopt.seconds) : undefined),
  Ratio: (row) => (row.ipopt ? `${ratio(row).toFixed(1)}×` : undefined),
  Iterations: ({ own }) => own.iterations,
  "Ipopt's": ({ ipopt }) => ipopt?.iterations,
  "Ipopt's options": ({ ipopt }) => ipopt?.options,
  "Cost, R$": ({ own }) => own.cost.toExponential(6),
  "Ipopt's, R$": ({ ipopt }) => ipopt?.cost.toExponential(6),
  "Cold, ms": ({ own }) => milliseconds(own.coldSeconds),
  "Peak, MB": ({ own }) => own.peakMegabytes.toFixed(0),
};

/** Prints a table, a row as each case ends, and returns the targets that were missed. */
export async function compareWithIpopt(folder: string, only: string, leastMean: number): Promise<string[]> {
  const files = (await readdir(folder)).filter((file) => file.endsWith(".json") && file.includes(only)).sort();
  const library = fetchIpopt();
  const rows: Comparison[] = [];
  printHead(Object.keys(COLUMNS));
  for (const file of files) {
    const path = join(folder, file);
    const system = await readCase(path).catch(() => console.error(`Skipped ${file}: it is not a valid case`));
    if (!system) continue;
    const row = {
      name: basename(file, ".json"),
      plants: system.hydroPlants.length,
      months: system.horizon.months,
      ...(await measureInTurns(path, library)),
    };
    printRow(Object.values(COLUMNS).map((cell) => cell(row) ?? "–"));
    rows.push(row);
  }

  if (rows.length === 0) return [`no case to measure in ${folder}`];
  const misses = rows.flatMap(missedTargets);
  const ratios = rows.filter(({ plants, ipopt }) => ipopt && plants >= SPEED_TARGET.fromPlants).map(ratio);
  const mean = ratios.reduce((product, value) => product * value ** (1 / ratios.length), 1);
  if (ratios.length > 0)
    console.log(`\nGeometric mean over the cases of ${SPEED_TARGET.fromPlants} plants or more: ${mean.toFixed(1)}×`);
  if (!(mean >= leastMean)) misses.push(`a geometric mean of ${mean.toFixed(1)}, against a target of ${leastMean}`);
  return misses;
}

function missedTargets(row: Comparison): string[] {
  const { name, plants, months, own, ipopt } = row;
  const misses = [
    own.status !== "optimal" && `Jusante ended as ${own.status}`,
    !ipopt && "Ipopt converged with no set of options, so there is no ratio",
    costGap(row) > COST_TOLERANCE && `the plan is ${(100 * costGap(row)).toFixed(3)} % dearer than Ipopt's`,
    plants >= SPEED_TARGET.fromPlants &&
      ratio(row) < SPEED_TARGET.ratio &&
      `${ratio(row).toFixed(2)} times Ipopt's speed, against a target of ${SPEED_TARGET.ratio}`,
    months <= MEMORY_TARGET.upToMonths &&
      own.peakMegabytes >= MEMORY_TARGET.megabytes &&
      `a peak of ${own.peakMegabytes.toFixed(0)} MB, against a target of ${MEMORY_TARGET.megabytes}`,
  ];
  return misses.filter(Boolean).map((miss) => `${name}: ${miss}`);
}
