import type { DeckLine } from "../deck/file.js";
import type { Study } from "../deck/study.js";

/** Rows by the number that each starts with, which must not repeat. */
export function byCode(lines: Iterable<DeckLine>, codeEnd: number, what: string): Map<number, DeckLine> {
  const rows = new Map<number, DeckLine>();
  for (const line of lines) {
    const code = line.integer(1, codeEnd, what, 1);
    const earlier = rows.get(code);
    if (earlier) throw line.error(`${what} ${code} is already on line ${earlier.lineNumber}`);
    rows.set(code, line);
  }
  return rows;
}

/** Sets a value over the months `MM YYYY` to `MM YYYY` that start at two columns. A blank end is the study's. */
export function fillPeriod(series: number[], value: number, line: DeckLine, columns: [number, number], study: Study) {
  const dateAt = (column: number, what: string) =>
    study.indexOf(
      line.integer(column + 3, column + 7, `the ${what} year`, 1900),
      line.integer(column, column + 2, `the ${what} month`, 1, 12),
    );
  const [from, to] = columns;
  const first = dateAt(from, "first");
  const last = line.text(to, to + 7) === "" ? Infinity : dateAt(to, "last");
  if (last < first) throw line.error("the period ends before it starts");
  series.fill(value, Math.max(first, 0), Math.max(last + 1, 0));
}
