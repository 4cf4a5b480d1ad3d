import { looksLikeMonth } from "../tables/months.js";
import { fold, matcher } from "../tables/names.js";
import { looksLikeNumber } from "../tables/numbers.js";
import { readSheets } from "../tables/read-sheets.js";
import { type Cell, type HeadedTable, isFilled, type NamedBytes, refuse, type Sheet } from "../tables/sheet.js";
import { isUnit, UNIT_HEADING } from "../tables/units.js";
import { MONTH_HEADING, type Topic, wordsOf, YEAR_HEADING } from "./vocabulary.js";

/** Only the end of the titles, nearest the header, is searched for a unit: this many characters. */
const TITLE_LENGTH = 2_000;

export const SCENARIO_HEADING = /^(scenarios?|cenarios?|members?|membros?|series?)( (id|name|nome))?$/;

export interface Heading extends Cell {
  /** From a row of units below the header. */
  readonly unit?: string;
  /** The quantity that a pivoted table writes above each plant or month. */
  readonly above?: string;
}

export interface Table extends HeadedTable {
  readonly place: string;
  readonly header: Heading[];
  /** Words that may tell a unit or a kind for the whole table, nearest first: its titles, its sheet's name, its file's. */
  readonly captions: string[];
  /** What was passed over in finding it. */
  readonly skipped?: readonly string[];
  readonly warnings?: readonly string[];
}

/** The one visible table of a file, or the one whose sheet is named for the topic. */
export async function findTable(file: NamedBytes, topic: Topic, sheets?: Sheet[]): Promise<Table> {
  const found = (sheets ?? (await readSheets(file))).flatMap((sheet) => {
    const table = splitTable(sheet, topic);
    return table ? [{ sheet, table }] : [];
  });
  if (found.length === 0) {
    const columns = `${topic.noun}, ${topic.isMonthly ? "month, " : ""}value`;
    refuse({ place: file.name }, `has no table: a header, such as "${columns}", with figures below it`);
  }
  const visible = found.filter(({ sheet }) => !sheet.isHidden);
  const hidden = found.map(({ sheet }) => sheet).filter(({ isHidden }) => isHidden);
  const namesTopic = (text: string) => topic.quantity.test(wordsOf(text));
  const named = visible.filter(({ sheet }) => namesTopic(sheet.name));
  // The visible sheet may be the newer table, or a table of something else.
  const doubtful = visible.length === 0 ? hidden[0] : named.length === 0 && hidden.find(({ name }) => namesTopic(name));
  if (doubtful) refuse(doubtful, "is hidden; show it to have it read, or delete it");

  // A plan's export has a sheet for each kind of element, and a column for each quantity.
  const listing = visible.filter(
    ({ sheet, table }) =>
      topic.subjectHeading.test(fold(sheet.name)) && table.header.some(({ text }) => namesTopic(text)),
  );
  const chosen = visible.length === 1 ? visible : named.length > 0 ? named : listing;
  if (chosen.length !== 1) {
    const names = visible.map(({ sheet }) => sheet.name).join(", ");
    refuse({ place: file.name }, `has tables on several sheets (${names}); save the one to use by itself`);
  }
  const [{ sheet, table }] = chosen;
  const titles = table.titles
    .map(({ text }) => text)
    .join(" ")
    .slice(-TITLE_LENGTH);
  const captions = [titles, sheet.name, file.name.replace(/^.*[/\\]/, "")].map(wordsOf);
  const others = chosen === listing ? visible.filter((other) => other.sheet !== sheet) : [];
  const skipped = [
    ...others.map((other) => `sheet "${other.sheet.name}"`),
    ...hidden.map(({ name }) => `hidden sheet "${name}"`),
  ];
  return { ...table, place: sheet.place, captions, skipped, warnings: sheet.warnings };
}

/** Titles can look like a header, so the header is the row of labels that the first figures follow. */
function splitTable(sheet: Sheet, topic: Topic): HeadedTable | undefined {
  const match = matcher(topic.subjects);
  const isSubject = (cell: Cell) => match(cell.text).length > 0;
  const isFigure = (cell: Cell) => looksLikeNumber(cell) && !looksLikeMonth(cell);
  const headsSubjects = (row: Cell[]) =>
    row.some((cell) => topic.subjectHeading.test(fold(cell.text)) && !isSubject(cell));
  const headsKeys = (row: Cell[]) => headsSubjects(row) || row.some(({ text }) => MONTH_HEADING.test(fold(text)));
  const isLabels = (row: Cell[]) => {
    if (row.filter(isFilled).length < 2 && isFilled(row[0])) return false;
    if (headsKeys(row)) return true;
    if (isSubject(row[0]) || looksLikeMonth(row[0]) || row.some(isFigure)) return false;
    return !(row.some(isSubject) && row.some(looksLikeMonth));
  };
  const isData = (row: Cell[]) => !isLabels(row) && row.some((cell) => isSubject(cell) || looksLikeNumber(cell));
  /** Units that we do not know are told by where they stand: under a header, and beside no plant or month. */
  const isUnits = (row: Cell[], header: Cell[]) => {
    if (row.every(({ text }) => fold(text) === "" || isUnit(text))) return true;
    if (row.some((cell) => isSubject(cell) || looksLikeMonth(cell) || looksLikeNumber(cell))) return false;
    const isHeader = headsKeys(header) || header.some(isSubject) || header.slice(1).every(looksLikeMonth);
    const isLabelled =
      /^(|[([].*)$/.test(row[0].text) || fold(row[0].text) === "" || UNIT_HEADING.test(fold(row[0].text));
    const fits = row.every((cell, column) => column === 0 || !isFilled(cell) || isFilled(header[column]));
    return (
      isHeader && isLabelled && fits && row.slice(1).some(isFilled) && (headsSubjects(header) || !headsSubjects(row))
    );
  };

  const rows = unpivoted(sheet.rows, (cell) => headsKeys([cell]));
  let at = rows.findIndex(isLabels);
  if (at < 0) return undefined;
  for (let next = at + 1; next < rows.length; next++) {
    if (isUnits(rows[next], rows[at])) continue;
    if (isLabels(rows[next])) {
      if (headsSubjects(rows[next]) || !headsSubjects(rows[at])) at = next;
    } else if (isData(rows[next])) {
      const below = rows.slice(at + 1, next);
      const units = below.filter((row) => isUnits(row, rows[at]));
      const header = rows[at].map((cell, column) => {
        const unit = units.map((row) => row[column].text).join(" ");
        return headingOf(cell, { unit: unit.trim() });
      });
      const titles = [...rows.slice(0, at), ...units].flat().filter(isFilled);
      return { titles, header, body: [...below.filter((row) => !units.includes(row)), ...rows.slice(next)] };
    }
  }
  return undefined;
}

/**
 * A pivoted frame is saved with the quantity in one row, the plants or months in the next, and the headings of its
 * first columns in a third. The last two become one header.
 */
function unpivoted(rows: Cell[][], headsKey: (cell: Cell) => boolean): Cell[][] {
  const isKey = (cell: Cell) =>
    headsKey(cell) || [YEAR_HEADING, SCENARIO_HEADING].some((words) => words.test(fold(cell.text)));
  for (let at = 1; at < Math.min(rows.length, 10); at++) {
    const [above, across, keys] = [rows[at - 2], rows[at - 1], rows[at]];
    const count = keys.findLastIndex(isFilled) + 1;
    const isPivot = count < keys.length && keys.slice(0, count).every(isKey) && across.slice(0, count).some(isKey);
    if (!isPivot || !across.slice(count).every(isFilled)) continue;
    const header = across.map((cell, column) =>
      column < count ? keys[column] : headingOf(cell, { above: above?.[column].text }),
    );
    return rows.toSpliced(at - 1, 2, header);
  }
  return rows;
}

function headingOf({ value, text, place, unit, above }: Heading, more: Partial<Heading>): Heading {
  return { value, text, place, unit, above, ...more };
}
