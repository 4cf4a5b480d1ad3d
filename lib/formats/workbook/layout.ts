import { z } from "zod";
import { caseSchema } from "../../case/case.js";

/** A field of the case as a workbook shows it. They follow from the case's schema, so none can be forgotten. */
export interface Field {
  /** Nested fields are joined by a dot, as in `turbineLimit.exponent`. */
  readonly name: string;
  readonly kind: "text" | "month" | "boolean" | "number" | "series" | "polynomial" | "record";
}

/** A sheet with a row for each element of a list. A series that varies has a sheet of its own, `prefix-field`. */
export interface Table {
  readonly sheet: string;
  readonly prefix: string;
  readonly fields: readonly Field[];
}

export const CASE_SHEET = "case";
export const NATURAL_INFLOW: Field = { name: "naturalInflow", kind: "series" };
/** Stands in a table for a series that is on its own sheet, so that a lost sheet or row is noticed. */
export const MONTHLY = "monthly";

const FIELDS_BY_UNIT = {
  MW: ["demand", "fixedGeneration", "minFlow", "maxFlow", "minGeneration", "maxGeneration"],
  "R$/MWh": ["cost", "penalties.surplus"],
  "R$/MWh per MW": ["quadraticCost"],
  "R$/hm³": ["penalties.outflow", "penalties.finalVolume", "penalties.water"],
  "hm³": ["deadVolume", "fullVolume", "initialVolume", "minFinalVolume", "minVolume", "maxVolume"],
  "m³/s": [
    "tailraceValidUpTo",
    "withdrawal",
    "minTurbined",
    "maxTurbined",
    "maxSpilled",
    "minOutflow",
    "naturalInflow",
  ],
  "incremental m³/s": ["inflow", "inflowRecord"],
  m: ["meanTailraceLevel", "headLoss", "turbineLimit.ratedHead"],
  "MW per m³/s per m": ["productivity"],
  "hm³ to m": ["forebayPolynomial"],
  "m³/s to m": ["tailracePolynomial"],
  "m to km²": ["areaPolynomial"],
  "mm a month": ["evaporation"],
  "p.u.": ["reactance"],
  fraction: ["annualDiscountRate", "headLossFraction", "depth"],
};

export function unitOf({ name }: Field): string | undefined {
  return Object.entries(FIELDS_BY_UNIT).find(([, names]) => names.includes(name))?.[0];
}

/** A polynomial has a column for each power. */
export function headingOf(field: Field, power?: number): string {
  const unit = unitOf(field);
  return field.name + (power === undefined ? "" : `.${power}`) + (unit ? ` (${unit})` : "");
}

function fieldsOf({ shape }: z.ZodObject, outer = ""): Field[] {
  return Object.entries(shape).flatMap(([key, declared]): Field[] => {
    const name = outer + key;
    const schema = declared instanceof z.ZodOptional ? declared.unwrap() : declared;
    if (schema instanceof z.ZodObject) return fieldsOf(schema, `${name}.`);
    if (schema instanceof z.ZodArray) {
      if (schema.element instanceof z.ZodObject) return [];
      return [{ name, kind: key === "inflowRecord" ? "record" : "polynomial" }];
    }
    if (schema instanceof z.ZodUnion) return [{ name, kind: "series" }];
    if (schema instanceof z.ZodBoolean) return [{ name, kind: "boolean" }];
    if (schema instanceof z.ZodNumber || schema instanceof z.ZodLiteral) return [{ name, kind: "number" }];
    return [{ name, kind: /start$/i.test(key) ? "month" : "text" }];
  });
}

const { subsystems, lines, thermalPlants, hydroPlants } = caseSchema.shape;

export const CASE_FIELDS = fieldsOf(caseSchema);

export const TABLES = {
  subsystems: { sheet: "subsystems", prefix: "subsystem", fields: fieldsOf(subsystems.element) },
  // A tier has no id in a case, but its monthly rows need one to refer to.
  deficitTiers: {
    sheet: "deficit-tiers",
    prefix: "deficit",
    fields: [
      { name: "id", kind: "text" },
      { name: "subsystem", kind: "text" },
      ...fieldsOf(subsystems.element.shape.deficitTiers.unwrap().element),
    ],
  },
  lines: { sheet: "lines", prefix: "line", fields: fieldsOf(lines.unwrap().element) },
  thermalPlants: { sheet: "thermal-plants", prefix: "thermal", fields: fieldsOf(thermalPlants.unwrap().element) },
  hydroPlants: { sheet: "hydro-plants", prefix: "hydro", fields: fieldsOf(hydroPlants.element) },
} satisfies Record<string, Table>;

export function monthlySheetOf(table: Table, field: Field): string {
  return `${table.prefix}-${field.name}`;
}
