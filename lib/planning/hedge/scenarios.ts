import type { Case } from "../../case/case.js";
import { valueAt } from "../../case/series.js";
import type { TreeScenario } from "../../optimise/tree.js";
import { LEAST_YEARS } from "../inflows/record.js";
import { drawScenarios } from "../inflows/scenarios.js";
import { type Scenario, underScenario } from "../study/study.js";
import { DEFAULT_SCENARIO_COUNT, type HedgeSettings, withDefaults } from "./options.js";

type DrawSettings = Pick<HedgeSettings, "scenarioModel" | "scenarioCount" | "seed" | "months">;

/**
 * The scenarios that a hedge of a valid case would draw, and how they were drawn.
 * @throws {InputError} if the case has too short a record, or a setting is out of range.
 */
export function hedgeScenarios(whole: Case, settings: DrawSettings = {}) {
  const { scenarioModel, scenarioCount, seed, months } = withDefaults(whole, settings);
  return drawScenarios(whole, {
    model: scenarioModel,
    count: scenarioCount,
    seed,
    months,
  });
}

/**
 * The futures under which the final water is valued, up to the far end: the hedge's own if they were drawn and are not
 * too many, or else others that are drawn. A case without a record has only its own inflows.
 */
export function endingScenarios(far: Case, settings: DrawSettings, drawn?: TreeScenario[]): TreeScenario[] {
  if (drawn && drawn.length <= DEFAULT_SCENARIO_COUNT) return drawn;
  if ((far.hydroPlants[0]?.inflowRecord?.length ?? 0) < 12 * LEAST_YEARS)
    return [{ name: far.name, probability: 1, inflows: monthlyInflows(far) }];
  const scenarioCount = Math.min(settings.scenarioCount ?? Infinity, DEFAULT_SCENARIO_COUNT);
  return hedgeScenarios(far, { ...settings, scenarioCount, months: far.horizon.months }).scenarios;
}

export function firstMonths(scenarios: readonly TreeScenario[], months: number): TreeScenario[] {
  return scenarios.map((each) => ({ ...each, inflows: each.inflows.map((flows) => flows.slice(0, months)) }));
}

/** Valid scenarios, each with an inflow for every month, and with probabilities that add up to exactly 1. */
export function writtenOut(input: Case, scenarios: readonly Scenario[]): TreeScenario[] {
  // Sorted, so that the scenarios' order cannot change even the rounding.
  const shares = scenarios.map(({ probability = 1 }) => probability).sort((left, right) => left - right);
  const total = shares.reduce((sum, share) => sum + share);
  return scenarios.map((scenario) => ({
    name: scenario.name,
    probability: (scenario.probability ?? 1) / total,
    inflows: monthlyInflows(underScenario(input, scenario)),
  }));
}

export function monthlyInflows({ hydroPlants, horizon }: Case): number[][] {
  return hydroPlants.map(({ inflow }) => Array.from({ length: horizon.months }, (_, month) => valueAt(inflow, month)));
}

/** Drawn scenarios share the months that every plant has a forecast for, and at least the first. */
export function drawnSharedMonths({ hydroPlants, horizon }: Case): number {
  return Math.max(1, Math.min(horizon.months, ...hydroPlants.map(({ forecastMonths = 0 }) => forecastMonths)));
}

/** Load levels only in the months that drawn scenarios share, unless the case says how many have them. */
export function withSharedLevels(input: Case): Case {
  return input.loadLevels ? { ...input, loadLevelMonths: input.loadLevelMonths ?? drawnSharedMonths(input) } : input;
}
