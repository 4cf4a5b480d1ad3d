import type { Grid } from "../physics/grid.js";
import { LIMITS, type Place } from "./limits.js";
import type { LimitMiss, Plan } from "./plan.js";

export const figure = (amount: number): string =>
  String(amount >= 100 ? Math.round(amount) : Number(amount.toPrecision(3)));

export function describeMiss({ months }: Grid, { limit, id, month }: Place, amount: number): LimitMiss {
  const { name, side, unit, missed = side > 0 ? "short by" : "exceeded by" } = LIMITS[limit];
  const { label } = months[month];
  return {
    limit,
    id,
    month: label,
    amount,
    unit,
    message: `${id}, ${label}: ${name} ${missed} ${figure(amount)} ${unit}`,
  };
}

export function describeBinding({ months }: Grid, { limit, id, month }: Place): Plan["opposingLimits"][number] {
  const { label } = months[month];
  return { limit, id, month: label, message: `${id}, ${label}: held at the ${LIMITS[limit].name}` };
}
