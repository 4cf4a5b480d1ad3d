import { monthIndex, monthLabel } from "../case/calendar.js";
import type { Plan } from "../plan/plan.js";

/** The series that are compared, with their units. */
const SERIES = {
  subsystems: { marginalCost: "R$/MWh", deficit: "MW", storedEnergy: "MW-month" },
  thermalPlants: { generation: "MW" },
  hydroPlants: { generation: "MW", volume: "hm³", spilled: "m³/s" },
  lines: { flow: "MW" },
} as const;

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
  readonly month: string;
  readonly before: number;
  readonly after: number;
  readonly unit: string;
}

export interface Comparison {
  /** R$, each over its own horizon. */
  readonly costBefore: number;
  readonly costAfter: number;
  /** Only then can the costs be compared. */
  readonly sameHorizon: boolean;
  /** The months that both plans cover, if any. */
  readonly shared?: Plan["horizon"];
  /** Largest first, as a share of the largest figure in the same unit. */
  readonly moves: Move[];
}

/** What moved from one plan to another, in the months and at the plants, lines and subsystems that both have. */
export function comparePlans(before: Plan, after: Plan): Comparison {
  const [one, other] = [before.horizon, after.horizon];
  const [, start] = [one.start, other.start].sort();
  const months = Math.min(...[one, other].map((span) => monthIndex(span.start) + span.months)) - monthIndex(start);
  const shared = months > 0 ? { start, months } : undefined;
  return {
    costBefore: before.cost,
    costAfter: after.cost,
    sameHorizon: one.start === other.start && one.months === other.months,
    shared,
    moves: shared ? movesIn(shared, before, after) : [],
  };
}

/** The ids of the plants, lines and subsystems that `plan` has and `other` lacks, which no move can show. */
export function unmatched(plan: Plan, other: Plan): string[] {
  return (Object.keys(SERIES) as List[]).flatMap((list) => {
    const known = new Set(other[list].map(({ id }) => id));
    return plan[list].map(({ id }) => id).filter((id) => !known.has(id));
  });
}

function movesIn(shared: Plan["horizon"], earlier: Plan, later: Plan): Move[] {
  const havePrices = earlier.status === "optimal" && later.status === "optimal";
  const moves: Move[] = [];
  const largest: Record<string, number> = {};
  for (const list of Object.keys(SERIES) as List[]) {
    for (const [quantity, unit] of Object.entries(SERIES[list])) {
      if (quantity === "marginalCost" && !havePrices) continue;
      const earlierSeries = seriesOf(earlier, list, quantity, shared);
      for (const [id, after] of seriesOf(later, list, quantity, shared)) {
        const before = earlierSeries.get(id);
        if (!before) continue;
        largest[unit] = Math.max(largest[unit] ?? LEAST_SCALE, ...before.map(Math.abs), ...after.map(Math.abs));
        const sizes = after.map((value, month) => Math.abs(value - before[month]));
        const peak = sizes.indexOf(Math.max(...sizes));
        const month = monthLabel(shared.start, peak);
        if (sizes[peak] >= LEAST_MOVE)
          moves.push({ list, id, quantity, month, before: before[peak], after: after[peak], unit });
      }
    }
  }
  const share = ({ before, after, unit }: Move) => Math.abs(after - before) / largest[unit];
  return moves.sort((one, other) => share(other) - share(one));
}

/** One quantity of each element of a list, by id, over some of the plan's months. */
export function seriesOf(
  plan: Plan,
  list: List,
  quantity: string,
  { start, months }: Plan["horizon"],
): Map<string, number[]> {
  const offset = monthIndex(start) - monthIndex(plan.horizon.start);
  return new Map(
    plan[list].map((element) => [element.id, Reflect.get(element, quantity).slice(offset, offset + months)]),
  );
}
