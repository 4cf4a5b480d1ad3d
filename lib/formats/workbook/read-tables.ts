import { didYouMean, quote } from "../../case/validation/fault.js";
import { restoreText } from "../tables/cell-text.js";
import { isSum, isTotal } from "../tables/margins.js";
import { fold } from "../tables/names.js";
import { numberReader } from "../tables/numbers.js";
import { type Cell, isFilled, quoted, refuse, type Sheet } from "../tables/sheet.js";
import { type Field, MONTHLY, TABLES, type Table } from "./layout.js";
import { checkUnit, type Draft, fieldNamed, readValue, refuseRepeats, setField } from "./read-cells.js";
import { isUnitsRow, SheetBody } from "./surroundings.js";

export interface Row {
  readonly id: Cell;
  readonly draft: Draft;
  /** By field, the cells that say that their series is on a monthly sheet. */
  readonly awaited: Map<Field, Cell>;
}

/** An id among the `references` is an element's, even if it is "Total". */
export function readTable(sheet: Sheet, table: Table, references: ReadonlySet<string>, leftOut: string[]): Row[] {
  const isId = (cell: Cell) => fold(cell.text) === "id";
  const body = new SheetBody(sheet, (row) => row.some(isId), "id and the other fields", leftOut);
  const { header } = body;
  const id = header.findIndex(isId);
  const tabular = table.fields.filter(({ kind }) => kind !== "record");
  const texts = [...header.keys()].filter((column) =>
    tabular.some(({ name, kind }) => kind === "text" && fold(name) === fold(header[column].text)),
  );
  const isReferred = (cell: Cell) => references.has(restoreText(cell.text));
  const labelsOf = (row: Cell[]) => texts.map((column) => row[column]).filter(({ text }) => fold(text) !== "");
  // "Média" is a usual name for a load level.
  const isTotalLabel = table === TABLES.loadLevels ? isSum : isTotal;
  body.leaveOutRows(id, isReferred, (row) => {
    const labels = labelsOf(row).length > 0 ? labelsOf(row) : row.filter(isFilled).slice(0, 1);
    return body.rows.length > 1 && labels.every((cell) => isTotalLabel(cell) && !isReferred(cell));
  });
  const headings = body.columns();
  refuseRepeats(
    headings.map((column) => header[column]),
    (cell) => JSON.stringify(fieldNamed(cell, tabular)),
  );
  const columns = headings
    .map((column) => ({ column, ...fieldNamed(header[column], tabular) }))
    .sort((a, b) => a.power - b.power);

  const figures = columns.filter(({ field }) => field.kind !== "text");
  body.checkUnits(figures.map(({ field }) => field));
  if (body.rows.length > 0 && isUnitsRow(body.rows[0], id) && !isReferred(body.rows[0][id])) {
    const [units] = body.rows.splice(0, 1);
    for (const { column, field } of figures) checkUnit(units[column], field);
  }
  const readNumber = numberReader(body.rows.flatMap((cells) => figures.map(({ column }) => cells[column])));
  const rows = body.rows.map((cells) => {
    const row: Row = { id: cells[id], draft: {}, awaited: new Map() };
    if (row.id.text === "") refuse(row.id, "the id is missing");
    for (const { column, field, power } of columns) {
      const cell = cells[column];
      if (cell.text === "") continue;
      if (field.kind === "series" && fold(cell.text) === MONTHLY) row.awaited.set(field, cell);
      else if (field.kind === "polynomial") {
        const lower = (row.draft[field.name] ?? []) as number[];
        if (lower.length < power) refuse(cell, `${field.name}.${lower.length} is empty; write 0 if that is meant`);
        row.draft[field.name] = [...lower, readNumber(cell)];
      } else setField(row.draft, field, readValue(cell, field, readNumber));
    }
    return row;
  });
  refuseRepeats(
    rows.map(({ id }) => id),
    ({ text }) => restoreText(text),
  );
  if (table === TABLES.subsystems) refuseUnlabelledTotal(rows, isReferred);
  return rows;
}

/** A subsystem needs nothing but an id, so a row of totals under any other label would pass for one. */
function refuseUnlabelledTotal(rows: readonly Row[], isReferred: (id: Cell) => boolean): void {
  const demands = rows.map(({ draft }) => Number(draft.demand ?? 0));
  const half = demands.reduce((sum, demand) => sum + demand, 0) / 2;
  if (demands.filter((demand) => demand > 0).length < 3) return;
  const total = rows.find(({ id }, row) => !isReferred(id) && Math.abs(demands[row] - half) <= 1e-6 * half);
  if (total)
    refuse(
      total.id,
      `${quoted(total.id)} adds up the other rows and has no plant or line; call a row of totals "Total"`,
    );
}

export function rowFinder(rows: readonly Row[], table: Table): (id: string, place: Cell) => Row {
  const byId = new Map(rows.map((row) => [restoreText(row.id.text), row]));
  return (id, place) =>
    byId.get(id) ?? refuse(place, `${quote(id)} is not an id in ${table.sheet}${didYouMean(id, [...byId.keys()])}`);
}
