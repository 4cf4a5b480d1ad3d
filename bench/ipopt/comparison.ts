import { type IpoptMeasurement, type IpoptTrial, measureInTurns, type OwnMeasurement } from "../measurement.js";
import { printHead, printRow } from "../table.js";
import type { Problem } from "./problem.js";

/** A faster answer counts only if it is as good: no dearer than Ipopt's by more than this share. */
const COST_TOLERANCE = 1e-4;

export interface Comparison {
  name: string;
  plants: number;
  months: number;
  own: OwnMeasurement;
  ipopt: IpoptMeasurement;
}

export const ratio = ({ own, ipopt }: Comparison) => (ipopt ? ipopt.seconds / own.seconds : Number.NaN);
const milliseconds = (seconds: number) => (seconds * 1000).toFixed(seconds < 0.1 ? 1 : 0);
const boundSign = ({ cost }: { cost?: number }) => (cost === undefined ? "> " : "");

const COLUMNS: Record<string, (row: Comparison) => string | number | undefined> = {
  Case: ({ name }) => name,
  Plants: ({ plants }) => plants,
  Months: ({ months }) => months,
  "Jusante, ms": ({ own }) => milliseconds(own.seconds),
  "Ipopt, ms": ({ ipopt }) => (ipopt ? `${boundSign(ipopt)}${milliseconds(ipopt.seconds)}` : undefined),
  Ratio: (row) => (row.ipopt ? `${boundSign(row.ipopt)}${ratio(row).toFixed(1)}×` : undefined),
  Iterations: ({ own }) => own.iterations,
  "Ipopt's": ({ ipopt }) => (ipopt ? `${boundSign(ipopt)}${ipopt.iterations}` : undefined),
  "Ipopt's options": ({ ipopt }) => ipopt?.options,
  "Cost, R$": ({ own }) => own.cost.toExponential(6),
  "Ipopt's, R$": ({ ipopt }) => ipopt?.cost?.toExponential(6),
  "Cold, ms": ({ own }) => milliseconds(own.coldSeconds),
  "Peak, MB": ({ own }) => own.peakMegabytes.toFixed(0),
};

export const printComparisonHead = () => printHead(Object.keys(COLUMNS));

/** Times both solvers, and prints their row of the table. */
export async function compare(name: string, problem: Problem, trial: IpoptTrial): Promise<Comparison> {
  const { hydroPlants, horizon } = problem.input;
  const row = { name, plants: hydroPlants.length, months: horizon.months, ...(await measureInTurns(problem, trial)) };
  printRow(Object.values(COLUMNS).map((cell) => cell(row) ?? "–"));
  return row;
}

/** Both solvers must converge, and Jusante to as good a cost. */
export function missedTargets(row: Comparison, leastRatio: number): string[] {
  const { name, own, ipopt } = row;
  const gap = ipopt?.cost === undefined ? Number.NaN : (own.cost - ipopt.cost) / Math.max(Math.abs(ipopt.cost), 1);
  const misses = [
    own.status !== "optimal" && `Jusante ended as ${own.status}`,
    !ipopt && "Ipopt converged with no set of options, so there is no ratio",
    ipopt && ipopt.cost === undefined && "Ipopt was stopped, so the ratio is a lower bound and the cost is unchecked",
    gap > COST_TOLERANCE && `the plan is ${(100 * gap).toFixed(3)} % dearer than Ipopt's`,
    ipopt?.cost !== undefined &&
      ratio(row) < leastRatio &&
      `${ratio(row).toFixed(2)} times Ipopt's speed, against a target of ${leastRatio}`,
  ];
  return misses.filter(Boolean).map((miss) => `${name}: ${miss}`);
}
