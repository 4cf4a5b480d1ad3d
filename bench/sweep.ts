import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import type { Case } from "../lib/case/case.js";
import { buildModel } from "../lib/model/model.js";
import { solveValid } from "../lib/optimise/solve.js";
import type { Plan } from "../lib/plan/plan.js";
import { loadIpopt } from "./ipopt/binding.js";
import { fetchIpopt } from "./ipopt/fetch.js";
import { OPTION_SETS } from "./ipopt/options.js";
import { costOf, solveModel } from "./ipopt/solve-model.js";
import { type SweepCase, sweepCases } from "./sweep-cases.js";
import { printHead, printRow } from "./table.js";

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
  const failures: string[] = [];
  const iterations = new Map<string, number[]>();
  const costs = new Map<SweepCase, number>();
  // The checker is another process, so it takes one plan while the next is solved.
  let checking: Promise<string[]> = Promise.resolve([]);
  for (const member of cases) {
    const input = member.build();
    const plan = await solveValid(input);
    costs.set(member, plan.cost);
    iterations.set(member.group, [...(iterations.get(member.group) ?? []), plan.iterations]);
    if (plan.status !== "optimal") failures.push(`${member.name}: ${plan.status}`);
    failures.push(...(await checking));
    if (checker) checking = faultsOf(checker, member.name, input, plan);
  }
  failures.push(...(await checking));

  printHead(["Horizon and start", "Cases", "Median iterations", "Most"]);
  for (const [group, counts] of iterations) {
    counts.sort((left, right) => left - right);
    printRow([group, counts.length, counts[counts.length >> 1], counts[counts.length - 1]]);
  }
  console.log(`\n${failures.length} failures in ${cases.length} cases${checker ? ", each plan checked" : ""}.`);
  return [...failures, ...(sample > 0 ? compareSample(costs, sample) : [])];
}

async function faultsOf(checker: string, name: string, input: Case, plan: Plan): Promise<string[]> {
  const folder = await mkdtemp(join(tmpdir(), "jusante-sweep-"));
  const files = [join(folder, "case.json"), join(folder, "plan.json")];
  await Promise.all([input, plan].map((content, index) => writeFile(files[index], JSON.stringify(content))));
  const faults = await promisify(execFile)(checker, files).then(
    () => [],
    (error) => [`${name}: ${error.stdout || error.message}`],
  );
  await rm(folder, { recursive: true });
  return faults;
}

/** Evenly spaced cases, each against the first set of options with which Ipopt converges. */
function compareSample(costs: Map<SweepCase, number>, sample: number): string[] {
  const ipopt = loadIpopt(fetchIpopt());
  const all = [...costs];
  const size = Math.min(sample, all.length);
  const gaps = Array.from({ length: size }, (_, index) => {
    const [member, cost] = all[Math.floor((index * all.length) / size)];
    const model = buildModel(member.build(), undefined, { presolve: false });
    for (const options of Object.keys(OPTION_SETS)) {
      const { converged, x } = solveModel(ipopt, model, options, IPOPT_SECONDS);
      if (converged) return { name: member.name, gap: cost / costOf(model, x) - 1 };
    }
    return { name: member.name, gap: Number.NaN };
  });
  const [least, most] = [Math.min, Math.max].map((pick) => pick(...gaps.map(({ gap }) => gap)).toExponential(1));
  console.log(`On a sample of ${size}, the cost over Ipopt's, less 1, runs from ${least} to ${most}.`);
  return gaps
    .filter(({ gap }) => !(gap <= COST_TOLERANCE))
    .map(({ name, gap }) => `${name}: ${gap} above Ipopt's cost`);
}
