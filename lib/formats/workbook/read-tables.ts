import { monthLabel } from "../../case/calendar.js";
import { didYouMean, quote } from "../../case/validation/fault.js";
import { restoreText } from "../tables/cell-text.js";
import { looksLikeMonth, monthReader } from "../tables/months.js";
import { fold } from "../tables/names.js";
import { numberReader } from "../tables/numbers.js";
import { type Cell, refuse, type Sheet, splitAtHeader } from "../tables/sheet.js";
import { CASE_FIELDS, type Field, MONTHLY, RECENT_INFLOWS, type Table } from "./layout.js";
import { type Draft, fieldNamed, readValue, refuseRepeats, setField } from "./read-cells.js";

export interface Row {
  readonly id: Cell;
  readonly draft: Draft;
  /** By field, the cells that say that their series is on a monthly sheet. */
  readonly awaited: Map<Field, Cell>;
}

export function readSettings(sheet: Sheet): Draft {
  const columnOf = (row: readonly Cell[], heading: string) => row.findIndex(({ text }) => fold(text) === heading);
  const columnsOf = (row: readonly Cell[]) => {
    const [field, value] = [columnOf(row, "field"), columnOf(row, "value")];
    return [field, value < 0 ? field + 1 : value];
  };
  const table = split(sheet, (row) => columnsOf(row).every((column) => column in row), "field, value");
  const body = table.body.map((row) => columnsOf(table.header).map((column) => row[column]));
  refuseRepeats(
    body.map(([label]) => label),
    (label) => fieldNamed(label, CASE_FIELDS).field.name,
  );
  const figures = body.filter(([label]) => fieldNamed(label, CASE_FIELDS).field.kind === "number");
  const readNumber = numberReader(figures.map(([, cell]) => cell));
  const draft: Draft = {};
  for (const [label, cell] of body) {
    const { field } = fieldNamed(label, CASE_FIELDS);
    if (cell.text !== "") setField(draft, field, readValue(cell, field, readNumber));
  }
  return draft;
}

export function readTable(sheet: Sheet, { fields }: Table): Row[] {
  const isId = (cell: Cell) => fold(cell.text) === "id";
  const { header, body } = split(sheet, (row) => row.some(isId), "id and the other fields");
  const tabular = fields.filter(({ kind }) => kind !== "record");
  const headings = usedColumns(header, body);
  refuseRepeats(
    headings.map((column) => header[column]),
    (cell) => JSON.stringify(fieldNamed(cell, tabular)),
  );
  const columns = headings
    .map((column) => ({ column, ...fieldNamed(header[column], tabular) }))
    .sort((a, b) => a.power - b.power);

  const figures = columns.filter(({ field }) => field.kind !== "text");
  const readNumber = numberReader(body.flatMap((cells) => figures.map(({ column }) => cells[column])));
  const rows = body.map((cells) => {
    const row: Row = { id: cells[header.findIndex(isId)], draft: {}, awaited: new Map() };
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
  return rows;
}

export function rowFinder(rows: readonly Row[], table: Table): (id: string, place: Cell) => Row {
  const byId = new Map(rows.map((row) => [restoreText(row.id.text), row]));
  return (id, place) =>
    byId.get(id) ?? refuse(place, `${quote(id)} is not an id in ${table.sheet}${didYouMean(id, [...byId.keys()])}`);
}

/** Gives the rows their series over a span, or else over every month on the sheet. Returns how many months it left. */
export function readMonthly(
  sheet: Sheet,
  field: Field,
  span: { start: string; months?: number },
  findRow: ReturnType<typeof rowFinder>,
): number {
  const isLabel = (cell: Cell) => cell.text !== "" && !looksLikeMonth(cell);
  const isHeader = (row: readonly Cell[]) => row.some(isLabel) && row.some(looksLikeMonth);
  const { header, body } = split(sheet, isHeader, `${field.name} and then the months`);
  const ids = header.findIndex(isLabel);
  fieldNamed(header[ids], [field]);
  const used = usedColumns(header, body).filter((column) => column !== ids);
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

export function split(sheet: Sheet, isHeader: (row: readonly Cell[]) => boolean, expected: string) {
  return splitAtHeader(sheet, isHeader) ?? refuse(sheet, `has no header row; expected ${expected}`);
}

export function usedColumns(header: readonly Cell[], body: readonly (readonly Cell[])[]): number[] {
  return [...header.keys()].filter((column) => {
    if (header[column].text !== "") return true;
    const stray = body.find((cells) => cells[column].text !== "");
    return stray ? refuse(stray[column], "this column has no heading") : false;
  });
}
