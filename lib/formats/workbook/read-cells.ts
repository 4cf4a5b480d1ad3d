import { didYouMean, quote } from "../../case/validation/fault.js";
import { restoreText } from "../tables/cell-text.js";
import { monthReader } from "../tables/months.js";
import { fold } from "../tables/names.js";
import { isPercentage } from "../tables/numbers.js";
import { type Cell, refuse } from "../tables/sheet.js";
import { isSameUnit } from "../tables/units.js";
import { type Field, headingOf, NO_BOUND, unitOf } from "./layout.js";

export type Draft = Record<string, unknown>;

const TRUTHS = new Map([
  ["true", true],
  ["verdadeiro", true],
  ["1", true],
  ["false", false],
  ["falso", false],
  ["0", false],
]);

/** The field that a heading names. Its unit may be left off but not changed, as no figure is converted. */
export function fieldNamed(heading: Cell, fields: readonly Field[]): { field: Field; power: number } {
  const unitAt = heading.text.search(/[([%]|$/);
  const [label, unit] = [heading.text.slice(0, unitAt).trim(), heading.text.slice(unitAt)];
  const [name, power] = label.split(/\.(?=\d\d?$)/);
  const field = fields.find(
    (known) => fold(known.name) === fold(name) && (known.kind === "polynomial") === (power !== undefined),
  );
  if (!field) {
    const known = fields.map(({ name, kind }) => (kind === "polynomial" ? `${name}.0` : name));
    return refuse(heading, `unknown field ${quote(label)}${didYouMean(label, known)}`);
  }
  checkUnit(heading, field, unit);
  return { field, power: Number(power ?? 0) };
}

export function checkUnit(cell: Cell, field: Field, unit = cell.text): void {
  const expected = unitOf(field) ?? "";
  if (/^[-–—]?$/.test(unit) || isSameUnit(unit, expected)) return;
  const natural =
    field.name === "inflow" ? "; natural inflows go on a sheet hydro-naturalInflow, headed naturalInflow" : "";
  refuse(cell, `${field.name} ${expected ? `must be in ${expected}` : "has no unit"}, not ${quote(unit)}${natural}`);
}

export function readValue(cell: Cell, field: Field, readNumber: (cell: Cell) => number): unknown {
  const { kind } = field;
  if (kind === "text") return restoreText(cell.text);
  if (kind === "month") return monthReader([cell])(cell);
  if (kind === "boolean")
    return TRUTHS.get(cell.text.toLowerCase()) ?? refuse(cell, `expected TRUE or FALSE, not ${quote(cell.text)}`);
  if (field.isNullable && fold(cell.text) === NO_BOUND) return null;
  if (field.isNullable && cell.text === "") refuse(cell, `is empty; write "${NO_BOUND}" for a month with no bound`);
  if (isPercentage(cell) && unitOf(field) !== "fraction") refuse(cell, `${headingOf(field)} cannot be a percentage`);
  return readNumber(cell);
}

export function setField(draft: Draft, { name }: Field, value: unknown): void {
  const [outer, inner] = name.split(".");
  draft[outer] = inner === undefined ? value : Object.assign(draft[outer] ?? {}, { [inner]: value });
}

export function refuseRepeats(cells: readonly Cell[], keyOf: (cell: Cell) => string): void {
  const seen = new Map<string, Cell>();
  for (const cell of cells) {
    const earlier = seen.get(keyOf(cell));
    if (earlier) refuse(cell, `${quote(cell.text)} is given twice: also at ${earlier.place}`);
    seen.set(keyOf(cell), cell);
  }
}
