import { headsNotes, isFootnote, isTotal } from "../tables/margins.js";
import { looksLikeMonth } from "../tables/months.js";
import { matcher } from "../tables/names.js";
import { looksLikeNumber } from "../tables/numbers.js";
import { type Cell, isFilled, quoted, refuse } from "../tables/sheet.js";
import { unitsIn, withoutAmounts } from "../tables/units.js";
import { columnsOf, splitHeading } from "./columns.js";
import type { Table } from "./header.js";
import type { Topic } from "./vocabulary.js";

/** Of the titles, and again of the footnotes, only this many nearest the figures are searched for a unit. */
const MOST_TITLES = 50;
const DATE_FORMAT = /\b(mm+\W?(yy|aa)+|(yy|aa)+\W?mm+)\b/gi;

/** The texts that may state a figure's unit, as written. The figures of a column share one. */
export interface Labels {
  /** From a column or a row of units. */
  readonly cells: readonly string[];
  readonly headings: readonly string[];
  /** With the footnotes. */
  readonly titles: readonly string[];
}

/** The cells that make one figure. */
export interface Entry {
  /** One cell, or several where a table gives both code and name. */
  readonly subject: Cell[];
  readonly month?: Cell;
  readonly value: Cell;
  /** What its own row and column say of its unit or kind. */
  readonly label: string;
  readonly labels: Labels;
}

/** Reads months across, plants or subsystems across, or one figure a row, all as entries. */
export function entriesOf(table: Table, topic: Topic): { entries: Entry[]; skipped: string[] } {
  const { header } = table;
  const match = matcher(topic.subjects);
  const isSubject = (cell: Cell) => match(cell.text).length > 0;
  const { names, month, year, units, values, hasMonthsAcross } = columnsOf(table, topic, isSubject);
  const keys = [...names, month, year].filter((column) => column !== undefined);
  const unread = [...header.keys()].filter((column) => ![...keys, ...units, ...values].includes(column));
  const unheaded = unread.filter((column) => !isFilled(header[column]) && column > values[0]);
  const skipped = [
    ...(table.skipped ?? []),
    ...unread.filter((column) => isFilled(header[column])).map((column) => `column ${quoted(header[column])}`),
  ];

  const footnotes: string[] = [];
  const rows = table.body.filter((row) => {
    if (row.every((cell, column) => cell.text === header[column].text)) return false;
    const filled = row.filter(isFilled);
    const isRemark =
      (filled.length === 1 || filled.slice(0, 1).some(isFootnote)) &&
      !filled.some((cell) => isSubject(cell) || looksLikeMonth(cell) || looksLikeNumber(cell));
    const total = keys.map((column) => row[column]).find((cell) => isTotal(cell) && !isSubject(cell));
    if (isRemark) footnotes.push(filled.map(({ text }) => text).join(" "));
    if (isRemark || total) skipped.push(`row ${quoted(total ?? filled[0])}`);
    return !isRemark && !total;
  });
  for (const column of unheaded) {
    const cells = rows.map((row) => row[column]).filter(isFilled);
    const stray = cells.find(looksLikeNumber);
    if (stray) refuse(stray, `${quoted(stray)} is under no heading; a decimal comma may have split a number`);
    if (cells.length > 0) skipped.push(`text under no heading (${quoted(cells[0])})`);
  }

  const isAcross = names.length === 0;
  const corner = isAcross || hasMonthsAcross ? keys.map((column) => header[column].text.replace(DATE_FORMAT, "")) : [];
  // A heading over nothing may be a unit for the whole header.
  const idle = unread.filter((column) => !rows.some((row) => isFilled(row[column]))).map((column) => header[column]);
  const titles = [
    ...[...table.titles.slice(-MOST_TITLES), ...idle].map(({ text }) => text),
    ...footnotes.slice(0, MOST_TITLES).map(withoutAmounts),
  ];
  const notes = unread.filter((column) => !isFilled(header[column]) || headsNotes(header[column]));
  const readers = values.map((column) => {
    const { unit = "", above = "" } = header[column];
    const { subject, remark } = splitHeading(header[column], isSubject);
    const headings = [isAcross ? remark : header[column].text, above, ...corner];
    const described = new Map<string, Pick<Entry, "label" | "labels">>();
    const describe = (cells: string[]) => {
      const label = [...cells, ...headings].join(" ");
      const description = described.get(label) ?? { label, labels: { cells, headings, titles } };
      described.set(label, description);
      return description;
    };
    return (row: Cell[], stated: string[]): Entry => ({
      subject: isAcross ? [subject] : names.map((name) => row[name]),
      month: hasMonthsAcross ? header[column] : withYear(row[month ?? -1], row[year ?? -1]),
      value: row[column],
      ...describe([...stated, unit]),
    });
  });
  const entries = rows.flatMap((row) => {
    const stated = [...units.map((column) => row[column].text), ...notes.flatMap((column) => unitInNote(row[column]))];
    return readers.map((read) => read(row, stated));
  });
  return { entries, skipped };
}

/** A note such as "in ft³/s" gives its row's unit. */
function unitInNote({ text }: Cell): string[] {
  const [, unit] = /^(?:(?:in|em) )?(\S{1,12})$/i.exec(text) ?? [];
  return unit && unitsIn(withoutAmounts(unit), "name").length > 0 ? [unit] : [];
}

function withYear(month: Cell | undefined, year: Cell | undefined): Cell | undefined {
  if (!month || !year || looksLikeMonth(month)) return month;
  const text = `${month.text}/${year.text}`;
  return { value: text, text, place: month.place };
}
