import { z } from "zod";
import { caseSchema } from "../../case/case.js";
import { required } from "../../case/fields.js";

/** A field of the case as a workbook shows it. They follow from the case's schema, so none can be forgotten. */
export interface Field {
  /** Nested fields are joined by a dot, as in `turbineLimit.exponent`. */
  readonly name: string;
  readonly kind: "text" | "month" | "boolean" | "number" | "series" | "polynomial" | "record";
  /** Whether a value may be null, for no bound. */
  readonly isNullable?: boolean;
}

/** A sheet with a row for each element of a list. A series that varies has a sheet of its own, `prefix-field`. */
export interface Table {
  readonly sheet: string;
  readonly prefix: string;
  readonly fields: readonly Field[];
}

/** A table of what the elements of another hold: a list such as `terms`, or `byLevel`. */
export interface PartTable extends Table {
  readonly owner: ListName;
  readonly field: "deficitTiers" | "terms" | "byLevel";
  /** The column with the owner's id. */
  readonly ownerColumn: string;
}

export const CASE_SHEET = "case";
export const NATURAL_INFLOW: Field = { name: "naturalInflow", kind: "series" };
/** A record that ends where the horizon begins. */
export const RECENT_INFLOWS = "recentInflows";
/** A record that begins where `inflowRecord` ends. */
export const PROVISIONAL_INFLOWS = "provisionalInflows";
/** Stands in a table for a series that is on its own sheet, so that a lost sheet or row is noticed. */
export const MONTHLY = "monthly";
/** Stands for null. An empty cell cannot, as it means an absent field in a table and a lost figure among months. */
export const NO_BOUND = "none";

const FIELDS_BY_UNIT = {
  MW: ["demand", "addedDemand", "fixedGeneration", "minFlow", "maxFlow", "minGeneration", "maxGeneration"],
  "R$/MWh": ["cost", "penalties.surplus"],
  "R$/MWh per MW": ["quadraticCost"],
  "R$/hm³": ["penalties.outflow", "penalties.finalVolume", "penalties.water", "a water value"],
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
  "incremental m³/s": ["inflow", "inflowRecord", "provisionalInflows", "recentInflows"],
  m: ["meanTailraceLevel", "headLoss", "turbineLimit.ratedHead"],
  "MW per m³/s per m": ["productivity"],
  "hm³ to m": ["forebayPolynomial"],
  "m³/s to m": ["tailracePolynomial"],
  "m to km²": ["areaPolynomial"],
  "mm a month": ["evaporation"],
  "p.u.": ["reactance"],
  fraction: ["annualDiscountRate", "headLossFraction", "depth", "share", "risk.alpha", "risk.lambda"],
  R$: ["constant"],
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
    const schema = required(declared);
    if (schema instanceof z.ZodRecord) return [];
    if (schema instanceof z.ZodObject) return fieldsOf(schema, `${name}.`);
    if (schema instanceof z.ZodArray) {
      if (schema.element instanceof z.ZodObject) return [];
      if (key.endsWith("Polynomial")) return [{ name, kind: "polynomial" }];
      return [{ name, kind: "record" }];
    }
    if (schema instanceof z.ZodUnion) return [{ name, kind: "series", isNullable: schema.safeParse(null).success }];
    if (schema instanceof z.ZodBoolean) return [{ name, kind: "boolean" }];
    if (schema instanceof z.ZodNumber || schema instanceof z.ZodLiteral) return [{ name, kind: "number" }];
    return [{ name, kind: /start$/i.test(key) ? "month" : "text" }];
  });
}

export const CASE_FIELDS = fieldsOf(caseSchema);

const { shape } = caseSchema;
const ELEMENTS = {
  subsystems: shape.subsystems.element,
  lines: shape.lines.unwrap().element,
  thermalPlants: shape.thermalPlants.unwrap().element,
  hydroPlants: shape.hydroPlants.element,
  loadLevels: shape.loadLevels.unwrap().element,
  groupLimits: shape.groupLimits.unwrap().element,
};

export type ListName = keyof typeof ELEMENTS;

export const TABLES: Record<ListName, Table> = {
  subsystems: { sheet: "subsystems", prefix: "subsystem", fields: fieldsOf(ELEMENTS.subsystems) },
  lines: { sheet: "lines", prefix: "line", fields: fieldsOf(ELEMENTS.lines) },
  thermalPlants: { sheet: "thermal-plants", prefix: "thermal", fields: fieldsOf(ELEMENTS.thermalPlants) },
  hydroPlants: { sheet: "hydro-plants", prefix: "hydro", fields: fieldsOf(ELEMENTS.hydroPlants) },
  loadLevels: { sheet: "load-levels", prefix: "level", fields: fieldsOf(ELEMENTS.loadLevels) },
  groupLimits: { sheet: "group-limits", prefix: "group", fields: fieldsOf(ELEMENTS.groupLimits) },
};

/** The column for a term's own `id`, which names its plant or line. */
export const TERM_SUBJECT = "plantOrLine";

/** A part has no id in a case, but its monthly rows need one to refer to. */
function partColumns(ownerColumn: string, fields: readonly Field[]) {
  const labels = ["id", ownerColumn].map((name): Field => ({ name, kind: "text" }));
  const renamed = fields.map((field) => (field.name === "id" ? { ...field, name: TERM_SUBJECT } : field));
  return { ownerColumn, fields: [...labels, ...renamed] };
}

function levelTable(owner: Exclude<ListName, "loadLevels">, ownerColumn: string): PartTable {
  const prefix = `${TABLES[owner].prefix}-level`;
  const fields = fieldsOf(ELEMENTS[owner].shape.byLevel.unwrap().valueType);
  const columns = partColumns(ownerColumn, [{ name: "level", kind: "text" }, ...fields]);
  return { sheet: `${prefix}s`, prefix, owner, field: "byLevel", ...columns };
}

export const PART_TABLES: readonly PartTable[] = [
  {
    sheet: "deficit-tiers",
    prefix: "deficit",
    owner: "subsystems",
    field: "deficitTiers",
    ...partColumns("subsystem", fieldsOf(ELEMENTS.subsystems.shape.deficitTiers.unwrap().element)),
  },
  {
    sheet: "group-terms",
    prefix: "term",
    owner: "groupLimits",
    field: "terms",
    ...partColumns("limit", fieldsOf(ELEMENTS.groupLimits.shape.terms.element)),
  },
  levelTable("subsystems", "subsystem"),
  levelTable("lines", "line"),
  levelTable("thermalPlants", "plant"),
  levelTable("hydroPlants", "plant"),
  levelTable("groupLimits", "limit"),
];

export function monthlySheetOf(table: Table, field: Field): string {
  return `${table.prefix}-${field.name}`;
}
