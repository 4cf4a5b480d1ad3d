import { type GroupLimit, isOnVolumes, unitOf } from "../case/group-limit.js";
import type { Plan } from "./plan.js";

/** A group limit's sum beside its bounds. A bound is null in a month without one, and in a plan without its case. */
export interface GroupPeriod {
  readonly level?: string;
  readonly firstMonth: number;
  readonly value: number[];
  readonly price: number[];
  readonly min: (number | null)[];
  readonly max: (number | null)[];
}

export interface GroupSeries {
  readonly id: string;
  readonly name?: string;
  /** Empty in a plan without its case. */
  readonly unit: string;
  readonly priceUnit: string;
  /** Absent for a hard limit. */
  readonly penalty?: number;
  /** Where the limit holds: in each load level of the first months, and then in the months after. */
  readonly periods: GroupPeriod[];
  /** The months in which it has a price in some level, and its highest price. */
  readonly bindingMonths: number;
  readonly highestPrice: number;
}

/** R$ below which a price is the solver's rounding. */
export const LEAST_PRICE = 0.01;

export function groupUnitsOf(group: GroupLimit | undefined): { unit: string; priceUnit: string } {
  if (!group) return { unit: "", priceUnit: "R$" };
  const unit = unitOf(group);
  if (isOnVolumes(group)) return { unit, priceUnit: `R$/${unit}` };
  return { unit, priceUnit: unit === "MW" ? "R$/MWh" : `R$/(${unit})/h` };
}

/** Each group limit of a plan, in the plan's order, with what its case says of it. */
export function groupSeriesOf({ groupLimits = [], horizon, case: input }: Plan): GroupSeries[] {
  const given = new Map(input?.groupLimits?.map((group) => [group.id, group]));
  return groupLimits.map(({ id, value, price, byLevel = {} }) => {
    const group = given.get(id);
    const period = (figures: Pick<GroupPeriod, "value" | "price">, firstMonth: number, level?: string) => {
      const bound = (side: "min" | "max") => {
        const inLevel = level === undefined ? undefined : group?.byLevel?.[level]?.[side];
        const bounds = [inLevel === undefined ? group?.[side] : inLevel].flat();
        return figures.value.map((_, month) => bounds[bounds.length === 1 ? 0 : firstMonth + month] ?? null);
      };
      return { level, firstMonth, ...figures, min: bound("min"), max: bound("max") };
    };
    const periods = Object.entries(byLevel).map(([level, figures]) => period(figures, 0, level));
    const split = periods[0]?.value.length ?? 0;
    if (split < horizon.months) periods.push(period({ value: value.slice(split), price: price.slice(split) }, split));
    const binding = periods.flatMap(({ firstMonth, price }) =>
      price.flatMap((each, month) => (each >= LEAST_PRICE ? [firstMonth + month] : [])),
    );
    return {
      id,
      name: group?.name,
      ...groupUnitsOf(group),
      penalty: group?.penalty,
      periods,
      bindingMonths: new Set(binding).size,
      highestPrice: Math.max(0, ...periods.flatMap(({ price }) => price)),
    };
  });
}
