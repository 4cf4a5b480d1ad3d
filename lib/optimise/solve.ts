import type { Case } from "../case/case.js";
import { InputError, type InputProblem } from "../case/input-error.js";
import { validateCase } from "../case/validation/validation.js";
import { certain } from "../model/model.js";
import { gridOf } from "../physics/grid.js";
import type { Plan } from "../plan/plan.js";
import { optimise } from "./optimise.js";
import { type PhaseListener, Run, type SolveOptions } from "./run.js";

export type { SolveOptions };

/**
 * Plans a case at least cost. Whatever stops the solver is the plan's `status`, so check it.
 * @throws InputError if the case or the options are not valid, or the case is too large to solve.
 */
export async function solve(input: Case, options: SolveOptions = {}): Promise<Plan> {
  const problems = optionProblems(options);
  if (problems.length > 0) throw new InputError(problems);
  return solveValid(validateCase(input), options);
}

/** `solve`, for a case and options that are known to be valid. `onPhase` is told as each phase begins. */
export async function solveValid(
  input: Case,
  options: SolveOptions = {},
  onPhase: PhaseListener = () => {},
): Promise<Plan> {
  const run = new Run(options, onPhase);
  const { plans, conflicts, opposingLimits } = await optimise(certain(gridOf(input)), run);
  return { ...plans[0], conflicts, opposingLimits, ...run.effort };
}

export function optionProblems(options: SolveOptions): InputProblem[] {
  const { method = "default", timeLimitSeconds = Infinity, iterationLimit = 1 } = options;
  return [
    method !== "default" && method !== "thesis" && { place: "method", cause: 'must be "default" or "thesis"' },
    !(timeLimitSeconds > 0) && { place: "timeLimitSeconds", cause: "must be above 0" },
    !(Number.isInteger(iterationLimit) && iterationLimit > 0) && {
      place: "iterationLimit",
      cause: "must be a whole number above 0",
    },
  ].filter((problem) => problem !== false);
}
