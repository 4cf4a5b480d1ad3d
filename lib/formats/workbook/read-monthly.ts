import { monthLabel } from "../../case/calendar.js";
import { restoreText } from "../tables/cell-text.js";
import { headsNotes, isTotal } from "../tables/margins.js";
import { looksLikeMonth, monthReader } from "../tables/months.js";
import { numberReader } from "../tables/numbers.js";
import { type Cell, isFilled, refuse, type Sheet } from "../tables/sheet.js";
import { type Field, MONTHLY, RECENT_INFLOWS, type Table } from "./layout.js";
import { checkUnit, fieldNamed, readValue, refuseRepeats } from "./read-cells.js";
import { type Row, rowFinder } from "./read-tables.js";
import { isUnitsRow, SheetBody } from "./surroundings.js";

/** Gives the rows their series over a span, or else over every month on the sheet. Returns how many months it left. */
export function readMonthly(
  sheet: Sheet,
  field: Field,
  span: { start: string; months?: number },
  { rows, table, leftOut }: { rows: readonly Row[]; table: Table; leftOut: string[] },
): number {
  const isLabel = (cell: Cell) => isFilled(cell) && !looksLikeMonth(cell) && !headsNotes(cell) && !isTotal(cell);
  const isHeader = (row: readonly Cell[]) => row.some(isLabel) && row.some(looksLikeMonth);
  const monthly = new SheetBody(sheet, isHeader, `${field.name} and then the months`, leftOut);
  const { header } = monthly;
  const ids = header.findIndex(isLabel);
  fieldNamed(header[ids], [field]);
  const known = new Set(rows.map(({ id }) => restoreText(id.text)));
  monthly.leaveOutRows(
    ids,
    ({ text }) => known.has(restoreText(text)),
    (row) => isTotal(row[ids]),
  );
  monthly.checkUnits([field]);
  const body = monthly.rows;
  const used = monthly.columns().filter((column) => column !== ids);
  const percentage = used.map((column) => header[column]).find(({ text }) => text.includes("%"));
  if (percentage) checkUnit(percentage, field, "%");
  if (body.length > 0 && isUnitsRow(body[0], ids) && !known.has(restoreText(body[0][ids].text))) {
    const [units] = body.splice(0, 1);
    for (const column of used) checkUnit(units[column], field);
  }
  const headings = used.map((column) => header[column]);
  const readMonth = monthReader(headings);
  refuseRepeats(headings, readMonth);
  const columnOf = new Map(used.map((column) => [readMonth(header[column]), column]));
  // Any month of the recent past may be unknown, as the latest are once the horizon is moved on.
  const isRecent = field.name === RECENT_INFLOWS;
  const columns = Array.from({ length: span.months ?? used.length }, (_, offset) => {
    const month = monthLabel(span.start, offset);
    return columnOf.get(month) ?? (isRecent ? -1 : refuse(sheet, `has no column for ${month}`));
  });

  refuseRepeats(
    body.map((cells) => cells[ids]),
    ({ text }) => restoreText(text),
  );
  const readNumber = numberReader(body.flatMap((cells) => used.map((column) => cells[column])));
  const findRow = rowFinder(rows, table);
  for (const cells of body) {
    const { draft, awaited } = findRow(restoreText(cells[ids].text), cells[ids]);
    if (field.name in draft)
      refuse(cells[ids], `its table has a single ${field.name} too; write "${MONTHLY}" there, or remove this row`);
    const values = columns.map((column) =>
      isRecent && !cells[column]?.text ? null : readValue(cells[column], field, readNumber),
    );
    const first = isRecent ? values.findIndex((value) => value !== null) : 0;
    if (first >= 0) draft[field.name] = values.slice(first);
    awaited.delete(field);
  }
  return used.length - columns.filter((column) => column >= 0).length;
}
