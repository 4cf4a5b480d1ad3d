import { InputError, type InputProblem } from "../../case/input-error.js";
import { areDaily, dayReader } from "../tables/days.js";
import { monthReader } from "../tables/months.js";
import { numberReader } from "../tables/numbers.js";
import { type Cell, isFilled, type NamedBytes, refuse } from "../tables/sheet.js";
import { findTable, type Table } from "./header.js";
import { type Entry, entriesOf, type Labels } from "./layouts.js";
import { postCells, type SubjectReader, subjectReader } from "./subjects.js";
import type { Update } from "./updates.js";
import { type Topic, wordsOf } from "./vocabulary.js";

const MOST_PROBLEMS = 20;

export interface TableFigure {
  readonly id: string;
  readonly month?: string;
  readonly value: number;
  readonly cell: Cell;
  readonly isByPost?: boolean;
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
    readSubject: subjectReader(
      topic,
      tables,
      entries.map(({ subject }) => subject),
    ),
  };
  return parts.map(({ table, filled, skipped }) => {
    const { figures, strangers } = readEntries(table, filled, readers);
    if (figures.length === 0) refuse(table, `has no post of a ${topic.noun} of the case`);
    if (strangers.size > 0) skipped.push(`posts of no plant of the case (${[...strangers].slice(0, 10).join(", ")})`);
    const isByPost = postCells(table).length > 0;
    return {
      source: table.place,
      figures: isByPost ? figures.map((figure) => ({ ...figure, isByPost })) : figures,
      skipped,
      ...(table.warnings && { warnings: table.warnings }),
    };
  });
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
  readSubject: SubjectReader;
}

function readEntries(table: Table, filled: Entry[], { readNumber, readMonth, readSubject }: Readers) {
  const strangers = new Set<string>();
  const figures = new Map<string, TableFigure>();
  const problems = new Map<string, InputProblem>();
  for (const { subject, month: monthCell, value: cell, label, labels } of filled) {
    try {
      const id = readSubject(subject);
      if (id === undefined) {
        strangers.add(subject[0].text);
        continue;
      }
      const [month, value] = [monthCell && readMonth(monthCell), readNumber(cell)];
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
  return { figures: [...figures.values()], strangers };
}
