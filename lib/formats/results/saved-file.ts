import type { z } from "zod";
import { caseSchema } from "../../case/case.js";
import { InputError } from "../../case/input-error.js";
import { type Fault, placeOf } from "../../case/validation/fault.js";
import { shapeFaults } from "../../case/validation/shape.js";
import { parseJson } from "../files/json.js";
import { decodeText, withinFile } from "../files/text.js";
import type { NamedBytes } from "../tables/sheet.js";

const MOST_PROBLEMS = 20;

/** Reads a JSON file and validates it. Each problem names the file, as it is seldom a command's only input. */
export function parseSaved<Result>({ name, bytes }: NamedBytes, validate: (value: unknown) => Result): Result {
  return withinFile(name, () => {
    const { value, repeatedFields } = parseJson(decodeText(bytes));
    stopAt(value, repeatedFields);
    return validate(value);
  });
}

/** A plan, a study or a backtest, with a horizon that a case could have. Fields that a later version added are dropped. */
export function validateSaved<Result extends { horizon: object }>(value: unknown, schema: z.ZodType<Result>): Result {
  const { data, error } = schema.safeParse(value);
  if (error) throw refusal(value, shapeFaults(value, error.issues.slice(0, MOST_PROBLEMS)));
  const span = caseSchema.pick({ horizon: true }).safeParse({ horizon: data.horizon });
  stopAt(value, shapeFaults(value, span.error?.issues ?? []));
  return data;
}

export function stopAt(value: unknown, faults: readonly Fault[]): void {
  if (faults.length > 0) throw refusal(value, faults.slice(0, MOST_PROBLEMS));
}

function refusal(value: unknown, faults: readonly Fault[]): InputError {
  return new InputError(faults.map(({ path, cause }) => ({ place: placeOf(value, path), cause })));
}
