import type { Limit, Place } from "../model/constraints/limit-writer.js";
import type { Grid } from "../physics/grid.js";
import type { LimitMiss, Plan } from "./plan.js";

const WORDS: Record<Limit, { name: string; missed: string; unit: LimitMiss["unit"] }> = {
  finalVolume: { name: "final volume", missed: "short by", unit: "hm³" },
  minOutflow: { name: "minimum outflow", missed: "short by", unit: "m³/s" },
  water: { name: "water for withdrawals and losses", missed: "short by", unit: "m³/s" },
  demand: { name: "supply", missed: "short of demand by", unit: "MW" },
  surplus: { name: "supply", missed: "above demand by", unit: "MW" },
  minVolume: { name: "minimum volume", missed: "short by", unit: "hm³" },
  maxVolume: { name: "maximum volume", missed: "exceeded by", unit: "hm³" },
  minTurbined: { name: "minimum turbined flow", missed: "short by", unit: "m³/s" },
  maxTurbined: { name: "maximum turbined flow", missed: "exceeded by", unit: "m³/s" },
  maxSpilled: { name: "maximum spill", missed: "exceeded by", unit: "m³/s" },
  maxGeneration: { name: "maximum generation", missed: "exceeded by", unit: "MW" },
  turbineLimit: { name: "head that the turbines need", missed: "short by", unit: "m" },
  minFlow: { name: "minimum flow", missed: "short by", unit: "MW" },
  maxFlow: { name: "maximum flow", missed: "exceeded by", unit: "MW" },
};

export const figure = (amount: number): string =>
  String(amount >= 100 ? Math.round(amount) : Number(amount.toPrecision(3)));

export function describeMiss({ months }: Grid, { limit, id, month }: Place, amount: number): LimitMiss {
  const { name, missed, unit } = WORDS[limit];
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
  return { limit, id, month: label, message: `${id}, ${label}: held at the ${WORDS[limit].name}` };
}
