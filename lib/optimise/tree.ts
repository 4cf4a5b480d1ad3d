import { availableParallelism } from "node:os";
import type { Case } from "../case/case.js";
import { type Future, sharedMonthsOf } from "../model/spans.js";
import { gridOf, withInflows } from "../physics/grid.js";
import { meanCost, riskAdjustedCost } from "../plan/risk.js";
import type { TreePlan } from "../plan/tree-plan.js";
import { optimise, unstarted } from "./optimise.js";
import { type PhaseListener, Run, type SolveOptions } from "./run.js";
import { checkTreeSize } from "./tree-size.js";

export interface TreeScenario {
  readonly name: string;
  /** Above 0. They add up to 1. */
  readonly probability: number;
  /** m³/s, incremental: for each hydro plant in the case's order, one value a month. */
  readonly inflows: number[][];
}

export interface TreeOptions extends Omit<SolveOptions, "method"> {
  /** The most to use; 1 by default. The result is the same for any number. */
  readonly threads?: number;
}

/**
 * Plans a valid case for several valid scenarios at once, as one program, under the case's `risk`.
 * @throws InputError if it would not fit in memory.
 */
export async function solveTree(
  input: Case,
  scenarios: readonly TreeScenario[],
  options: TreeOptions = {},
  onPhase: PhaseListener = () => {},
): Promise<TreePlan> {
  const run = new Run({ ...options, method: "default" }, onPhase);
  const grid = gridOf(input);
  const given = scenarios.map(({ name, probability, inflows }) => ({
    name,
    probability,
    grid: withInflows(grid, inflows),
  }));
  // An order of their own, so that the order in which they come cannot change even the rounding.
  const futures = given.toSorted(byInflows);
  const sharedMonths = sharedMonthsOf(futures);
  checkTreeSize(input, scenarios.length, sharedMonths);
  // Building a tree's program takes long, and a hedge may have used up its time before it comes here.
  const { stopped } = run;
  const threads = Math.min(options.threads ?? 1, availableParallelism(), futures.length);
  const outcome = stopped ? unstarted(futures, stopped) : await optimise(futures, run, threads);
  const { status, plans, riskWeights, conflicts, opposingLimits } = outcome;

  const outcomes = futures.map(({ probability }, index) => ({ probability, cost: plans[index].cost }));
  return {
    status,
    cost: riskAdjustedCost(outcomes, input.risk),
    expectedCost: meanCost(outcomes),
    sharedMonths,
    ...run.effort,
    conflicts,
    opposingLimits,
    scenarios: scenarios.map(({ name, probability, inflows }, position) => {
      const index = futures.indexOf(given[position]);
      return {
        id: name,
        probability,
        riskWeight: riskWeights?.[index] ?? probability,
        inflows: Object.fromEntries(input.hydroPlants.map(({ id }, plant) => [id, inflows[plant]])),
        plan: plans[index],
      };
    }),
  };
}

function byInflows(left: Required<Future>, right: Required<Future>): number {
  for (const month of left.grid.months.keys()) {
    for (const [plant, { netInflow }] of left.grid.hydroPlants.entries()) {
      const difference = netInflow[month] - right.grid.hydroPlants[plant].netInflow[month];
      if (difference !== 0) return difference;
    }
  }
  return left.name < right.name ? -1 : 1;
}
