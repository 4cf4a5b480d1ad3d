import { InputError, type InputProblem } from "../../case/input-error.js";
import { areDaily, dayReader } from "../tables/days.js";
import { monthReader } from "../tables/months.js";
import { finder, matcher } from "../tables/names.js";
import { numberReader } from "../tables/numbers.js";
import { type Cell, isFilled, type NamedBytes, quoted, refuse } from "../tables/sheet.js";
import { findTable, type Table } from "./header.js";
import { type Entry, entriesOf, type Labels } from "./layouts.js";
import type { Update } from "./updates.js";
import { type Topic, wordsOf } from "./vocabulary.js";

const MOST_PROBLEMS = 20;

export interface TableFigure {
  readonly id: string;
  readonly month?: string;
  readonly value: number;
  readonly cell: Cell;
  /** Words that may tell its unit or kind, nearest first. */
  readonly captions: readonly string[];
  readonly labels?: Labels;
}

/** Every figure of a table, each once, or all that is wrong with them. */
export async function readFigures(file: NamedBytes, topic: Topic): Promise<Update<TableFigure>> {
  return figuresOf([await findTable(file, topic)], topic)[0];
}

/**
 * The figures of each part of one file. The notation of numbers and months is inferred from all parts together.
 * With `takesDays`, a daily table's figures have their days, as YYYY-MM-DD, in place of months.
 */
export function figuresOf(tables: readonly Table[], topic: Topic, { takesDays = false } = {}): Update<TableFigure>[] {
  const parts = tables.map((table) => {
    const { entries, skipped } = entriesOf(table, topic);
    const filled = entries.filter(({ value }) => isFilled(value));
    if (filled.length === 0) refuse(table, "has no figures");
    if (filled.length < entries.length) skipped.push(`empty cells (${entries.length - filled.length})`);
    return { table, filled, skipped };
  });
  const entries = parts.flatMap(({ filled }) => filled);
  const readers = {
    readNumber: numberReader(entries.map(({ value }) => value)),
    readMonth: (takesDays && isDaily(entries) ? dayReader : monthReader)(entries.flatMap(({ month }) => month ?? [])),
    readSubject: subjectReader(topic),
  };
  return parts.map(({ table, filled, skipped }) => ({
    source: table.place,
    figures: readEntries(table, filled, readers),
    skipped,
    ...(table.warnings && { warnings: table.warnings }),
  }));
}

function isDaily(entries: readonly Entry[]): boolean {
  const dates = new Map<string, Cell[]>();
  for (const { subject, month } of entries) {
    const key = JSON.stringify(subject.map(({ text }) => text));
    if (!dates.has(key)) dates.set(key, []);
    if (month) dates.get(key)?.push(month);
  }
  return areDaily([...dates.values()]);
}

interface Readers {
  readNumber(cell: Cell): number;
  readMonth(cell: Cell): string;
  readSubject(cells: Cell[]): string;
}

function readEntries(table: Table, filled: Entry[], { readNumber, readMonth, readSubject }: Readers): TableFigure[] {
  const figures = new Map<string, TableFigure>();
  const problems = new Map<string, InputProblem>();
  for (const { subject, month: monthCell, value: cell, label, labels } of filled) {
    try {
      const [id, month, value] = [readSubject(subject), monthCell && readMonth(monthCell), readNumber(cell)];
      const earlier = figures.get(`${month} ${id}`);
      if (earlier && earlier.value !== value) {
        refuse(
          cell,
          `is a second figure for ${id}${month ? ` in ${month}` : ""}; the first is at ${earlier.cell.place}`,
        );
      }
      figures.set(`${month} ${id}`, { id, month, value, cell, labels, captions: [wordsOf(label), ...table.captions] });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [problem] = error.problems;
      if (!problems.has(problem.cause)) problems.set(problem.cause, problem);
      if (problems.size === MOST_PROBLEMS) break;
    }
  }
  if (problems.size > 0) throw new InputError([...problems.values()]);
  return [...figures.values()];
}

/** Where a row gives both code and name, one may be unknown or shared, but they may not disagree. */
function subjectReader({ subjects, noun }: Topic): (cells: Cell[]) => string {
  const [match, find] = [matcher(subjects), finder(subjects, noun)];
  return (cells) => {
    const known = cells.filter(({ text }) => match(text).length > 0);
    if (known.length === 0) return find(cells.findLast(isFilled) ?? cells[0]).id;
    const agreed = match(known[0].text).filter((subject) => known.every(({ text }) => match(text).includes(subject)));
    if (agreed.length === 0) refuse(known[0], `${known.map(quoted).join(" and ")} are not the same ${noun}`);
    return (agreed.length === 1 ? agreed[0] : find(known[0])).id;
  };
}
