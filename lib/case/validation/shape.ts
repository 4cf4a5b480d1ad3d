import { z } from "zod";
import { type Case, caseSchema } from "../case.js";
import { required } from "../fields.js";
import { SIZE_LIMITS } from "../size-limits.js";
import { didYouMean, type Fault, listOf, lookUp, monthCountOf, type Path, quote } from "./fault.js";

type Issue = z.core.$ZodIssue;

const KINDS: Record<string, string> = {
  number: "a number",
  int: "a whole number",
  string: "text in quotes",
  boolean: "true or false",
  array: "a list in [ ]",
  object: "an object in { }",
  record: "an object in { }",
};

const YEAR = 12;

/**
 * What the schema makes of a value. Inflow records are most of a case and the schema is slow over each number, so it is
 * shown only the first year of a record that is plainly sound.
 */
export function parseShape(input: unknown): z.ZodSafeParseResult<Case> {
  const plants = listOf(input, "hydroPlants");
  const records = plants.map((plant) => lookUp(plant, "inflowRecord"));
  if (records.length === 0 || !records.every(isSoundRecord)) return caseSchema.safeParse(input);
  const hydroPlants = plants.map((plant, at) => ({ ...(plant as object), inflowRecord: records[at].slice(0, YEAR) }));
  const shape = caseSchema.safeParse({ ...(input as object), hydroPlants });
  for (const [at, plant] of shape.data?.hydroPlants.entries() ?? []) plant.inflowRecord = records[at].slice();
  return shape;
}

function isSoundRecord(record: unknown): record is number[] {
  if (!Array.isArray(record) || record.length > SIZE_LIMITS.recordMonths) return false;
  for (let month = 0; month < record.length; month++) if (!Number.isFinite(record[month])) return false;
  return true;
}

/** The schema's complaints, in a planner's words. */
export function shapeFaults(input: unknown, issues: readonly Issue[]): Fault[] {
  const monthCount = monthCountOf(input);
  const faults: Fault[] = [];
  const monthsAtFault = new Map<string, number[]>();
  for (const issue of issues.flatMap((each) => withinSeries(input, each))) {
    const { path } = issue;
    if (issue.code === "unrecognized_keys") {
      const known = [...fieldsAt(path).keys()];
      for (const key of issue.keys)
        faults.push({ path: [...path, key], cause: `unknown field${didYouMean(key, known)}` });
      continue;
    }
    const [parent, month] = [path.slice(0, -1), path.at(-1)];
    const series = lookUp(input, ...parent);
    const isMonth = Array.isArray(series) && series.length === monthCount && isSeries(schemaAt(parent));
    if (!isMonth || typeof month !== "number") {
      faults.push({ path, cause: causeOf(issue, lookUp(input, ...path)) });
      continue;
    }
    const key = `${parent.join()} ${issue.code}`;
    const months = monthsAtFault.get(key) ?? [];
    if (months.push(month) > 1) continue;
    monthsAtFault.set(key, months);
    faults.push({ path: parent, months, cause: causeOf(issue, series[month]) });
  }
  return faults;
}

/** A series is a number or an array; given an array, only the complaints about its values help. */
function withinSeries(input: unknown, issue: Issue): Issue[] {
  if (issue.code !== "invalid_union" || !Array.isArray(lookUp(input, ...issue.path))) return [issue];
  const [, asArray = []] = issue.errors;
  return asArray.map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] }));
}

function causeOf(issue: Issue, value: unknown): string {
  if (value === undefined) return "is missing";
  if (value === null && schemaAt(issue.path) instanceof z.ZodOptional) return "is null; give a value or leave it out";
  if (typeof value === "number" && !Number.isFinite(value)) return "is not a finite number";
  return `must ${requirement(issue, value)}`;
}

function requirement(issue: Issue, value: unknown): string {
  const found = `not ${describe(value)}`;
  switch (issue.code) {
    case "invalid_type":
      return `be ${KINDS[issue.expected] ?? issue.expected}, ${found}`;
    case "invalid_union":
      return `be a number or a list of numbers, ${found}`;
    case "invalid_value":
      return `be ${issue.values.map((allowed) => JSON.stringify(allowed)).join(" or ")}, ${found}`;
    case "invalid_format":
      return `be a year and month such as "2008-09", ${found}`;
    case "too_small":
      if (typeof value !== "number") return "not be empty";
      return `be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}, ${found}`;
    case "too_big":
      if (typeof value === "number") return `be ${issue.inclusive ? "at most" : "below"} ${issue.maximum}, ${found}`;
      return `have at most ${issue.maximum} ${typeof value === "string" ? "characters" : "values"}`;
    default:
      return `be valid: ${issue.message}`;
  }
}

function describe(value: unknown): string {
  if (typeof value === "string") return `the text ${quote(value)}`;
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

function schemaAt(path: Path): unknown {
  return path.reduce<unknown>((outer, key) => {
    const schema = required(outer);
    if (schema instanceof z.ZodRecord) return schema.valueType;
    return schema instanceof z.ZodArray ? schema.element : lookUp(schema, "shape", key);
  }, caseSchema);
}

function fieldsAt(path: Path): Map<string, unknown> {
  const schema = required(schemaAt(path));
  return new Map(schema instanceof z.ZodObject ? Object.entries(schema.shape) : []);
}

function isSeries(schema: unknown): boolean {
  return required(schema) instanceof z.ZodUnion;
}
