import type { Case } from "../../lib/case/case.js";
import { InputError } from "../../lib/case/input-error.js";
import { NO_NOTES } from "../../lib/formats/loading/options.js";
import { withDefaults } from "../../lib/planning/hedge/options.js";
import { hedgeScenarios } from "../../lib/planning/hedge/scenarios.js";
import { describeDraws } from "../terminal/hedge-assumptions.js";
import type { DrawFlags } from "./flags.js";

export const asksForDraws = ({ scenarioModel, scenarioCount, seed }: DrawFlags): boolean =>
  [scenarioModel, scenarioCount, seed].some((flag) => flag !== undefined);

export function refuseInflowYear(inflowYear: unknown): void {
  if (inflowYear !== undefined)
    throw new InputError([{ place: "--inflow-year", cause: "has no effect on scenarios that are drawn" }]);
}

/** The scenarios that a hedge of these months would draw, what to say of them, and what an origin records. */
export function draw(input: Case, flags: DrawFlags, months: number) {
  const step = { scenarioModel: flags.scenarioModel, scenarioCount: flags.scenarioCount, seed: flags.seed };
  const { scenarios, facts } = hedgeScenarios(input, { ...step, months });
  const model = withDefaults(input, step).scenarioModel;
  const summary = describeDraws(scenarios.length, { ...facts, scenarios: model, recentInflow: facts.recentShare });
  return { scenarios, notes: { ...NO_NOTES, summary }, step };
}
