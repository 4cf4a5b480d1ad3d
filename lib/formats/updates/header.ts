import { looksLikeMonth } from "../tables/months.js";
import { fold, matcher } from "../tables/names.js";
import { looksLikeNumber } from "../tables/numbers.js";
import { readSheets } from "../tables/read-sheets.js";
import { type Cell, type HeadedTable, isFilled, type NamedBytes, refuse, type Sheet } from "../tables/sheet.js";
import { MONTH_HEADING, type Topic, UNIT, wordsOf } from "./vocabulary.js";

/** Only the end of the titles, nearest the header, is searched for a unit: this many characters. */
const TITLE_LENGTH = 2_000;

export interface Table extends HeadedTable {
  readonly place: string;
  /** Words that may tell a unit or a kind for the whole table, nearest first: its titles, its sheet's name, its file's. */
  readonly captions: string[];
}

/** The one table of a file, or the one whose sheet is named for the topic. */
export async function findTable(file: NamedBytes, topic: Topic, sheets?: Sheet[]): Promise<Table> {
  const found = (sheets ?? (await readSheets(file))).flatMap((sheet) => {
    const table = splitTable(sheet, topic);
    return table ? [{ sheet, table }] : [];
  });
  if (found.length === 0) {
    const columns = `${topic.noun}, ${topic.isMonthly ? "month, " : ""}value`;
    refuse({ place: file.name }, `has no table: a header, such as "${columns}", with figures below it`);
  }
  const chosen = found.length === 1 ? found : found.filter(({ sheet }) => topic.quantity.test(wordsOf(sheet.name)));
  if (chosen.length !== 1) {
    const names = found.map(({ sheet }) => sheet.name).join(", ");
    refuse({ place: file.name }, `has tables on several sheets (${names}); save the one to use by itself`);
  }
  const [{ sheet, table }] = chosen;
  const titles = table.titles
    .map(({ text }) => text)
    .join(" ")
    .slice(-TITLE_LENGTH);
  const captions = [titles, sheet.name, file.name.replace(/^.*[/\\]/, "")].map(wordsOf);
  return { ...table, place: sheet.place, captions };
}

/** Titles can look like a header, so the header is the row of labels that the first figures follow. */
function splitTable(sheet: Sheet, topic: Topic): HeadedTable | undefined {
  const match = matcher(topic.subjects);
  const isSubject = (cell: Cell) => match(cell.text).length > 0;
  const isFigure = (cell: Cell) => looksLikeNumber(cell) && !looksLikeMonth(cell);
  const isUnits = (row: Cell[]) => row.every(({ text }) => UNIT.test(fold(text)));
  const headsSubjects = (row: Cell[]) =>
    row.some((cell) => topic.subjectHeading.test(fold(cell.text)) && !isSubject(cell));
  const isLabels = (row: Cell[]) => {
    if (row.filter(isFilled).length < 2 && isFilled(row[0])) return false;
    if (headsSubjects(row) || row.some(({ text }) => MONTH_HEADING.test(fold(text)))) return true;
    if (isSubject(row[0]) || looksLikeMonth(row[0]) || row.some(isFigure)) return false;
    return !(row.some(isSubject) && row.some(looksLikeMonth));
  };
  const isData = (row: Cell[]) => !isLabels(row) && row.some((cell) => isSubject(cell) || looksLikeNumber(cell));

  const { rows } = sheet;
  let at = rows.findIndex(isLabels);
  if (at < 0) return undefined;
  for (let next = at + 1; next < rows.length; next++) {
    if (isLabels(rows[next]) && !isUnits(rows[next])) {
      if (headsSubjects(rows[next]) || !headsSubjects(rows[at])) at = next;
    } else if (isData(rows[next])) {
      const below = rows.slice(at + 1, next);
      const titles = [...rows.slice(0, at), ...below.filter(isUnits)].flat().filter(isFilled);
      return { titles, header: rows[at], body: [...below.filter((row) => !isUnits(row)), ...rows.slice(next)] };
    }
  }
  return undefined;
}
