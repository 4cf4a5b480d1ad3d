// Each policy forms its view of the later months before a month begins, and then meets that month's real inflow.
import type { Case, Risk } from "../../case/case.js";
import { windowOf } from "../../case/window.js";
import { solveValid } from "../../optimise/solve.js";
import { solveTree } from "../../optimise/tree.js";
import type { Plan } from "../../plan/plan.js";
import { grfrMonth } from "../grfr/policy.js";
import { monthlyInflows } from "../hedge/scenarios.js";
import type { ReleaseSchedule } from "../simulation/schedule.js";
import { underScenario } from "../study/study.js";
import type { Knowledge } from "./knowledge.js";
import type { BacktestSettings } from "./options.js";
import type { PolicyName } from "./result.js";

export interface Situation {
  /** From the current volumes, with its ending, and with the inflows that will really come. */
  readonly window: Case;
  /** The window's first, counted from the test's. */
  readonly month: number;
  readonly knowledge: Knowledge;
  readonly settings: BacktestSettings;
  /** To be called when a hedge gives way to the conditioned mean. */
  readonly onFallback: () => void;
}

type Policy = (situation: Situation) => Promise<Plan | ReleaseSchedule>;

export const POLICY_RULES: Record<PolicyName, Policy> = {
  mean: (situation) => solveValid(onLongTermMean(situation), situation.settings.solveOptions),
  conditioned: (situation) => solveValid(onConditionedMean(situation), situation.settings.solveOptions),
  hedge: (situation) => hedged(situation, undefined),
  "hedge-cvar": (situation) => hedged(situation, situation.settings.risk),
  perfect: ({ window, settings }) => solveValid(window, settings.solveOptions),
  grfr: (situation) => byGrfr(situation, false),
  "grfr-hcbi": (situation) => byGrfr(situation, true),
};

/** The policies that draw from a model of inflows, and so need a long record. */
export const DRAWING_POLICIES: readonly PolicyName[] = ["conditioned", "hedge", "hedge-cvar"];

/** The window's real inflows in its first month, and the expected ones after it. */
function afterRealMonth(window: Case, expected: readonly number[][]): number[][] {
  return monthlyInflows(window).map(([real], plant) => [real, ...expected[plant].slice(1)]);
}

function onLongTermMean({ window, month, knowledge }: Situation): Case {
  const mean = monthlyInflows(windowOf(knowledge.usual, month, window.horizon.months));
  return underScenario(window, { name: "mean", inflows: afterRealMonth(window, mean) });
}

function onConditionedMean({ window, month, knowledge }: Situation): Case {
  return underScenario(window, { name: "conditioned", inflows: afterRealMonth(window, knowledge.drawnAt(month).mean) });
}

async function hedged(situation: Situation, risk: Risk | undefined): Promise<Plan | ReleaseSchedule> {
  const { window, month, knowledge, settings } = situation;
  const scenarios = knowledge
    .drawnAt(month)
    .scenarios.map((scenario) => ({ ...scenario, inflows: afterRealMonth(window, scenario.inflows) }));
  const tree = await solveTree({ ...onConditionedMean(situation), risk }, scenarios, settings.solveOptions);
  if (tree.status === "optimal" || tree.status === "cancelled") return tree.scenarios[0].plan;
  // The grid must be operated all the same.
  situation.onFallback();
  return POLICY_RULES.conditioned(situation);
}

/** GRFR's prices are not money, so only its releases are kept. */
async function byGrfr(situation: Situation, isCorrected: boolean): Promise<Plan | ReleaseSchedule> {
  const plan = await grfrMonth(onLongTermMean(situation), situation.settings.solveOptions, isCorrected);
  return plan.status === "optimal" ? { hydroPlants: plan.hydroPlants } : plan;
}
