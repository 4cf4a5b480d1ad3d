import type { Case } from "../../case/case.js";
import { windowOf } from "../../case/window.js";
import type { PhaseListener } from "../../optimise/run.js";
import { solveValid } from "../../optimise/solve.js";
import { solveTree, type TreeScenario } from "../../optimise/tree.js";
import { penaltyCostOf, savedCase } from "../../plan/plan.js";
import type { TreePlan } from "../../plan/tree-plan.js";
import { checkScenarios } from "../study/scenarios.js";
import { subsystemFigures, underScenario } from "../study/study.js";
import { summariseStudy } from "../study/summary.js";
import { checkHedge } from "./check.js";
import { type HedgeOptions, withDefaults } from "./options.js";
import type { Hedge } from "./result.js";
import { writtenOut } from "./scenarios.js";

/**
 * Hedges a valid case. Whatever stops the solver is the hedge's `status`, so check it.
 * @throws InputError if the options do not fit the case, or the hedge does not fit in memory.
 */
export async function hedgeValid(whole: Case, options: HedgeOptions = {}, onPhase?: PhaseListener): Promise<Hedge> {
  checkHedge(whole, options);
  const { months, risk, scenarios: given = [] } = withDefaults(whole, options);
  const input = { ...windowOf(whole, 0, months), risk };
  checkScenarios(input, given);
  const scenarios = writtenOut(input, given);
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
