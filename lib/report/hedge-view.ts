import { levelMonthsOf } from "../case/case.js";
import { costsOf } from "../plan/costs.js";
import type { Plan } from "../plan/plan.js";
import { expectedPlanOf } from "../planning/expected-plan.js";
import { changesOf } from "../planning/hedge/decision.js";
import type { Hedge } from "../planning/hedge/result.js";
import type { OptimalMember } from "../planning/study/result.js";
import { subsystemFigures } from "../planning/study/study.js";
import { decisionView } from "./decision-view.js";

/** What a page lists of one scenario or year. */
export interface MemberView extends Pick<OptimalMember, "scenario" | "cost" | "penalties"> {
  readonly probability?: number;
  readonly riskWeight?: number;
  readonly futureCost?: number;
  readonly subsystems: Pick<OptimalMember["subsystems"][number], "thermalGeneration" | "deficit" | "storedEnergy">[];
}

/** What the page draws of a hedge: its scenarios' plans would fill tens of megabytes. */
export type HedgeView = ReturnType<typeof hedgeView>;
export type Outcome = NonNullable<HedgeView["outcome"]>;

export function hedgeView(hedge: Hedge) {
  const { scenarios, meanPlan, statistics, case: input, ...head } = hedge;
  const names = (list: readonly { id: string; name?: string }[] = []) => list.map(({ id, name }) => ({ id, name }));
  return {
    ...head,
    scenarioCount: scenarios.length,
    risk: input.risk,
    cuts: input.futureCost?.length ?? 0,
    hasFinalVolumes: input.hydroPlants.some(({ minFinalVolume }) => minFinalVolume !== undefined),
    levelMonths: levelMonthsOf(input),
    case: {
      subsystems: names(input.subsystems),
      hydroPlants: names(input.hydroPlants),
      thermalPlants: names(input.thermalPlants),
      groupLimits: names(input.groupLimits),
      loadLevels: names(input.loadLevels),
    },
    residuals: worstResiduals(hedge),
    outcome: hedge.status === "optimal" ? outcomeOf(hedge) : undefined,
  };
}

function worstResiduals({ scenarios }: Hedge) {
  const worst = (balance: keyof Plan["residuals"]) =>
    Math.max(0, ...scenarios.map(({ plan }) => plan.residuals[balance]));
  return { waterBalance: worst("waterBalance"), powerBalance: worst("powerBalance") };
}

function outcomeOf(hedge: Hedge) {
  const { statistics, meanPlan } = hedge;
  const expected = expectedPlanOf(hedge);
  const { cost, costBreakdown, penalties } = expected;
  const changes = changesOf(hedge);
  return {
    decision: decisionView(hedge),
    statistics,
    expected: { cost, costBreakdown, penalties },
    members: membersOf(hedge),
    changes: changes &&
      meanPlan && {
        ...changes,
        mean: { system: changes.mean.system, subsystems: changes.mean.subsystems },
        hedged: { system: changes.hedged.system, subsystems: changes.hedged.subsystems },
        paths: [meanPlan, expected].map((plan) => systemPaths(hedge, plan)),
      },
    meanPlanStatus: meanPlan?.status,
  };
}

function membersOf(hedge: Hedge): MemberView[] {
  const isAverse = (hedge.case.risk?.lambda ?? 0) > 0;
  const members = hedge.scenarios.map(({ id, probability, riskWeight, plan }) => {
    const { penalties, future } = costsOf(plan);
    return {
      scenario: id,
      probability,
      riskWeight: isAverse ? riskWeight : undefined,
      cost: plan.cost,
      penalties,
      futureCost: future,
      subsystems: [systemPaths(hedge, plan)],
    };
  });
  return members.sort((one, other) => other.cost - one.cost);
}

function systemPaths(hedge: Hedge, plan: Plan): MemberView["subsystems"][number] {
  const subsystems = subsystemFigures(hedge.case, plan);
  const total = (quantity: keyof MemberView["subsystems"][number]) =>
    subsystems[0][quantity].map((_, month) => subsystems.reduce((sum, each) => sum + each[quantity][month], 0));
  return {
    thermalGeneration: total("thermalGeneration"),
    deficit: total("deficit"),
    storedEnergy: total("storedEnergy"),
  };
}
