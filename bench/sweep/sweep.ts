import { solveValid } from "../../lib/optimise/solve.js";
import { loadIpopt } from "../ipopt/binding.js";
import { fetchIpopt } from "../ipopt/fetch.js";
import { OPTION_SETS } from "../ipopt/options.js";
import { costOf, modelOf, solveModel } from "../ipopt/solve-model.js";
import { type SweepCase, sweepCases } from "./cases.js";
import { SweepLog } from "./log.js";

/** The share by which a plan may cost more than Ipopt's. */
const COST_TOLERANCE = 1e-4;
const IPOPT_SECONDS = 60;

export interface SweepOptions {
  readonly checker?: string;
  readonly physicalOnly?: boolean;
  readonly sample: number;
}

/** Solves every case of the sweep with default settings, prints how that went, and returns what failed. */
export async function measureSweep(folder: string, { checker, physicalOnly, sample }: SweepOptions): Promise<string[]> {
  const cases = await sweepCases(folder, physicalOnly);
  if (cases.length === 0) return [`no deck to sweep in ${folder}`];
  const log = new SweepLog(checker);
  const costs = new Map<SweepCase, number>();
  for (const member of cases) {
    const input = member.build();
    const plan = await solveValid(input);
    costs.set(member, plan.cost);
    await log.add(member, input, plan);
  }
  const failures = await log.conclude("Horizon and start");
  return [...failures, ...(sample > 0 ? compareSample(costs, sample) : [])];
}

/** Evenly spaced cases, each against the first set of options with which Ipopt converges. */
function compareSample(costs: Map<SweepCase, number>, sample: number): string[] {
  const ipopt = loadIpopt(fetchIpopt());
  const all = [...costs];
  const size = Math.min(sample, all.length);
  const gaps = Array.from({ length: size }, (_, index) => {
    const [member, cost] = all[Math.floor((index * all.length) / size)];
    const model = modelOf({ input: member.build() });
    for (const options of Object.keys(OPTION_SETS)) {
      const { status, x } = solveModel(ipopt, model, options, IPOPT_SECONDS);
      if (status === "converged") return { name: member.name, gap: cost / costOf(model, x) - 1 };
    }
    return { name: member.name, gap: Number.NaN };
  });
  const [least, most] = [Math.min, Math.max].map((pick) => pick(...gaps.map(({ gap }) => gap)).toExponential(1));
  console.log(`On a sample of ${size}, the cost over Ipopt's, less 1, runs from ${least} to ${most}.`);
  return gaps
    .filter(({ gap }) => !(gap <= COST_TOLERANCE))
    .map(({ name, gap }) => `${name}: ${gap} above Ipopt's cost`);
}
