import { runInNewContext } from "node:vm";
import { type CellObject, read, SSF, utils, type WorkSheet } from "@e965/xlsx";
import { checkCellCount, dateOfSerial } from "../sheet.js";
import { type Grid, type GridValue, isPercentFormat, Percentage, type Span } from "./grid.js";

/** The sheets of an .xls or .ods workbook. Cells are kept by address until they are counted, so a far one costs nothing. */
export function readGrids(place: string, bytes: Uint8Array): Grid[] {
  const options = { cellNF: true, cellStyles: true, cellFormula: false, cellHTML: false };
  const book = inTime(bytes, () => read(Buffer.from(bytes), options));
  const countsFrom1904 = Boolean(book.Workbook?.WBProps?.date1904);
  let cells = 0;
  return book.SheetNames.map((name, index) => {
    const sheet: WorkSheet | undefined = book.Sheets[name];
    if (!sheet) throw new Error(`the sheet ${name} is missing`);
    const values: GridValue[][] = [];
    let width = 0;
    for (const address of Object.keys(sheet)) {
      if (address.startsWith("!") || sheet[address].t === "z") continue;
      const { r: row, c: column } = utils.decode_cell(address);
      width = Math.max(width, column + 1);
      checkCellCount(place, cells + width * Math.max(values.length, row + 1));
      values[row] ??= [];
      values[row][column] = valueIn(sheet[address], countsFrom1904);
    }
    cells += width * values.length;
    return {
      name,
      values,
      merged: (sheet["!merges"] ?? []).map(({ s, e }) => ({ top: s.r, left: s.c, bottom: e.r, right: e.c })),
      isHidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden),
      hiddenRows: hiddenAmong(sheet["!rows"]),
      hiddenColumns: hiddenAmong(sheet["!cols"]),
      countsFrom1904,
    };
  });
}

/** Some damage sends the library into an endless loop. A sound file takes a small part of the time allowed. */
export function inTime<Result>({ length }: Uint8Array, work: () => Result): Result {
  const seconds = Math.ceil(5 + (20 * length) / 2 ** 20);
  try {
    return runInNewContext("work()", { work }, { timeout: 1000 * seconds });
  } catch (error) {
    const isLate = (error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
    throw isLate ? new Error(`reading it did not end within ${seconds} seconds`) : error;
  }
}

function valueIn({ t: type, v: value, w: shown = "", z: format = "" }: CellObject, countsFrom1904: boolean): GridValue {
  // OpenDocument may save a formula's error as the number 0, and tell of it only in the text.
  if (type === "e" || /^(#[A-Z]|Err:\d)/m.test(shown)) return shown || "#ERROR";
  if (typeof value !== "number") return value ?? null;
  if (SSF.is_date(String(format))) return dateOfSerial(value, countsFrom1904);
  return isPercentFormat(String(format)) || shown.startsWith("%") ? new Percentage(value) : value;
}

function hiddenAmong(lines: { hidden?: boolean }[] = []): Span[] {
  return lines.flatMap((line, index): Span[] => (line?.hidden ? [[index, index]] : []));
}
