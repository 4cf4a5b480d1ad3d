import type { Case } from "../../lib/case/case.js";
import { LIMITS, type Limit } from "../../lib/plan/limits.js";
import { nameOf } from "../../lib/plan/names.js";
import type { Plan, PlanStatus } from "../../lib/plan/plan.js";
import { balanceTables } from "./balance-tables.js";
import { costTable, penaltyTable } from "./cost-tables.js";
import { clipped, count, figure, joinSections, shortList, title } from "./format.js";
import { congestionTable, groupTable, levelTable, zeroPriceAdvice } from "./price-tables.js";

const VERDICTS: Record<PlanStatus, string> = {
  optimal: "Optimal",
  infeasible: "Infeasible",
  iterationLimit: "Not converged: stopped at the iteration limit",
  timeLimit: "Not converged: stopped at the time limit",
  cancelled: "Not converged: cancelled",
  stalled: "Not converged: the solver stalled",
  simulated: "Simulated: the schedule as given, not optimised",
};

export function describeCase({ name, horizon, hydroPlants, thermalPlants = [], subsystems, lines = [] }: Case) {
  const sizes = [
    count(hydroPlants.length, "hydro plant"),
    count(thermalPlants.length, "thermal plant"),
    count(subsystems.length, "subsystem"),
    count(lines.length, "line"),
  ];
  return [title({ name, horizon }), sizes.join(", ")];
}

export function verdictOf({ status, iterations, solveSeconds }: Pick<Plan, "status" | "iterations" | "solveSeconds">) {
  return `${VERDICTS[status]} after ${count(iterations, "iteration")}, ${figure(solveSeconds, 2)} s`;
}

/** The plan as lines of text, the answer first. Costs and prices are shown only where they mean something. */
export function summarise(input: Case, plan: Plan): string[] {
  const verdict = plan.adjustments ? VERDICTS[plan.status] : verdictOf(plan);
  return joinSections([describeCase(input), [verdict], ...findings(input, { ...plan, case: input })]);
}

function findings(input: Case, plan: Plan): string[][] {
  const adjustments = limitList(plan, "Departures from the schedule, largest first:", plan.adjustments ?? []);
  if (plan.status === "optimal" || plan.status === "simulated") {
    return [
      costTable(plan),
      ...balanceTables(input, plan),
      levelTable(plan),
      congestionTable(plan),
      plan.status === "optimal" ? groupTable(plan) : [],
      penaltyTable(plan),
      limitList(plan, "Soft limits missed, dearest first:", plan.missedLimits),
      adjustments,
      limitList(plan, "WARNING: hard limits broken, which the cost does not count:", plan.conflicts),
      plan.status === "optimal" ? zeroPriceAdvice(plan) : [],
    ];
  }
  if (plan.status === "infeasible") return describeConflicts(plan, "plan").toSpliced(-1, 0, adjustments);
  const { waterBalance, powerBalance } = plan.residuals;
  return [
    [
      "This plan is not fit to operate by.",
      `Its balances are off by up to ${figure(waterBalance, 3)} m³/s of water and ${figure(powerBalance, 3)} MW.`,
    ],
  ];
}

export function describeConflicts(result: Pick<Plan, "case" | "conflicts" | "opposingLimits">, document: string) {
  return [
    limitList(result, "Limits that cannot all be met, worst first:", result.conflicts, document),
    limitList(result, "Limits that stand in their way:", result.opposingLimits, document),
    ["Correct or relax these limits, or make them soft with penalties or deficit tiers."],
  ];
}

/** A message gives a group's id, which says less than its name. */
export function limitList(
  plan: Pick<Plan, "case">,
  heading: string,
  limits: readonly { limit?: Limit; id: string; message: string }[],
  document = "plan",
) {
  const messages = limits.map(({ limit, id, message }) => {
    const name = limit && LIMITS[limit].list === "groupLimits" ? nameOf(plan, "groupLimits", id) : id;
    return name === id ? message : `${message} (${clipped(name)})`;
  });
  return shortList(heading, messages, document);
}
