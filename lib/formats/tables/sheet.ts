import { InputError } from "../../case/input-error.js";

export interface NamedBytes {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export type CellValue = string | number | boolean | Date | null;

/** The most cells in a file, counting the empty ones above and to the left of the last. */
const CELL_LIMIT = 5_000_000;

export interface Cell {
  /** As saved; null if the cell is empty. A CSV file holds only text. */
  readonly value: CellValue;
  /** As a reader sees it, without the space around it. */
  readonly text: string;
  readonly place: string;
  /** Whether its workbook counts days from 1904, not from 1900. */
  readonly countsFrom1904?: boolean;
}

export interface Sheet {
  readonly name: string;
  readonly place: string;
  /** Without the empty ones, and all of one length. */
  readonly rows: Cell[][];
  readonly isHidden?: boolean;
  /** Of what is read though the screen does not show it, such as hidden rows. Each begins with its place. */
  readonly warnings?: string[];
}

/** Builds the text of its place only when asked, as a table may have millions of cells and no fault. */
export class SheetCell implements Cell {
  constructor(
    private readonly rowPlace: string,
    private readonly column: number,
    readonly value: CellValue,
    readonly text = textOf(value),
    readonly countsFrom1904 = false,
  ) {}

  get place(): string {
    return `${this.rowPlace}, column ${columnLetters(this.column)}`;
  }
}

export function refuse({ place }: { readonly place: string }, cause: string): never {
  throw new InputError([{ place, cause }]);
}

export function checkCellCount(place: string, count: number): void {
  if (count > CELL_LIMIT) refuse({ place }, `spans more than ${CELL_LIMIT.toLocaleString("en")} cells`);
}

export function isFilled(cell: Cell): boolean {
  return cell.text !== "";
}

/** A cell's text for a message. */
export function quoted({ text }: Cell): string {
  return `"${text.length > 60 ? `${text.slice(0, 60)}…` : text}"`;
}

export interface HeadedTable {
  /** Whatever is written above the header. */
  readonly titles: Cell[];
  readonly header: Cell[];
  readonly body: Cell[][];
}

export function splitAtHeader({ rows }: Sheet, isHeader: (row: Cell[]) => boolean): HeadedTable | undefined {
  const at = rows.findIndex((row) => isHeader(row));
  if (at < 0) return undefined;
  return { titles: rows.slice(0, at).flat().filter(isFilled), header: rows[at], body: rows.slice(at + 1) };
}

/** A file's name without its folders and its extension. */
export function stemOf(name: string): string {
  return name.replace(/^.*[/\\]|\.[^.]*$/g, "");
}

/** The moment for which a spreadsheet saves this count of days. */
export function dateOfSerial(serial: number, countsFrom1904 = false): Date {
  return new Date((countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30)) + Math.round(serial * 86_400_000));
}

/** The time in a date's text, if it may be a midnight that was saved early: by rounding, or by a time zone's whole hours. */
export function timeNearMidnight(text: string): string | undefined {
  return /[T ](23:[45]\d(:\d\d([.,]\d+)?)?|2[0-3]:00(:00)?(?!:))/.exec(text)?.[1].replace(/[.,]0+$/, "");
}

function textOf(value: CellValue): string {
  if (value instanceof Date) {
    const moment = value.toJSON() ?? "";
    return `${moment.slice(0, 10)} ${timeNearMidnight(moment) ?? ""}`.trim() || "an impossible date";
  }
  return String(value ?? "")
    .replace(/[\u200B\uFEFF]/g, "")
    .trim();
}

export function columnLetters(column: number): string {
  return (column < 26 ? "" : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}
