import { monthLabel } from "../../case/calendar.js";
import type { Case } from "../../case/case.js";
import { naturalFlows } from "../../case/inflow-record.js";
import { valueAt } from "../../case/series.js";
import { listOf, lookUp } from "../../case/validation/fault.js";
import { protectText } from "../tables/cell-text.js";
import { futureCostSheets } from "./future-cost.js";
import {
  CASE_FIELDS,
  CASE_SHEET,
  type Field,
  headingOf,
  MONTHLY,
  monthlySheetOf,
  NATURAL_INFLOW,
  NO_BOUND,
  PART_TABLES,
  PROVISIONAL_INFLOWS,
  RECENT_INFLOWS,
  TABLES,
  type Table,
} from "./layout.js";
import { type Element, partsOf } from "./parts.js";

/** m³/s below which a sum of flows is only rounding error. */
const FLOW_ROUNDING = 1e-9;

export type Value = string | number | boolean | null;

/** The first row is the header. */
export interface WrittenSheet {
  readonly name: string;
  readonly rows: Value[][];
}

/** The tables first, and then a sheet for each series that varies from month to month. */
export function caseToSheets(input: Case, { naturalInflows = false } = {}): WrittenSheet[] {
  const written = naturalInflows ? { ...input, hydroPlants: withNaturalInflows(input) } : input;
  // Sheets for levels and group limits would only be in the way in a case that has none.
  const lists = Object.entries(TABLES).flatMap(([name, table]): [Table, readonly Element[]][] => {
    const elements = listOf(written, name) as readonly Element[];
    if (elements.length === 0 && (name === "loadLevels" || name === "groupLimits")) return [];
    const parts = PART_TABLES.filter(({ owner, field }) => owner === name && (field !== "byLevel" || input.loadLevels));
    return [[table, elements], ...parts.map((part): [Table, Element[]] => [part, partsOf(elements, part)])];
  });
  const settings = CASE_FIELDS.map((field) => [headingOf(field), cellOf(fieldValue(input, field))]);
  return [
    { name: CASE_SHEET, rows: [["field", "value"], ...settings] },
    ...lists.map(([table, elements]) => tableSheet(table, elements)),
    ...futureCostSheets(input),
    ...lists.flatMap(([table, elements]) => monthlySheets(input, table, elements)),
  ];
}

function withNaturalInflows({ hydroPlants, horizon }: Case) {
  const incremental = hydroPlants.map(({ inflow }) =>
    Array.from({ length: horizon.months }, (_, month) => valueAt(inflow, month)),
  );
  const natural = naturalFlows(hydroPlants, incremental);
  // Sums that cancel leave a rounding error, which must not show as a negative flow.
  const cleaned = natural.map((flows) => flows.map((flow) => (Math.abs(flow) < FLOW_ROUNDING ? 0 : flow)));
  return hydroPlants.map(({ inflow: _, ...plant }, index) => ({ ...plant, naturalInflow: cleaned[index] }));
}

function tableSheet({ sheet, fields }: Table, elements: readonly Element[]): WrittenSheet {
  const columns = fields.flatMap((field): Value[][] => {
    const values = elements.map((element) => fieldValue(element, field));
    if (field.kind === "record") return [];
    if (field.kind !== "polynomial") return [[headingOf(field), ...values.map(cellOf)]];
    const polynomials = values.map((value) => (Array.isArray(value) ? (value.length > 0 ? value : [0]) : []));
    return Array.from({ length: Math.max(1, ...polynomials.map(({ length }) => length)) }, (_, power) => [
      headingOf(field, power),
      ...polynomials.map((coefficients) => coefficients[power] ?? null),
    ]);
  });
  return { name: sheet, rows: columns[0].map((_, row) => columns.map((column) => column[row])) };
}

function monthlySheets(input: Case, table: Table, elements: readonly Element[]): WrittenSheet[] {
  return [...table.fields, NATURAL_INFLOW].flatMap((field) => {
    if (field.kind !== "series" && field.kind !== "record") return [];
    const rows = elements.flatMap((element): Value[][] => {
      const values = fieldValue(element, field);
      if (field.name === RECENT_INFLOWS && Array.isArray(values))
        return [[protectText(element.id), ...[...Array(12).fill(null), ...values].slice(-12)]];
      const isMonthly =
        Array.isArray(values) && (values.length > 1 || field.kind === "record" || field === NATURAL_INFLOW);
      return isMonthly ? [[protectText(element.id), ...values.map(cellOf)]] : [];
    });
    if (rows.length === 0) return [];
    const start = firstMonthOf(input, field);
    const months = rows[0].slice(1).map((_, month) => monthLabel(start, month));
    return [{ name: monthlySheetOf(table, field), rows: [[headingOf(field), ...months], ...rows] }];
  });
}

function firstMonthOf({ horizon, inflowRecordStart = horizon.start, hydroPlants }: Case, field: Field): string {
  if (field.name === RECENT_INFLOWS) return monthLabel(horizon.start, -12);
  if (field.name === PROVISIONAL_INFLOWS)
    return monthLabel(inflowRecordStart, hydroPlants[0].inflowRecord?.length ?? 0);
  return field.kind === "record" ? inflowRecordStart : horizon.start;
}

function fieldValue(element: object, { name }: Field): unknown {
  return lookUp(element, ...name.split("."));
}

function cellOf(value: unknown): Value {
  if (Array.isArray(value)) return value.length > 1 ? MONTHLY : cellOf(value[0]);
  if (value === null) return NO_BOUND;
  if (typeof value === "string") return protectText(value);
  return typeof value === "number" || typeof value === "boolean" ? value : null;
}
