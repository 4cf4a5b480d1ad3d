import type { Case, Risk } from "../../case/case.js";
import type { SolveOptions } from "../../optimise/solve.js";
import type { ScenarioModel } from "../inflows/model.js";
import type { Scenario } from "../study/study.js";
import { monthsToDrySeasonEnd } from "./far-end.js";
import type { ENDINGS } from "./result.js";

/** What a hedge is asked to do with a case. It is plain JSON. */
export interface HedgeSettings extends Pick<SolveOptions, "timeLimitSeconds" | "iterationLimit"> {
  /** The user's own, over the hedge's months. Without them, scenarios are drawn from the case's record. */
  readonly scenarios?: readonly Scenario[];
  readonly scenarioModel?: ScenarioModel;
  /** How many scenarios the draws are reduced to. */
  readonly scenarioCount?: number;
  readonly seed?: number;
  /**
   * The hedge's horizon. By default it runs to the first end of a dry season that is over a year away, or is the case's
   * with given scenarios. The case's later months serve to value the water that is left.
   */
  readonly months?: number;
  /** In place of the case's own. */
  readonly risk?: Risk;
  /** `computed` by default, unless the scenarios are given or the case has a future cost for the hedge's last month. */
  readonly ending?: (typeof ENDINGS)[number];
}

export interface HedgeOptions extends HedgeSettings, Pick<SolveOptions, "onProgress" | "signal"> {
  /** Called as each plan that values the final water ends, before the iterations begin. */
  readonly onMember?: (done: number, total: number) => void;
}

/** A horizon that stops short of a dry season's end leaves its rare droughts to the cuts, which average them away. */
export const LEAST_DEFAULT_MONTHS = 13;
export const DEFAULT_SCENARIO_MODEL = "years";
export const DEFAULT_SCENARIO_COUNT = 30;

export function withDefaults(whole: Case, settings: HedgeSettings) {
  const { scenarios } = settings;
  const {
    scenarioModel = DEFAULT_SCENARIO_MODEL,
    scenarioCount = DEFAULT_SCENARIO_COUNT,
    seed = 1,
    months = scenarios
      ? whole.horizon.months
      : Math.min(monthsToDrySeasonEnd(whole, LEAST_DEFAULT_MONTHS), whole.horizon.months),
    risk = whole.risk,
    ending = scenarios || (whole.futureCost?.length && months === whole.horizon.months) ? "case" : "computed",
  } = settings;
  return { scenarios, scenarioModel, scenarioCount, seed, months, risk, ending };
}
