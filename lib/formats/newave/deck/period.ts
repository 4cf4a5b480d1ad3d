import type { DeckLine } from "./file.js";
import type { Study } from "./study.js";

/** The first and last month of a row, as positions in the study. Either may lie outside it. */
export type Period = readonly [first: number, last: number];

/** The position of the `MM YYYY` that starts at a column. */
export function dateAt(line: DeckLine, column: number, what: string, study: Study): number {
  return study.indexOf(
    line.integer(column + 3, column + 7, `${what} year`, 1900),
    line.integer(column, column + 2, `${what} month`, 1, 12),
  );
}

/** The period whose dates start at two columns. A blank end is open, and so is a blank start where that is allowed. */
export function periodAt(line: DeckLine, [from, to]: [number, number], study: Study, mayStartBlank = false): Period {
  const isBlank = (column: number) => line.text(column, column + 7) === "";
  const first = mayStartBlank && isBlank(from) ? -Infinity : dateAt(line, from, "the first", study);
  return checkedPeriod(line, first, isBlank(to) ? Infinity : dateAt(line, to, "the last", study));
}

export function checkedPeriod(line: DeckLine, first: number, last: number): Period {
  if (last < first) throw line.error("the period ends before it starts");
  return [first, last];
}

export function fillPeriod(series: number[], value: number, [first, last]: Period): void {
  series.fill(value, Math.max(first, 0), Math.max(last + 1, 0));
}
