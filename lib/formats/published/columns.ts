import { dayReader } from "../tables/days.js";
import { numberReader } from "../tables/numbers.js";
import { type Cell, isFilled, quoted, refuse, type Sheet } from "../tables/sheet.js";
import type { DailyFigure } from "../updates/daily-figures.js";
import { wordsOf } from "../updates/vocabulary.js";

/** A header is looked for among this many rows. */
const HEADER_ROWS = 20;

/** A table whose columns are known by their headings, as `wordsOf` spells them. */
export interface Columns {
  readonly place: string;
  readonly warnings: readonly string[];
  has(heading: RegExp): boolean;
  /** @throws {InputError} unless there is exactly one such column. */
  cells(heading: RegExp, name: string): Cell[];
}

/** The table whose header has all these headings, if the file has one. */
export function findColumns(sheets: readonly Sheet[], headings: readonly RegExp[]): Columns | undefined {
  const found = sheets.flatMap((sheet) => {
    const top = sheet.rows.slice(0, HEADER_ROWS).map((row) => row.map(({ text }) => wordsOf(text.slice(0, 100))));
    const at = top.findIndex((row) => headings.every((heading) => row.some((words) => heading.test(words))));
    return at < 0 ? [] : [{ sheet, at, header: top[at] }];
  });
  if (found.length === 0) return undefined;
  const [{ sheet, at, header }, other] = found;
  if (other) refuse(other.sheet, `has the same table as the sheet ${sheet.name}; save the one to use by itself`);
  // Files that were joined end to end repeat the header.
  const isHeader = (row: Cell[]) => row.every(({ text }, column) => text === sheet.rows[at][column].text);
  const body = sheet.rows.slice(at + 1).filter((row) => !isHeader(row));
  const width = header.findLastIndex(Boolean) + 1;
  const stray = body.flatMap((row) => row.slice(width)).find(isFilled);
  if (stray) refuse(stray, `${quoted(stray)} is under no heading; a decimal comma may have split a number`);
  return {
    place: sheet.place,
    warnings: sheet.warnings ?? [],
    has: (heading) => header.some((words) => heading.test(words)),
    cells(heading, name) {
      const columns = [...header.keys()].filter((column) => heading.test(header[column]));
      if (columns.length !== 1) refuse(sheet, `has ${columns.length > 0 ? "more than one" : "no"} column ${name}`);
      return body.map((row) => row[columns[0]]);
    },
  };
}

/** The cells that make one day's figure. */
export interface DailyEntry {
  readonly id: string;
  readonly day: Cell;
  readonly value: Cell;
}

/** Each figure once, without the empty cells. `readDay` may read months instead. */
export function readDays(entries: readonly DailyEntry[], readDay = dayReader(entries.map(({ day }) => day))) {
  const filled = entries.filter(({ value }) => isFilled(value));
  const readNumber = numberReader(filled.map(({ value }) => value));
  const figures = new Map<string, DailyFigure & { cell: Cell }>();
  for (const { id, day: dayCell, value: cell } of filled) {
    const [day, value] = [readDay(dayCell), readNumber(cell)];
    const earlier = figures.get(`${day} ${id}`);
    if (earlier && earlier.value !== value)
      refuse(cell, `is a second figure for ${id} on ${day}; the first is at ${earlier.cell.place}`);
    if (cell.text.endsWith("%")) refuse(cell, `${quoted(cell)} has a percent sign, which the published file has not`);
    figures.set(`${day} ${id}`, { id, day, value, cell });
  }
  return [...figures.values()];
}
