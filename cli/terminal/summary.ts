import type { Case } from "../../lib/case/case.js";
import { PENALTIES, PENALTY_NAMES } from "../../lib/plan/limits.js";
import type { Plan, PlanStatus } from "../../lib/plan/plan.js";
import { balanceTables, congestionTable } from "./balance-tables.js";
import { count, figure, joinSections, shortList, table, title } from "./format.js";

const VERDICTS: Record<PlanStatus, string> = {
  optimal: "Optimal",
  infeasible: "Infeasible",
  iterationLimit: "Not converged: stopped at the iteration limit",
  timeLimit: "Not converged: stopped at the time limit",
  cancelled: "Not converged: cancelled",
  stalled: "Not converged: the solver stalled",
  simulated: "Simulated: the schedule as given, not optimised",
};

const COST_NAMES = {
  thermal: "thermal generation",
  deficit: "deficit",
  ...Object.fromEntries(PENALTY_NAMES.map((penalty) => [penalty, `penalty on ${PENALTIES[penalty].name}`])),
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

/** The plan as lines of text, the answer first. Costs and prices are shown only where they mean something. */
export function summarise(input: Case, plan: Plan): string[] {
  const effort = ` after ${count(plan.iterations, "iteration")}, ${figure(plan.solveSeconds, 2)} s`;
  const verdict = VERDICTS[plan.status] + (plan.adjustments ? "" : effort);
  return joinSections([describeCase(input), [verdict], ...findings(input, plan)]);
}

function findings(input: Case, plan: Plan): string[][] {
  const adjustments = limitList("Departures from the schedule, largest first:", plan.adjustments ?? []);
  if (plan.status === "optimal" || plan.status === "simulated") {
    return [
      costTable(plan),
      ...balanceTables(input, plan),
      congestionTable(plan),
      limitList("Soft limits missed, dearest first:", plan.missedLimits),
      adjustments,
      limitList("WARNING: hard limits broken, which the cost does not count:", plan.conflicts),
    ];
  }
  if (plan.status === "infeasible") {
    return [
      limitList("Limits that cannot all be met, worst first:", plan.conflicts),
      limitList("Limits that stand in their way:", plan.opposingLimits),
      adjustments,
      ["Correct or relax these limits, or make them soft with penalties or deficit tiers."],
    ];
  }
  const { waterBalance, powerBalance } = plan.residuals;
  return [
    [
      "This plan is not fit to operate by.",
      `Its balances are off by up to ${figure(waterBalance, 3)} m³/s of water and ${figure(powerBalance, 3)} MW.`,
    ],
  ];
}

function costTable({ cost, costBreakdown }: Plan): string[] {
  const parts = Object.entries(COST_NAMES)
    .map(([part, name]) => [`  ${name}`, figure(costBreakdown[part as keyof typeof COST_NAMES])])
    .filter(([, amount]) => amount !== "0");
  return table([["Cost, R$", figure(cost)], ...parts]);
}

function limitList(heading: string, limits: readonly { message: string }[]): string[] {
  const messages = limits.map(({ message }) => message);
  return shortList(heading, messages, "plan");
}
