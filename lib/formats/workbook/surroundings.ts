// Titles, notes and totals are no part of a case. They are listed as left out, once it is sure that they change no figure.
import { restoreText } from "../tables/cell-text.js";
import { headsNotes, isFootnote, isSum, isTotal } from "../tables/margins.js";
import { fold } from "../tables/names.js";
import { looksLikeNumber } from "../tables/numbers.js";
import { type Cell, isFilled, quoted, refuse, type Sheet, splitAtHeader } from "../tables/sheet.js";
import { isSameUnit, scalesIn, UNIT_HEADING, unitsIn, withoutAmounts } from "../tables/units.js";
import { type Field, unitOf } from "./layout.js";

const REFERENCE_HEADING = /^(subsystem|from|to|downstream|limit|level|line|plant|plantorline)$/;

/** A sheet below its header. */
export class SheetBody {
  readonly header: Cell[];
  rows: Cell[][];
  private readonly remarks: Cell[];

  constructor(
    sheet: Sheet,
    isHeader: (row: readonly Cell[]) => boolean,
    expected: string,
    private readonly leftOut: string[],
  ) {
    const table = splitAtHeader(sheet, isHeader) ?? refuse(sheet, `has no header row; expected ${expected}`);
    [this.header, this.rows, this.remarks] = [table.header, table.body, table.titles];
  }

  /** Leaves out the rows that have only a footnote, or else what `isTotals` says, by the cell that labels each. */
  leaveOutRows(label: number, isKnown: (cell: Cell) => boolean, isTotals: (row: Cell[]) => boolean): void {
    this.rows = this.rows.filter((row) => {
      if (isKnown(row[label])) return true;
      const [first, second] = row.filter(isFilled);
      const isNote = !second && isFootnote(first);
      if (isNote) this.remarks.push(first);
      else if (!isTotals(row)) return true;
      const cell = isNote ? first : (row.find(isTotal) ?? first);
      this.leftOut.push(`${cell.place}: ${isNote ? "a note" : "a row of totals"}, ${quoted(cell)}`);
      return false;
    });
  }

  /** The columns that have a heading, less those of notes and totals. */
  columns(isKnown: (heading: Cell) => boolean = () => false): number[] {
    return [...this.header.keys()].filter((column) => {
      const heading = this.header[column];
      if (!isFilled(heading)) {
        const stray = this.rows.find((cells) => isFilled(cells[column]));
        return stray ? refuse(stray[column], "this column has no heading") : false;
      }
      if (isKnown(heading) || !(headsNotes(heading) || isTotal(heading))) return true;
      this.leaveOutColumn(column);
      return false;
    });
  }

  leaveOutColumn(column: number): void {
    const heading = this.header[column];
    this.leftOut.push(
      `${heading.place}: ${isFilled(heading) ? `the column ${quoted(heading)}` : "a column with no heading"}`,
    );
  }

  /** Refuses a title or a footnote that states a unit which none of the fields has. */
  checkUnits(fields: readonly Field[], ...headings: Cell[]): void {
    const units = fields.map((field) => unitOf(field) ?? "");
    const own = units.flatMap((unit) => [...unit.split(/ to | per /), unit]);
    const isOwn = (text: string) =>
      own.some((unit) => unitsIn(unit, "name").some((part) => isSameUnit(part.text, text)));
    // Where the sheet gives its units, an unknown word in a title is not taken for another.
    const hasUnits = [this.header, ...this.rows.slice(0, 10)].flat().some(({ text }) => /\(.+\)$/.test(text));
    for (const remark of [...this.remarks, ...headings]) {
      const text = own.reduce((left, unit) => left.replaceAll(`(${unit})`, " "), withoutAmounts(remark.text));
      const stated = hasUnits ? [...scalesIn(text), ...unitsIn(text, "name")] : unitsIn(text, "title");
      const other = stated.find((unit) => !isOwn(unit.text));
      if (other)
        refuse(
          remark,
          `speaks of "${other.text}", but no figure of a workbook is converted; keep to the headings' units`,
        );
    }
  }
}

/** Whether a row gives the columns' units, as some people write them below the headings. */
export function isUnitsRow(row: readonly Cell[], label: number): boolean {
  const labelText = fold(row[label].text);
  const isLabelled = labelText === "" || UNIT_HEADING.test(labelText);
  return isLabelled && !row.some(looksLikeNumber) && row.some(({ text }) => unitsIn(text, "name").length > 0);
}

/** The ids that any table's rows refer to. */
export function referencesIn(sheets: readonly Sheet[]): Set<string> {
  const references = sheets.flatMap(({ rows }) => {
    const header = rows.find((row) => row.some(({ text }) => fold(text) === "id")) ?? [];
    const id = header.findIndex(({ text }) => fold(text) === "id");
    const columns = [...header.keys()].filter((column) => REFERENCE_HEADING.test(fold(header[column].text)));
    // A label that is merged across a row of totals refers to nothing.
    return rows.flatMap((row) =>
      columns.map((column) => row[column].text).filter((text) => text !== row[id].text || !isSum(row[id])),
    );
  });
  return new Set(references.filter((text) => text !== "").map(restoreText));
}
