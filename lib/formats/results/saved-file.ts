import type { z } from "zod";
import { caseSchema } from "../../case/case.js";
import { InputError } from "../../case/input-error.js";
import { type Fault, type Path, placeOf } from "../../case/validation/fault.js";
import { shapeFaults } from "../../case/validation/shape.js";
import { foreignKind } from "../files/file-kind.js";
import { parseJson } from "../files/json.js";
import { decodeText, withinFile } from "../files/text.js";
import type { NamedBytes } from "../tables/sheet.js";

const MOST_PROBLEMS = 20;
/** Every other list in a study or a backtest, its origin aside, has one value a month. */
const NOT_MONTHLY: readonly unknown[] = ["members", "subsystems", "policies", "hardLimitsMissed", "fallbackMonths"];

/** Reads a JSON file and validates it. Each problem names the file, as it is seldom a command's only input. */
export function parseSaved<Result>({ name, bytes }: NamedBytes, validate: (value: unknown) => Result): Result {
  const cause = foreignKind(bytes);
  if (cause) throw new InputError([{ place: name, cause: `${cause.split(";")[0]}, not a saved result (JSON)` }]);
  return withinFile(name, () => {
    const { value, repeatedFields } = parseJson(decodeText(bytes));
    stopAt(value, repeatedFields);
    return validate(value);
  });
}

/** A result, with a horizon that a case could have. Fields that a later version added are dropped. */
export function validateSaved<Result extends { horizon: object }>(value: unknown, schema: z.ZodType<Result>): Result {
  const { data, error } = schema.safeParse(value);
  if (error) throw refusal(value, shapeFaults(value, error.issues.slice(0, MOST_PROBLEMS)));
  const span = caseSchema.pick({ horizon: true }).safeParse({ horizon: data.horizon });
  stopAt(value, shapeFaults(value, span.error?.issues ?? []));
  return data;
}

export function lengthFaults(value: unknown, path: Path, months: number): Fault[] {
  if (typeof value !== "object" || value === null || path[0] === "origin") return [];
  const within = (item: unknown, key: PropertyKey) => lengthFaults(item, [...path, key], months);
  if (!Array.isArray(value)) return Object.entries(value).flatMap(([key, item]) => within(item, key));
  if (NOT_MONTHLY.includes(path.at(-1))) return value.flatMap(within);
  return value.length === months ? [] : [{ path, cause: `has ${value.length} values for ${months} months` }];
}

export function stopAt(value: unknown, faults: readonly Fault[]): void {
  if (faults.length > 0) throw refusal(value, faults.slice(0, MOST_PROBLEMS));
}

function refusal(value: unknown, faults: readonly Fault[]): InputError {
  return new InputError(faults.map(({ path, cause }) => ({ place: placeOf(value, path), cause })));
}
