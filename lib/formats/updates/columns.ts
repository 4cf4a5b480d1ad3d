import { headsNotes, isBareSum, isTotal } from "../tables/margins.js";
import { looksLikeMonth } from "../tables/months.js";
import { fold } from "../tables/names.js";
import { looksLikeNumber } from "../tables/numbers.js";
import { type Cell, isFilled, quoted, refuse } from "../tables/sheet.js";
import { isUnit, UNIT_HEADING, unitsIn } from "../tables/units.js";
import type { Table } from "./header.js";
import { MONTH_HEADING, TOTAL, type Topic, VALUE_HEADING, wordsOf, YEAR_HEADING } from "./vocabulary.js";

/** What each column of a table holds. */
export interface Columns {
  /** Of plants or subsystems; none where they go across. */
  readonly names: number[];
  readonly month?: number;
  readonly year?: number;
  readonly units: number[];
  readonly values: number[];
  readonly hasMonthsAcross: boolean;
}

export function columnsOf(table: Table, topic: Topic, isSubject: (cell: Cell) => boolean): Columns {
  const { header, body } = table;
  const cellsOf = (column: number) => body.map((row) => row[column]).filter(isFilled);
  const namesSubject = (column: number) => isSubject(splitHeading(header[column], isSubject).subject);
  // "Obs" over figures may stand for "observed".
  const isNotes = (column: number) =>
    headsNotes(header[column]) &&
    !namesSubject(column) &&
    !(/\bobs\b/.test(fold(header[column].text)) && cellsOf(column).some(looksLikeNumber));
  const isProse = (column: number) =>
    !namesSubject(column) && cellsOf(column).length > 0 && cellsOf(column).every(({ text }) => /^\W*\p{L}/u.test(text));
  const columns = [...header.keys()].filter((column) => !isNotes(column));
  const headed = (heading: RegExp) => columns.filter((column) => heading.test(wordsOf(header[column].text)));
  const holding = (test: (cell: Cell) => boolean) =>
    columns.filter((column) => body.some((row) => !looksLikeNumber(row[column]) && test(row[column])));
  // A frame's index has no heading. It holds codes or months such as 202502, unless it only counts the rows.
  const index = (test: (cell: Cell) => boolean) => {
    const cells = isFilled(header[0]) ? [] : cellsOf(0);
    const countsRows = [0, 1].some((first) => cells.every(({ text }, row) => text === String(first + row)));
    return !countsRows && cells.some(test) ? [0] : [];
  };

  const hasMonthsAcross = columns.some((column) => looksLikeMonth(header[column]));
  const [month] = hasMonthsAcross
    ? []
    : orElse(headed(MONTH_HEADING), () => orElse(holding(looksLikeMonth), () => index(looksLikeMonth)));
  const [year] = headed(YEAR_HEADING);
  const hasSubjectsAcross = columns.some((column) => !looksLikeMonth(header[column]) && namesSubject(column));
  const names = orElse(headed(topic.subjectHeading), () =>
    orElse(holding(isSubject).slice(0, 1), () => (hasSubjectsAcross || month === 0 ? [] : index(isSubject))),
  );
  const rest = columns.filter((column) => ![...names, month, year].includes(column));
  const holdsUnits = (column: number) =>
    cellsOf(column).length > 0 && cellsOf(column).every(({ text }) => isUnit(text));
  const units = rest.filter((column) => UNIT_HEADING.test(fold(header[column].text)) || holdsUnits(column));
  const others = rest.filter((column) => !units.includes(column) && isFilled(header[column]));
  if (names.length === 0 && !others.some(namesSubject)) {
    refuse(table, `has no column of ${topic.noun}s: head one "${topic.noun}", and fill it with ids, codes or names`);
  }
  if (topic.isMonthly && month === undefined && !hasMonthsAcross) {
    refuse(
      header[others[0] ?? 0],
      'is not a month such as 2025-02, 02/2025 or fev/25, and no column is headed "month"',
    );
  }

  const keys = { names, month, year, units, hasMonthsAcross };
  if (names.length > 0 && !hasMonthsAcross) {
    const figures = others.filter((column) => !TOTAL.test(fold(header[column].text)) && !isBareSum(header[column]));
    return { ...keys, values: [valueColumn(table, figures, topic, isProse)] };
  }
  const figures = others.filter((column) => namesSubject(column) || !isTotal(header[column]));
  const isIdleUnit = (column: number) =>
    cellsOf(column).length === 0 && unitsIn(header[column].text, "name").length > 0;
  const values =
    names.length > 0
      ? monthColumns(
          header,
          figures.filter((column) => !isIdleUnit(column)),
        )
      : figures.filter((column) => !isProse(column));
  const wanted = values.filter((column) => topic.quantity.test(wordsOf(header[column].above ?? "")));
  return { ...keys, values: wanted.length > 0 && values.every((column) => header[column].above) ? wanted : values };
}

/** A heading such as "Furnas (m³/s)", as the plant and what is said of its figures. */
export function splitHeading(heading: Cell, isSubject: (cell: Cell) => boolean): { subject: Cell; remark: string } {
  const [remark = ""] = /[([][^()[\]]*[)\]]$|%$/.exec(heading.text) ?? [];
  const isPartOfName = !/[\p{L}%]/u.test(remark) || (isSubject(heading) && !isUnit(remark));
  if (isPartOfName) return { subject: heading, remark: "" };
  const text = heading.text.slice(0, -remark.length).trim();
  return { subject: { value: text, text, place: heading.place }, remark };
}

/** A heading with a digit, after the first month, is a month misspelt: to skip it would lose its figures. */
function monthColumns(header: Cell[], columns: number[]): number[] {
  const first = header.findIndex(looksLikeMonth);
  const isMonth = (column: number) =>
    looksLikeMonth(header[column]) || (column > first ? /\d/ : /\d\d/).test(header[column].text);
  return columns.filter(isMonth);
}

function valueColumn(
  { header, place }: Table,
  columns: number[],
  topic: Topic,
  isProse: (column: number) => boolean,
): number {
  const headed = (heading: RegExp) => columns.filter((column) => heading.test(wordsOf(header[column].text)));
  const named = orElse(
    orElse(headed(topic.quantity), () => headed(VALUE_HEADING)),
    () => columns,
  );
  const candidates = orElse(
    named.filter((column) => !isProse(column)),
    () => named,
  );
  if (candidates.length === 1) return candidates[0];
  const headings = candidates.map((column) => quoted(header[column])).join(", ");
  return refuse(
    { place },
    headings ? `has several columns of figures (${headings}); keep one` : "has no column of figures",
  );
}

function orElse(columns: number[], fallback: () => number[]): number[] {
  return columns.length > 0 ? columns : fallback();
}
