import {
  type CellValue,
  checkCellCount,
  columnLetters,
  isFilled,
  type Sheet,
  SheetCell,
  timeNearMidnight,
} from "../sheet.js";
import { fillMerged, type Range } from "./merged-cells.js";

export const NOT_CALCULATED = "#FORMULA NOT CALCULATED";

/** A number that is shown as a percentage. */
export class Percentage {
  constructor(readonly fraction: number) {}
}

export type GridValue = CellValue | Percentage;

/** The first and the last of some adjacent rows or columns, counted from 0. */
export type Span = readonly [first: number, last: number];

/** A sheet as any format of workbook holds it. */
export interface Grid {
  readonly name: string;
  /** By row and column from A1, with gaps where nothing is written. */
  readonly values: (GridValue | undefined)[][];
  readonly merged: readonly Range[];
  readonly isHidden: boolean;
  readonly hiddenRows: readonly Span[];
  readonly hiddenColumns: readonly Span[];
  readonly countsFrom1904: boolean;
}

export function isPercentFormat(code: string): boolean {
  return code.replace(/".*?"|[\\_*]./g, "").includes("%");
}

/** The sheet as its reader sees it, with a warning of what the screen does not show. */
export function sheetOf(file: string, grid: Grid): Sheet {
  const { name, values, isHidden, countsFrom1904 } = grid;
  const place = `${file}, sheet ${name}`;
  const width = values.reduce((widest, row) => Math.max(widest, row.length), 0);
  checkCellCount(file, width * values.length);
  fillMerged(place, values, grid.merged);
  const cells = Array.from(values, (row = [], index) => {
    const rowPlace = `${place}, row ${index + 1}`;
    return Array.from({ length: width }, (_, column) => {
      const value = row[column] ?? null;
      if (!(value instanceof Percentage)) return new SheetCell(rowPlace, column, value, undefined, countsFrom1904);
      return new SheetCell(rowPlace, column, value.fraction, `${Number((100 * value.fraction).toPrecision(12))}%`);
    });
  });
  const rows = cells.filter((row) => row.some(isFilled));
  const hiddenRows = within(grid.hiddenRows, cells.length).filter((row) => cells[row].some(isFilled));
  const hiddenColumns = within(grid.hiddenColumns, width).filter((column) => rows.some((row) => isFilled(row[column])));
  const warnings = [
    ...hiddenWarning(
      place,
      "row",
      hiddenRows.map((row) => String(row + 1)),
    ),
    ...hiddenWarning(place, "column", hiddenColumns.map(columnLetters)),
    ...midnightWarning(rows),
  ];
  return { name, place, rows, ...(isHidden && { isHidden }), ...(warnings.length > 0 && { warnings }) };
}

/** A date's format hides its time, and some programs save a date a little early. */
export function midnightWarning(rows: Sheet["rows"]): string[] {
  const isLate = ({ value }: Sheet["rows"][0][0]) => value instanceof Date && timeNearMidnight(value.toJSON() ?? "");
  const cell = rows.find((row) => row.some(isLate))?.find(isLate);
  return cell
    ? [`${cell.place}: ${cell.text} is shortly before midnight. Such dates are read as that day, not the next.`]
    : [];
}

/** Hidden rows are read, as a spreadsheet's own sums read them: a filter that was left on must not drop plants. */
function hiddenWarning(place: string, noun: string, labels: string[]): string[] {
  if (labels.length === 0) return [];
  const listed = labels.slice(0, 5).join(", ") + (labels.length > 5 ? ` and ${labels.length - 5} more` : "");
  const subject = labels.length === 1 ? `${noun} ${listed} is` : `${noun}s ${listed} are`;
  return [`${place}: ${subject} hidden, and read like the others. Delete what should not count.`];
}

function within(spans: readonly Span[], count: number): number[] {
  const isCovered = new Uint8Array(count);
  for (const [first, last] of spans) isCovered.fill(1, first, last + 1);
  return [...isCovered.keys()].filter((index) => isCovered[index]);
}
