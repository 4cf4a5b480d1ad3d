import { type Case, caseSchema } from "../../case/case.js";
import { InputError, type InputProblem } from "../../case/input-error.js";
import { windowOf } from "../../case/window.js";
import { sharedMonthsOf } from "../../model/spans.js";
import { optionProblems } from "../../optimise/solve.js";
import { checkTreeSize } from "../../optimise/tree-size.js";
import { gridOf, withInflows } from "../../physics/grid.js";
import { SCENARIO_MODELS } from "../inflows/model.js";
import { recordOf } from "../inflows/record.js";
import { checkScenarios, MOST_SCENARIOS } from "../study/scenarios.js";
import type { Scenario } from "../study/study.js";
import { type HedgeSettings, withDefaults } from "./options.js";
import { ENDINGS } from "./result.js";
import { drawnSharedMonths, withSharedLevels, writtenOut } from "./scenarios.js";

/** By how much probabilities may miss a sum of 1. */
const ROUNDING = 1e-3;

/**
 * Checks a hedge of a valid case without solving or drawing anything.
 * @returns the bytes that its solve needs, roughly.
 * @throws {InputError} if the settings do not fit the case, or the hedge would not fit in memory, by default this machine's.
 */
export function checkHedge(whole: Case, settings: HedgeSettings = {}, memoryBytes?: number): number {
  const problems = settingProblems(settings);
  if (problems.length > 0) throw new InputError(problems);
  const { months, scenarios, scenarioCount } = withDefaults(whole, settings);
  const input = windowOf(whole, 0, months);
  if (!scenarios) {
    recordOf(whole);
    return checkTreeSize(withSharedLevels(input), scenarioCount, drawnSharedMonths(input), memoryBytes);
  }
  checkScenarios(input, scenarios);
  checkProbabilities(scenarios);
  const grid = gridOf(input);
  const futures = writtenOut(input, scenarios).map(({ probability, inflows }) => ({
    probability,
    grid: withInflows(grid, inflows),
  }));
  return checkTreeSize(input, scenarios.length, sharedMonthsOf(futures), memoryBytes);
}

export function settingProblems(settings: HedgeSettings): InputProblem[] {
  const { scenarios, scenarioModel, scenarioCount, seed, risk, ending, timeLimitSeconds, iterationLimit } = settings;
  const problems = optionProblems({ timeLimitSeconds, iterationLimit });
  const refuse = (place: string, cause: string) => problems.push({ place, cause });
  const checkWhole = (place: string, value: number | undefined, least: number, most: number) => {
    if (value !== undefined && !(Number.isInteger(value) && value >= least && value <= most))
      refuse(place, `must be a whole number from ${least} to ${most}, not ${value}`);
  };
  const checkChoice = (place: string, value: string | undefined, choices: readonly string[]) => {
    if (value !== undefined && !choices.includes(value)) refuse(place, `must be one of ${choices.join(", ")}`);
  };

  checkChoice("ending", ending, ENDINGS);
  if (risk !== undefined && !caseSchema.shape.risk.safeParse(risk).success)
    refuse("risk", "needs an alpha above 0 and up to 1, and a lambda from 0 to below 1, such as 0.25 and 0.35");
  if (scenarios !== undefined) {
    if (!Array.isArray(scenarios)) refuse("scenarios", "must be a list");
    for (const [place, value] of Object.entries({ scenarioModel, scenarioCount, seed }))
      if (value !== undefined) refuse(place, "applies to scenarios that are drawn, and these are given");
    return problems;
  }
  checkChoice("scenarioModel", scenarioModel, SCENARIO_MODELS);
  checkWhole("scenarioCount", scenarioCount, 1, MOST_SCENARIOS);
  checkWhole("seed", seed, 0, 2 ** 31 - 1);
  return problems;
}

/** A study scales any probabilities to add up to 1, but here a wrong one would change the decision unseen. */
function checkProbabilities(scenarios: readonly Scenario[]): void {
  const sum = scenarios.reduce((total, { probability = 1 / scenarios.length }) => total + probability, 0);
  if (Math.abs(sum - 1) <= ROUNDING) return;
  const cause = `have probabilities that add up to ${Number(sum.toPrecision(7))}, not 1`;
  throw new InputError([{ place: "scenarios", cause }]);
}
