import { monthIndex, monthLabel } from "../case/calendar.js";
import { groupUnitsOf } from "../plan/group-series.js";
import { levelsOf } from "../plan/names.js";
import type { Plan } from "../plan/plan.js";
import { caveatsOf } from "./caveats.js";
import { expectedPlanOf } from "./expected-plan.js";
import type { Hedge } from "./hedge/result.js";
import { inDirectionsOf } from "./matching.js";

/** The series that are compared, with their units. Each group limit has units of its own. */
const SERIES = {
  subsystems: { marginalCost: "R$/MWh", deficit: "MW", storedEnergy: "MW-month" },
  thermalPlants: { generation: "MW" },
  hydroPlants: { generation: "MW", volume: "hm³", spilled: "m³/s" },
  lines: { flow: "MW" },
  groupLimits: { value: undefined, price: undefined },
} as const;
const PRICES = ["marginalCost", "price"];
const COMPARED_BY_LEVEL = ["marginalCost", "value", "price"];

/** In any of those units, less than this is the solver's rounding. */
const LEAST_MOVE = 0.01;
/** Where every price is near zero, a move of cents must not come first. */
const LEAST_SCALE = 1;

type List = keyof typeof SERIES;

/** The month in which one series moved most. */
export interface Move {
  readonly list: List;
  readonly id: string;
  readonly quantity: string;
  /** The load level, unless the series is of monthly means. */
  readonly level?: string;
  readonly month: string;
  readonly before: number;
  readonly after: number;
  readonly unit: string;
}

export interface Comparison {
  /** R$, each over its own horizon. A hedge's is its `cost`, which weighs risk. */
  readonly costBefore: number;
  readonly costAfter: number;
  /** Only then can the costs be compared. */
  readonly sameHorizon: boolean;
  /** The months that both plans cover, if any. */
  readonly shared?: Plan["horizon"];
  /** Largest first, as a share of the largest figure in the same unit. */
  readonly moves: Move[];
  /** What else makes the plans unlike, such as their discount rates. They call the first A and the second B. */
  readonly warnings: string[];
}

/**
 * What moved from one plan to another, in the months and at the elements that both have. `byLevel` adds the moves of
 * marginal costs and group limits in each load level that both have. A hedge stands for its decision in the shared
 * months, and for the probability-weighted means after them.
 */
export function comparePlans(before: Plan | Hedge, after: Plan | Hedge, { byLevel = false } = {}): Comparison {
  const [one, other] = [before.horizon, after.horizon];
  const [, start] = [one.start, other.start].sort();
  const months = Math.min(...[one, other].map((span) => monthIndex(span.start) + span.months)) - monthIndex(start);
  const shared = months > 0 ? { start, months } : undefined;
  const [earlier, later] = [expectedPlanOf(before), expectedPlanOf(after)];
  return {
    costBefore: before.cost,
    costAfter: after.cost,
    sameHorizon: one.start === other.start && one.months === other.months,
    shared,
    moves: shared ? movesIn(shared, earlier, inDirectionsOf(earlier, later), byLevel ? levelsOf(later).ids : []) : [],
    warnings: caveatsOf(before, after).map(({ words }) => words[0]),
  };
}

/** The ids of the elements and load levels that `plan` has and `other` lacks, which no move can show. */
export function unmatched(plan: Plan, other: Plan): string[] {
  const idsOf = (each: Plan) => [
    levelsOf(each).ids,
    ...(Object.keys(SERIES) as List[]).map((list) => (each[list] ?? []).map(({ id }) => id)),
  ];
  const known = idsOf(other).map((ids) => new Set(ids));
  return idsOf(plan).flatMap((ids, list) => ids.filter((id) => !known[list].has(id)));
}

function movesIn(shared: Plan["horizon"], earlier: Plan, later: Plan, levels: string[]): Move[] {
  const havePrices = earlier.status === "optimal" && later.status === "optimal";
  const groups = new Map((later.case ?? earlier.case)?.groupLimits?.map((group) => [group.id, group]));
  const moves: Move[] = [];
  const largest: Record<string, number> = {};
  for (const { fixedUnit, ...series } of comparedSeries(levels)) {
    if (PRICES.includes(series.quantity) && !havePrices) continue;
    const earlierSeries = seriesOf(earlier, series, shared);
    for (const [id, after] of seriesOf(later, series, shared)) {
      const before = earlierSeries.get(id) ?? [];
      // One plan may have levels in more months than the other.
      const sizes = after.slice(0, before.length).map((value, month) => Math.abs(value - before[month]));
      if (sizes.length === 0) continue;
      const unit = fixedUnit ?? groupUnitsOf(groups.get(id))[series.quantity === "price" ? "priceUnit" : "unit"];
      largest[unit] = Math.max(largest[unit] ?? LEAST_SCALE, ...before.map(Math.abs), ...after.map(Math.abs));
      const peak = sizes.indexOf(Math.max(...sizes));
      const month = monthLabel(shared.start, peak);
      if (sizes[peak] >= LEAST_MOVE)
        moves.push({ ...series, id, month, before: before[peak], after: after[peak], unit });
    }
  }
  const share = ({ before, after, unit }: Move) => Math.abs(after - before) / largest[unit];
  return moves.sort((one, other) => share(other) - share(one));
}

function comparedSeries(levels: string[]): (SeriesName & { fixedUnit: string | undefined })[] {
  return (Object.keys(SERIES) as List[]).flatMap((list) =>
    Object.entries(SERIES[list]).flatMap(([quantity, fixedUnit]) => [
      { list, quantity, fixedUnit },
      ...(COMPARED_BY_LEVEL.includes(quantity) ? levels : []).map((level) => ({ list, quantity, level, fixedUnit })),
    ]),
  );
}

type SeriesName = Pick<Move, "list" | "quantity" | "level">;

/** One quantity of each element of a list, by id, over some of the plan's months. A level's may end early. */
export function seriesOf(
  plan: Plan,
  { list, quantity, level }: SeriesName,
  { start, months }: Plan["horizon"],
): Map<string, number[]> {
  const offset = monthIndex(start) - monthIndex(plan.horizon.start);
  return new Map(
    (plan[list] ?? []).map((element) => {
      const figures = level === undefined ? element : element.byLevel?.[level];
      const values: number[] = (figures && Reflect.get(figures, quantity)) ?? [];
      return [element.id, values.slice(offset, offset + months)];
    }),
  );
}
