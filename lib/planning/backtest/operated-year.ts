import { calendarOf } from "../../case/calendar.js";
import type { Case } from "../../case/case.js";
import type { Plan } from "../../plan/plan.js";
import { rounded, subsystemFigures } from "../study/study.js";
import type { Turn } from "./loop.js";
import type { FailedYear, OperatedYear } from "./result.js";
import { YearlyCharges } from "./yearly-charges.js";

export type Stop = Omit<FailedYear, "year">;

/** What a loop's turns came to, or why they ended early. */
export function operatedYear(input: Case, turns: readonly Turn[]): OperatedYear | Stop {
  const { plan, outcome } = turns[turns.length - 1];
  if (outcome === undefined) return stopAt(`the plan made in ${plan.horizon.start}`, plan);
  if (outcome.status !== "simulated") return stopAt(`the simulation of ${outcome.horizon.start}`, outcome);

  const plans = turns.map((turn) => turn.plan);
  const outcomes = turns.flatMap((turn) => turn.outcome ?? []);
  return {
    ...withTotal(costOfMonths(input, outcomes)),
    hardLimitsMissed: outcomes.filter(({ conflicts }) => conflicts.length > 0).map(({ horizon }) => horizon.start),
    subsystems: monthlyFigures(input, plans, outcomes),
  };
}

export function withTotal(costBreakdown: Plan["costBreakdown"]): Pick<Plan, "cost" | "costBreakdown"> {
  return { cost: Object.values(costBreakdown).reduce((sum, part) => sum + part), costBreakdown };
}

export function stopAt(step: string, { status, conflicts }: Plan): Stop {
  const cause = conflicts.length > 0 ? `: ${conflicts[0].message}` : "";
  return { status: status as Stop["status"], reason: `stopped at ${step}${cause}` };
}

/** R$, discounted to the first month. */
function costOfMonths(input: Case, outcomes: readonly Plan[]): Plan["costBreakdown"] {
  const calendar = calendarOf(input);
  // The last month has every part, as it alone has the future cost.
  const parts = { ...outcomes[outcomes.length - 1].costBreakdown };
  for (const part of Object.keys(parts) as (keyof typeof parts)[]) {
    const costs = outcomes.map(({ costBreakdown }, month) => calendar[month].discount * (costBreakdown[part] ?? 0));
    parts[part] = costs.reduce((sum, cost) => sum + cost);
  }
  const charges = new YearlyCharges(input);
  for (const [month, outcome] of outcomes.entries()) charges.record(month, outcome);
  if (parts.groupLimits !== undefined) parts.groupLimits += charges.cost;
  return parts;
}

function monthlyFigures(input: Case, plans: Plan[], outcomes: Plan[]): OperatedYear["subsystems"] {
  const realised = outcomes.map((outcome) => subsystemFigures(input, outcome));
  return input.subsystems.map(({ id }, subsystem) => {
    const planned = (figure: "marginalCost" | "storedEnergy") =>
      rounded(plans.map(({ subsystems }) => subsystems[subsystem][figure][0]));
    const simulated = (figure: "storedEnergy" | "hydroGeneration" | "thermalGeneration" | "deficit") =>
      realised.map((subsystems) => subsystems[subsystem][figure][0]);
    return {
      id,
      marginalCost: planned("marginalCost"),
      storedEnergy: simulated("storedEnergy"),
      plannedStoredEnergy: planned("storedEnergy"),
      hydroGeneration: simulated("hydroGeneration"),
      thermalGeneration: simulated("thermalGeneration"),
      deficit: simulated("deficit"),
    };
  });
}
