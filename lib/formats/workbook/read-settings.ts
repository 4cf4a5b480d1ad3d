import { fold } from "../tables/names.js";
import { numberReader } from "../tables/numbers.js";
import { type Cell, isFilled, type Sheet } from "../tables/sheet.js";
import { isUnit, UNIT_HEADING } from "../tables/units.js";
import { CASE_FIELDS, unitOf } from "./layout.js";
import { checkUnit, type Draft, fieldNamed, readValue, refuseRepeats, setField } from "./read-cells.js";
import { SheetBody } from "./surroundings.js";

/** The sheet with a row for each of the case's own fields. */
export function readSettings(sheet: Sheet, leftOut: string[]): Draft {
  const columnOf = (row: readonly Cell[], heading: string) =>
    row.findIndex(({ text }) => fold(text) === heading && !text.includes("%"));
  const columnsOf = (row: readonly Cell[]) => {
    const [field, value] = [columnOf(row, "field"), columnOf(row, "value")];
    return [field, value < 0 ? field + 1 : value];
  };
  const table = new SheetBody(sheet, (row) => columnsOf(row).every((column) => column in row), "field, value", leftOut);
  const [label, value] = columnsOf(table.header);
  table.leaveOutRows(
    label,
    () => false,
    () => false,
  );
  const { header, rows } = table;
  const fieldOf = (cell: Cell) => fieldNamed(cell, CASE_FIELDS).field;
  refuseRepeats(
    rows.map((row) => row[label]),
    (cell) => fieldOf(cell).name,
  );
  table.checkUnits(CASE_FIELDS, header[value]);
  const figures = rows.filter((row) => fieldOf(row[label]).kind === "number" && isFilled(row[value]));
  for (const [column, heading] of header.entries()) {
    if (column === label || column === value) continue;
    const isUnits = UNIT_HEADING.test(fold(heading.text));
    for (const row of figures) {
      const field = fieldOf(row[label]);
      if (unitOf(field) && (isUnits || isUnit(row[column].text))) checkUnit(row[column], field);
    }
    if (!isUnits && rows.some((row) => isFilled(row[column]))) table.leaveOutColumn(column);
  }

  const readNumber = numberReader(figures.map((row) => row[value]));
  const draft: Draft = {};
  for (const row of rows) {
    const field = fieldOf(row[label]);
    if (isFilled(row[value])) setField(draft, field, readValue(row[value], field, readNumber));
  }
  return draft;
}
