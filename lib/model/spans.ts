import { levelMonthsOf } from "../case/case.js";
import type { Grid } from "../physics/grid.js";
import { type Period, periodOf, periodsOf } from "../physics/periods.js";

/** Consecutive months that are written into a program together, since they have the same load levels. */
export interface Span {
  /** Over the whole horizon. */
  readonly grid: Grid;
  /** The span's months, whole: water is balanced in these. */
  readonly months: Period;
  /** One for each load level, or else `months` alone: power is balanced in these. */
  readonly periods: readonly Period[];
  /** The span whose last volumes this one starts from. */
  readonly previous?: Span;
}

export const endOf = ({ months: { firstMonth, months } }: Span): number => firstMonth + months.length;

export const endsHorizon = (span: Span): boolean => endOf(span) === span.grid.months.length;

/** The months that have load levels, and then those that have none. */
export function spansOf(grid: Grid): Span[] {
  const spans: Span[] = [];
  let first = 0;
  for (const end of [levelMonthsOf(grid.case), grid.months.length]) {
    if (end === first) continue;
    const months = periodOf(grid, first, end);
    const periods = first < levelMonthsOf(grid.case) ? periodsOf(grid, first, end) : [months];
    spans.push({ grid, months, periods, previous: spans.at(-1) });
    first = end;
  }
  return spans;
}
