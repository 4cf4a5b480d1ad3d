import type { Case } from "../../case/case.js";
import { valueAt } from "../../case/series.js";
import { windowOf } from "../../case/window.js";
import type { PhaseListener } from "../../optimise/run.js";
import { solveValid } from "../../optimise/solve.js";
import { solveTree, type TreeScenario } from "../../optimise/tree.js";
import { penaltyCostOf, savedCase } from "../../plan/plan.js";
import type { TreePlan } from "../../plan/tree-plan.js";
import { checkScenarios } from "../study/scenarios.js";
import { type Scenario, subsystemFigures, underScenario } from "../study/study.js";
import { summariseStudy } from "../study/summary.js";
import type { HedgeOptions } from "./options.js";
import type { Hedge } from "./result.js";

/**
 * Hedges a valid case. Whatever stops the solver is the hedge's `status`, so check it.
 * @throws InputError if the options do not fit the case, or the hedge does not fit in memory.
 */
export async function hedgeValid(whole: Case, options: HedgeOptions = {}, onPhase?: PhaseListener): Promise<Hedge> {
  const { months = whole.horizon.months, risk = whole.risk, scenarios: given = [] } = options;
  const input = { ...windowOf(whole, 0, months), risk };
  checkScenarios(input, given);
  const scenarios = given.map((scenario) => writtenOut(input, scenario, 1 / given.length));
  const tree = await solveTree(input, scenarios, options, onPhase);
  return {
    formatVersion: 1,
    kind: "hedge",
    name: input.name,
    horizon: { ...input.horizon },
    assumptions: { scenarios: "given", ending: "case" },
    ...tree,
    ...(tree.status === "optimal" && (await outlookOf(input, scenarios, tree))),
    case: savedCase(input),
  };
}

function writtenOut(input: Case, scenario: Scenario, equalShare: number): TreeScenario {
  const inflows = underScenario(input, scenario).hydroPlants.map(({ inflow }) =>
    Array.from({ length: input.horizon.months }, (_, month) => valueAt(inflow, month)),
  );
  return { name: scenario.name, probability: scenario.probability ?? equalShare, inflows };
}

async function outlookOf(input: Case, scenarios: readonly TreeScenario[], tree: TreePlan) {
  const members = tree.scenarios.map(({ id, probability, plan }) => ({
    scenario: id,
    probability,
    status: "optimal" as const,
    cost: plan.cost,
    penalties: penaltyCostOf(plan.costBreakdown),
    subsystems: subsystemFigures(input, plan),
  }));
  const inflows = scenarios[0].inflows.map((flows, plant) =>
    flows.map((_, month) => scenarios.reduce((sum, each) => sum + each.probability * each.inflows[plant][month], 0)),
  );
  const meanPlan = await solveValid(underScenario(input, { name: "mean", inflows }));
  return { statistics: summariseStudy(input, members).statistics, meanPlan };
}
