import type { Case } from "../../case/case.js";
import { valueAt } from "../../case/series.js";
import type { TreeScenario } from "../../optimise/tree.js";
import { type Scenario, underScenario } from "../study/study.js";

/** Valid scenarios, each with an inflow for every month, and with probabilities that add up to exactly 1. */
export function writtenOut(input: Case, scenarios: readonly Scenario[]): TreeScenario[] {
  // Sorted, so that the scenarios' order cannot change even the rounding.
  const shares = scenarios.map(({ probability = 1 }) => probability).sort((left, right) => left - right);
  const total = shares.reduce((sum, share) => sum + share);
  return scenarios.map((scenario) => ({
    name: scenario.name,
    probability: (scenario.probability ?? 1) / total,
    inflows: underScenario(input, scenario).hydroPlants.map(({ inflow }) =>
      Array.from({ length: input.horizon.months }, (_, month) => valueAt(inflow, month)),
    ),
  }));
}
