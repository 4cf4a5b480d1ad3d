import { closest, distance } from "fastest-levenshtein";
import { monthLabel } from "../calendar.js";
import { caseSchema } from "../case.js";
import type { InputProblem } from "../input-error.js";

export type Path = readonly PropertyKey[];

/** A problem whose place is still a path into the input. */
export interface Fault {
  readonly path: Path;
  /** Where the path leads to a series: the months at fault, the first of which `cause` describes. */
  readonly months?: readonly number[];
  readonly cause: string;
}

export const LISTS = ["subsystems", "lines", "thermalPlants", "hydroPlants"] as const;
/** The lists whose elements may have `byLevel`. */
export const LEVELLED_LISTS = [...LISTS, "groupLimits"] as const;
export const LISTS_WITH_IDS = [...LEVELLED_LISTS, "loadLevels"] as const;
export type List = (typeof LISTS_WITH_IDS)[number];

/** What lies at a path in a value of any shape, or undefined. */
export function lookUp(input: unknown, ...path: Path): unknown {
  return path.reduce((value, key) => (typeof value === "object" && value ? Reflect.get(value, key) : undefined), input);
}

export function listOf(input: unknown, field: string): readonly unknown[] {
  const list = lookUp(input, field);
  return Array.isArray(list) ? list : [];
}

/** The keys and values of an object that is keyed by id, such as `byLevel`. */
export function entriesOf(input: unknown, field: string): [string, unknown][] {
  const record = lookUp(input, field);
  return typeof record === "object" && record && !Array.isArray(record) ? Object.entries(record) : [];
}

/** A series' values. Whatever is not a finite number becomes NaN, which is above and below nothing. */
export function numbersOf(series: unknown): number[] {
  return (Array.isArray(series) ? series : [series]).map((value) => (Number.isFinite(value) ? value : Number.NaN));
}

export function monthCountOf(input: unknown): number | undefined {
  return caseSchema.shape.horizon.shape.months.safeParse(lookUp(input, "horizon", "months")).data;
}

export function shorten(text: string): string {
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

export function quote(text: string): string {
  return JSON.stringify(shorten(text));
}

/** The end of a message that names the known word a typo was closest to, or nothing if none is close. */
export function didYouMean(typo: string, known: readonly string[]): string {
  if (known.length === 0) return "";
  const fold = (word: string) => shorten(word).toLowerCase();
  const folded = known.map(fold);
  const nearest = closest(fold(typo), folded);
  const isClose = distance(fold(typo), nearest) <= Math.min(nearest.length / 2, Math.max(2, nearest.length / 3));
  return isClose ? `; did you mean ${quote(known[folded.indexOf(nearest)])}?` : "";
}

/** A path as a reader would look for it: `hydroPlants[3] (furnas).minVolume`. */
export function placeOf(input: unknown, path: Path): string {
  const steps = path.map((key, depth) => {
    if (typeof key !== "number") return `${depth > 0 ? "." : ""}${shorten(String(key))}`;
    const id = lookUp(input, ...path.slice(0, depth + 1), "id");
    return typeof id === "string" && id !== "" ? `[${key}] (${shorten(id)})` : `[${key}]`;
  });
  return steps.join("") || "top level";
}

/** Puts faults in words, with those of one plant, line or subsystem together. */
export function describeFaults(input: unknown, faults: readonly Fault[]): InputProblem[] {
  const start = caseSchema.shape.horizon.shape.start.safeParse(lookUp(input, "horizon", "start")).data;
  const label = (month: number) => (start ? monthLabel(start, month) : `month ${month + 1}`);
  const list = ({ path }: Fault) => [...LISTS_WITH_IDS, "futureCost"].indexOf(String(path[0]));
  const position = ({ path }: Fault) => (typeof path[1] === "number" ? path[1] : -1);
  return faults
    .toSorted((a, b) => list(a) - list(b) || position(a) - position(b))
    .map(({ path, months: [first, ...others] = [], cause }) => {
      const more = others.length > 5 ? ` and ${others.length - 5} more months` : "";
      return {
        place: placeOf(input, path) + (first === undefined ? "" : `, ${label(first)}`),
        cause: others.length > 0 ? `${cause} (also in ${others.slice(0, 5).map(label).join(", ")}${more})` : cause,
      };
    });
}
