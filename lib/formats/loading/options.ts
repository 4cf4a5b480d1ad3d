import type { Case } from "../../case/case.js";
import type { InflowYear } from "../../case/inflow-record.js";
import { InputError, type InputProblem } from "../../case/input-error.js";
import type { FinalStorage } from "../../case/useful-volume.js";
import { readAtMost } from "../files/files.js";
import type { NamedBytes } from "../tables/sheet.js";

/** A path, or a file's name and bytes. */
export type Source = string | NamedBytes;

/** An option that the input cannot honour is refused, never ignored. */
export interface LoadOptions<Table extends Source = Source> {
  /** Keeps only the first months. */
  readonly months?: number;
  /** Takes the inflows from the record. A deck's default is `"mean"`. */
  readonly inflowYear?: InflowYear;
  /** A deck's default is `"initial"`. */
  readonly finalStorage?: FinalStorage;
  /** Only this many first months have load levels; 0 for none. */
  readonly levelMonths?: number;
  /** Takes a deck's physical system alone, without its load levels and operating limits. */
  readonly physicalOnly?: boolean;
  /** Which deck, where a folder or a zip holds several. */
  readonly deck?: string;
  /** A table of inflows, in m³/s. */
  readonly inflows?: Table;
  /** What that table holds, where it does not say. */
  readonly inflowKind?: "natural" | "incremental";
  /** A table of initial volumes, in hm³ or % of the useful volume. */
  readonly volumes?: Table;
  /** A table of demand, in MW. */
  readonly demand?: Table;
}

/** What a planner should know of how an input was read, as lines of text. */
export interface Notes {
  readonly summary: string[];
  /** What the input holds and the case does not. */
  readonly leftOut: string[];
  /** What was read but is unlikely to be right. */
  readonly warnings: string[];
  /** What was left out or changed, in a few short lines grouped by kind. */
  readonly brief?: string[];
}

export interface LoadedCase {
  readonly case: Case;
  readonly notes: Notes;
}

export const NO_NOTES: Notes = { summary: [], leftOut: [], warnings: [] };
const MAX_FILE_MEBIBYTES = 256;

export async function readSource(source: Source): Promise<NamedBytes> {
  const limit = MAX_FILE_MEBIBYTES * 2 ** 20;
  const file = typeof source === "string" ? { name: source, bytes: await readAtMost(source, limit + 1) } : source;
  if (file.bytes.length <= limit) return file;
  throw new InputError([{ place: file.name, cause: `its size is over the limit of ${MAX_FILE_MEBIBYTES} MiB` }]);
}

/** Checks the options, and reads the tables that they give as paths. */
export async function resolveOptions(options: LoadOptions): Promise<LoadOptions<NamedBytes>> {
  const { months, inflowYear, finalStorage, levelMonths, physicalOnly, deck, inflowKind } = options;
  const problems: InputProblem[] = [];
  const check = (place: string, value: unknown, isValid: boolean, cause: string) => {
    if (value !== undefined && !isValid) problems.push({ place, cause });
  };
  const isWithin = (value: unknown, least: number, most: number) =>
    typeof value === "number" && value >= least && value <= most;
  check("months", months, Number.isInteger(months) && isWithin(months, 1, 2 ** 31), "must be a whole number above 0");
  check(
    "level months",
    levelMonths,
    Number.isInteger(levelMonths) && isWithin(levelMonths, 0, 2 ** 31),
    "must be a whole number, 0 or more",
  );
  check("physical only", physicalOnly, typeof physicalOnly === "boolean", "must be true or false");
  check(
    "inflow year",
    inflowYear,
    inflowYear === "mean" || (Number.isInteger(inflowYear) && isWithin(inflowYear, 0, 9999)),
    'must be a year or "mean"',
  );
  check(
    "final storage",
    finalStorage,
    finalStorage === "initial" || isWithin(finalStorage, 0, 100),
    'must be "initial" or a percentage from 0 to 100',
  );
  check(
    "inflow kind",
    inflowKind,
    inflowKind === "natural" || inflowKind === "incremental",
    'must be "natural" or "incremental"',
  );
  check("inflow kind", inflowKind, options.inflows !== undefined, "describes a table of inflows, and none was given");
  if (problems.length > 0) throw new InputError(problems);

  const [inflows, volumes, demand] = await Promise.all(
    [options.inflows, options.volumes, options.demand].map((table) =>
      table === undefined ? undefined : readSource(table),
    ),
  );
  return { months, inflowYear, finalStorage, levelMonths, physicalOnly, deck, inflowKind, inflows, volumes, demand };
}
