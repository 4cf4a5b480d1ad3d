import { levelMonthsOf } from "../case/case.js";
import type { Grid } from "../physics/grid.js";
import { type Period, periodOf, periodsOf } from "../physics/periods.js";

/** One future: the grid under its inflows. A single plan has one, which is certain. */
export interface Future {
  readonly grid: Grid;
  readonly probability: number;
  /** In a hedge. */
  readonly name?: string;
}

/**
 * A stretch of the scenario tree: consecutive months that are written into a program together, since the same futures
 * share them and they have the same load levels.
 */
export interface Span {
  /** Over the whole horizon, for the first of its futures. */
  readonly grid: Grid;
  /** The span's months, whole: water is balanced in these. */
  readonly months: Period;
  /** One for each load level, or else `months` alone: power is balanced in these. */
  readonly periods: readonly Period[];
  /** The span whose last volumes this one starts from. */
  readonly previous?: Span;
  readonly futures: readonly Future[];
  readonly probability: number;
  /** Whether its futures part ways when it ends. */
  readonly isFork: boolean;
}

export const endOf = ({ months: { firstMonth, months } }: Span): number => firstMonth + months.length;

export const endsHorizon = (span: Span): boolean => endOf(span) === span.grid.months.length;

/** Whether it is the first span after a fork, or of the tree. A branch lasts until the next fork. */
export const opensBranch = ({ previous }: Span): boolean => previous?.isFork ?? true;

/** The tree of these futures, each span before those that go on from it. Futures share months until their inflows differ. */
export function spansOf(all: readonly Future[], previous?: Span): Span[] {
  const first = previous ? endOf(previous) : 0;
  const { months: horizon, case: input } = all[0].grid;
  if (first === horizon.length) return [];
  const hasLevels = first < levelMonthsOf(input);
  const latest = hasLevels ? levelMonthsOf(input) : horizon.length;
  return groupByInflows(all, first).flatMap((futures) => {
    const { grid } = futures[0];
    const isShared = (month: number): boolean => futures.every((future) => haveSameInflows(future, futures[0], month));
    let end = futures.length === 1 ? latest : first + 1;
    while (end < latest && isShared(end)) end++;
    const months = periodOf(grid, first, end);
    const span = {
      grid,
      months,
      periods: hasLevels ? periodsOf(grid, first, end) : [months],
      previous,
      futures,
      probability: futures.reduce((sum, { probability }) => sum + probability, 0),
      isFork: end < horizon.length && !isShared(end),
    };
    return [span, ...spansOf(futures, span)];
  });
}

/** How many first months all the futures share. */
export function sharedMonthsOf(futures: readonly Future[]): number {
  const { length } = futures[0].grid.months;
  let month = 0;
  while (month < length && groupByInflows(futures, month).length === 1) month++;
  return month;
}

function haveSameInflows({ grid: one }: Future, { grid: other }: Future, month: number): boolean {
  return one.hydroPlants.every(
    ({ netInflow }, plant) => netInflow[month] === other.hydroPlants[plant].netInflow[month],
  );
}

function groupByInflows(futures: readonly Future[], month: number): Future[][] {
  const groups: Future[][] = [];
  for (const future of futures) {
    const group = groups.find(([first]) => haveSameInflows(future, first, month));
    if (group) group.push(future);
    else groups.push([future]);
  }
  return groups;
}
