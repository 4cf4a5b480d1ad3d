import type { Case } from "../../case/case.js";
import { InputError } from "../../case/input-error.js";
import { optionProblems, type SolveOptions } from "../../optimise/solve.js";
import { settingProblems } from "../hedge/check.js";
import {
  DEFAULT_SCENARIO_COUNT,
  DEFAULT_SCENARIO_MODEL,
  type HedgeSettings,
  LEAST_DEFAULT_MONTHS,
} from "../hedge/options.js";
import { FORECASTERS, type ForecasterName, POLICIES, type PolicyName } from "./result.js";

/** The limits on time and iterations hold for each plan. The hedge's settings need `policies`. */
export interface BacktestOptions
  extends Omit<SolveOptions, "onProgress">,
    Pick<HedgeSettings, "scenarioModel" | "scenarioCount" | "seed" | "risk"> {
  /** Runs these side by side in place of a forecaster, with releases that follow each month's real inflow. */
  readonly policies?: readonly PolicyName[];
  /** `mean` by default. Each month's releases are fixed before its inflow is known. */
  readonly forecaster?: ForecasterName;
  /**
   * The months in each plan, the one to be applied included: 12 by default. With `policies` it is the least, 13 by
   * default, and a plan goes on to the end of a dry season.
   */
  readonly lookAheadMonths?: number;
}

/** For `hedge-cvar` in a case that has no risk. */
export const USUAL_RISK = { alpha: 0.25, lambda: 0.35 };

export function withDefaults(input: Case, options: BacktestOptions) {
  const {
    policies,
    forecaster = "mean",
    lookAheadMonths = policies ? LEAST_DEFAULT_MONTHS : 12,
    scenarioModel = DEFAULT_SCENARIO_MODEL,
    scenarioCount = DEFAULT_SCENARIO_COUNT,
    seed = 1,
    risk = input.risk ?? USUAL_RISK,
    ...solveOptions
  } = options;
  return { policies, forecaster, lookAheadMonths, draw: { scenarioModel, scenarioCount, seed }, risk, solveOptions };
}

export type BacktestSettings = ReturnType<typeof withDefaults>;

/** @throws {InputError} for what is wrong whatever the years. */
export function checkOptions(input: Case, options: BacktestOptions): void {
  const { policies, forecaster, lookAheadMonths, draw, risk, solveOptions } = withDefaults(input, options);
  const problems = [...optionProblems(solveOptions), ...settingProblems({ ...draw, risk })];
  const refuse = (place: string, cause: string) => problems.push({ place, cause });
  if (!FORECASTERS.includes(forecaster)) refuse("forecaster", `must be one of ${FORECASTERS.join(", ")}`);
  if (!(Number.isSafeInteger(lookAheadMonths) && lookAheadMonths > 0))
    refuse("lookAheadMonths", "must be a whole number above 0");
  if (policies === undefined) {
    for (const place of ["scenarioModel", "scenarioCount", "seed", "risk"] as const)
      if (options[place] !== undefined) refuse(place, "applies to a backtest of policies");
  } else if (!Array.isArray(policies) || policies.length === 0 || !policies.every((each) => POLICIES.includes(each))) {
    refuse("policies", `must be one or more of ${POLICIES.join(", ")}`);
  } else if (new Set(policies).size < policies.length) {
    refuse("policies", "name one policy twice");
  }
  if (policies !== undefined && options.forecaster !== undefined)
    refuse("forecaster", "cannot be given with policies, each of which has its own");
  if (problems.length > 0) throw new InputError(problems);
}
