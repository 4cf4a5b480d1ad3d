import type { Model } from "../../lib/model/model.js";
import { readOperation } from "../../lib/model/operation.js";
import { assemblePlan } from "../../lib/plan/assembly.js";
import { plainProgram } from "../../test/support/programs/plain-program.js";
import type { Ipopt } from "./binding.js";
import { OPTION_SETS, SHARED_OPTIONS } from "./options.js";
import { type IpoptRun, runIpopt } from "./run.js";

/** @param options The name of one of `OPTION_SETS`. */
export function solveModel(ipopt: Ipopt, model: Model, options: string, limitSeconds: number): IpoptRun {
  const program = plainProgram(model);
  const run = runIpopt(ipopt, program, { ...SHARED_OPTIONS, ...OPTION_SETS[options] }, limitSeconds);
  return { ...run, x: program.inModel(run.x) };
}

/** Priced as our own plan is, and so without the objective's reward for storing water. */
export function costOf(model: Model, x: Float64Array): number {
  return assemblePlan(model.futures[0].grid, "optimal", readOperation(model, x)).cost;
}
