import { buildTreeModel, certain, type Model } from "../../lib/model/model.js";
import { readOperation } from "../../lib/model/operation.js";
import { gridOf, withInflows } from "../../lib/physics/grid.js";
import { assemblePlan } from "../../lib/plan/assembly.js";
import { riskAdjustedCost } from "../../lib/plan/risk.js";
import { Workspace } from "../../lib/wasm/workspace.js";
import { plainProgram } from "../../test/support/programs/plain-program.js";
import type { Ipopt } from "./binding.js";
import { OPTION_SETS, SHARED_OPTIONS } from "./options.js";
import type { Problem } from "./problem.js";
import { type IpoptRun, runIpopt } from "./run.js";

/** Without the presolve, which is part of our solver. */
export function modelOf({ input, scenarios }: Problem): Model {
  const grid = gridOf(input);
  const futures = scenarios?.map(({ probability, inflows }) => ({ probability, grid: withInflows(grid, inflows) }));
  return buildTreeModel(futures ?? certain(grid), new Workspace(), false);
}

/** @param options The name of one of `OPTION_SETS`. */
export function solveModel(ipopt: Ipopt, model: Model, options: string, limitSeconds: number): IpoptRun {
  const program = plainProgram(model);
  const run = runIpopt(ipopt, program, { ...SHARED_OPTIONS, ...OPTION_SETS[options] }, limitSeconds);
  return { ...run, x: program.inModel(run.x) };
}

/** Priced as our own plans are, and so without the objective's reward for storing water. */
export function costOf(model: Model, x: Float64Array): number {
  const outcomes = model.futures.map((future) => ({
    probability: future.probability,
    cost: assemblePlan(future.grid, "optimal", readOperation(model, x, future)).cost,
  }));
  return riskAdjustedCost(outcomes, model.futures[0].grid.case.risk);
}
