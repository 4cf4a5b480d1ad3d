import type { Regression } from "./annual-autoregression.js";

/** PAR(p)-A, or rescaled years of the record. */
export const SCENARIO_MODELS = ["parpa", "years"] as const;
export type ScenarioModel = (typeof SCENARIO_MODELS)[number];

/** One month's values, by hydro plant in the case's order. */
export type ByPlant = Float64Array;

/**
 * Turns what the regressions expect of a month into its incremental inflows. `step` counts a draw's months.
 * It may write them over `expected`, since a new array for each month of each draw costs more than the arithmetic.
 */
export type Outcome = (expected: ByPlant, season: number, step: number) => ByPlant;

/** A fitted model of inflows: a regression on the last twelve months, and what chance adds to it. */
export interface InflowModel {
  /** By plant, and then by season. */
  readonly regressions: readonly (readonly Regression[])[];
  /** What the regressions see of a month's incremental inflows. It may be written into `space`. */
  readonly observe: (flows: ByPlant, season: number, space?: ByPlant) => ByPlant;
  /** The mean of a month's outcomes. */
  readonly mean: Outcome;
  /** At least `count` equally likely futures that begin in a season. None depends on `steps`, the months to come. */
  readonly draw: (options: { seed: number; count: number; season: number; steps: number }) => Outcome[];
}
