import writeExcelFile from "write-excel-file/node";
import { InputError } from "../../case/input-error.js";
import { protectText } from "../tables/cell-text.js";
import type { Cell, Table } from "./table.js";

/** Excel's limit for one sheet. */
const MOST_ROWS = 2 ** 20;

/** @throws {InputError} if a table has more rows than a sheet can hold. */
export async function tablesToXlsx(tables: readonly Table[]): Promise<Uint8Array> {
  const sheets = tables.map(({ name, header, rows }) => {
    if (rows.length >= MOST_ROWS) {
      throw new InputError([{ place: name, cause: `its ${rows.length} rows do not fit a sheet: export it as CSV` }]);
    }
    const widest = (column: number) =>
      rows.reduce((most, { [column]: cell }) => Math.max(most, widthOf(cell)), header[column].length);
    return {
      sheet: name,
      data: [header.map((value) => ({ value, fontWeight: "bold" as const })), ...rows.map((row) => row.map(styled))],
      columns: header.map((_, column) => ({ width: 3 + Math.min(60, widest(column)) })),
      stickyRowsCount: 1,
    };
  });
  return writeExcelFile(sheets).toBuffer();
}

/** The formats change only what is shown: every digit is kept. */
function styled(cell: Cell) {
  if (cell instanceof Date) return { value: cell, type: Date, format: "yyyy-mm" };
  if (typeof cell === "string") return protectText(cell);
  return cell === null || Number.isInteger(cell) ? cell : { value: cell, type: Number, format: "#,##0.00" };
}

function widthOf(cell: Cell): number {
  if (typeof cell === "number") return Math.ceil((4 / 3) * cell.toFixed(2).length);
  return typeof cell === "string" ? cell.length : "yyyy-mm".length;
}
