import { monthLabel } from "../../case/calendar.js";
import type { Case } from "../../case/case.js";
import { windowOf } from "../../case/window.js";
import type { PhaseListener } from "../../optimise/run.js";
import { solveValid } from "../../optimise/solve.js";
import { solveTree, type TreeOptions, type TreeScenario } from "../../optimise/tree.js";
import { penaltyCostOf, savedCase } from "../../plan/plan.js";
import type { TreePlan } from "../../plan/tree-plan.js";
import { subsystemFigures, underScenario } from "../study/study.js";
import { summariseStudy } from "../study/summary.js";
import { checkHedge } from "./check.js";
import { Deadline } from "./deadline.js";
import { computeEnding } from "./ending.js";
import { toFarEnd, withoutFinalVolumes } from "./far-end.js";
import { type HedgeOptions, withDefaults } from "./options.js";
import type { Hedge } from "./result.js";
import { endingScenarios, firstMonths, hedgeScenarios, withSharedLevels, writtenOut } from "./scenarios.js";

/**
 * Hedges a valid case, with the final water valued in this thread unless `endingOf` has others.
 * Whatever stops it is the hedge's `status`.
 * @throws InputError if the options do not fit the case, or the hedge does not fit in memory.
 */
export async function hedgeValid(
  whole: Case,
  options: HedgeOptions & Pick<TreeOptions, "threads"> = {},
  onPhase?: PhaseListener,
  endingOf = computeEnding,
): Promise<Hedge> {
  const started = performance.now();
  const deadline = new Deadline(options);
  checkHedge(whole, options);
  const { months, risk, ending, scenarios: given, scenarioModel } = withDefaults(whole, options);
  const far = ending === "computed" ? toFarEnd({ ...whole, risk }, months) : undefined;
  const drawn = given ? undefined : hedgeScenarios(whole, { ...options, months: far?.horizon.months ?? months });
  const window = { ...windowOf(whole, 0, months), risk };
  const scenarios = drawn ? firstMonths(drawn.scenarios, months) : writtenOut(window, given ?? []);
  let input: Case = drawn ? withSharedLevels(window) : window;
  const assumptions: Hedge["assumptions"] = { scenarios: "given", ending };
  if (drawn) {
    const { seed, drawn: count, recentShare: recentInflow, firstMonth } = drawn.facts;
    Object.assign(assumptions, { scenarios: scenarioModel, seed, drawn: count, recentInflow, firstMonth });
  }

  if (far) {
    const futures = endingScenarios(far, options, drawn?.scenarios);
    const computed = await deadline.within((signal) =>
      endingOf(far, months, futures, { signal, onMember: options.onMember }),
    );
    input = { ...withoutFinalVolumes(input), futureCost: computed?.futureCost };
    const until = monthLabel(far.horizon.start, far.horizon.months - 1);
    if (computed) assumptions.endingPlans = { until, count: computed.plans, failed: computed.failedPlans };
  }

  const { iterationLimit, onProgress, threads } = options;
  const tree = await solveTree(input, scenarios, { ...deadline.limits, iterationLimit, onProgress, threads }, onPhase);
  return {
    formatVersion: 1,
    kind: "hedge",
    name: input.name,
    horizon: { ...input.horizon },
    assumptions,
    ...tree,
    ...(tree.status === "optimal" && (await outlookOf(input, scenarios, tree, deadline))),
    totalSeconds: (performance.now() - started) / 1000,
    case: savedCase(input),
  };
}

async function outlookOf(input: Case, scenarios: readonly TreeScenario[], tree: TreePlan, deadline: Deadline) {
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
  const meanPlan = await solveValid(underScenario(input, { name: "mean", inflows }), deadline.limits);
  return { statistics: summariseStudy(input, members).statistics, meanPlan };
}
