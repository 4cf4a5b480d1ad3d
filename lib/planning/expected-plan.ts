import type { PaidPenalty, Plan } from "../plan/plan.js";
import type { Hedge } from "./hedge/result.js";

export const isHedge = (result: Plan | Hedge): result is Hedge => "scenarios" in result;

type Scenarios = Hedge["scenarios"];

/**
 * A hedge as one plan: its decision in the shared months, and the probability-weighted means after them, with the
 * mean cost. It is for reading, as means need not keep to the physics. A plan is returned as it is.
 */
export function expectedPlanOf(result: Plan | Hedge): Plan {
  if (!isHedge(result)) return result;
  const { name, horizon, status, iterations, solveSeconds, conflicts, opposingLimits, convergence, scenarios } = result;
  const mean = <Field extends keyof Scenarios[number]["plan"]>(field: Field) =>
    meanOf(
      scenarios.map(({ plan }) => plan[field]),
      scenarios,
    );
  return {
    ...scenarios[0].plan,
    ...{ name, horizon, status, iterations, solveSeconds, conflicts, opposingLimits, convergence },
    cost: result.expectedCost,
    costBreakdown: mean("costBreakdown"),
    missedLimits: [],
    penalties: meanPenalties(scenarios),
    hydroPlants: mean("hydroPlants"),
    thermalPlants: mean("thermalPlants"),
    lines: mean("lines"),
    subsystems: mean("subsystems"),
    groupLimits: mean("groupLimits"),
    case: result.case,
    origin: result.origin,
  };
}

/** Number by number, of values that have one shape. What all the scenarios agree on stays exact. */
function meanOf<Value>(values: readonly Value[], scenarios: Scenarios): Value {
  const [first] = values;
  if (values.every((value) => value === first)) return first;
  if (typeof first === "number") {
    return scenarios.reduce((sum, { probability }, index) => sum + probability * Number(values[index]), 0) as Value;
  }
  const at = (key: string | number) =>
    meanOf(
      values.map((value) => Reflect.get(value as object, key)),
      scenarios,
    );
  if (Array.isArray(first)) return first.map((_, index) => at(index)) as Value;
  return Object.fromEntries(Object.keys(first as object).map((key) => [key, at(key)])) as Value;
}

function meanPenalties(scenarios: Scenarios): PaidPenalty[] {
  const means = new Map<string, PaidPenalty>();
  for (const { probability, plan } of scenarios) {
    for (const { limit, id, cost, unavoidable } of plan.penalties ?? []) {
      const sum = means.get(`${limit} ${id}`) ?? { limit, id, cost: 0, unavoidable: 0 };
      sum.cost += probability * cost;
      sum.unavoidable += probability * unavoidable;
      means.set(`${limit} ${id}`, sum);
    }
  }
  return [...means.values()].sort((one, other) => other.cost - one.cost);
}
