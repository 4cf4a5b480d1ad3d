import { type Fault, lookUp, type Path } from "../../case/validation/fault.js";
import { versionFaults } from "../../case/validation/validation.js";
import type { Plan } from "../../plan/plan.js";
import { type Backtest, backtestSchema } from "../../planning/backtest/result.js";
import { type Study, studySchema } from "../../planning/study/result.js";
import { readSource } from "../loading/options.js";
import type { NamedBytes } from "../tables/sheet.js";
import { validatePlan } from "./plan-file.js";
import { parseSaved, stopAt, validateSaved } from "./saved-file.js";

/** Every other list in a study or a backtest, its origin aside, has one value a month. */
const NOT_MONTHLY: readonly unknown[] = ["members", "subsystems", "hardLimitsMissed"];

/**
 * Reads and validates a saved plan, study or backtest.
 * @throws {InputError} if the file cannot be read or is none of them.
 */
export async function readResult(path: string): Promise<Plan | Study | Backtest> {
  return parseResult(await readSource(path));
}

export function parseResult(file: NamedBytes): Plan | Study | Backtest {
  return parseSaved(file, (value) => {
    const kind = lookUp(value, "kind");
    if (kind !== "study" && kind !== "backtest") return validatePlan(value);
    const schema = kind === "study" ? studySchema : backtestSchema;
    stopAt(value, versionFaults(value, schema.shape.formatVersion.value));
    const result = validateSaved<Study | Backtest>(value, schema);
    stopAt(value, lengthFaults(result, [], result.horizon.months));
    return result;
  });
}

function lengthFaults(value: unknown, path: Path, months: number): Fault[] {
  if (typeof value !== "object" || value === null || path[0] === "origin") return [];
  const within = (item: unknown, key: PropertyKey) => lengthFaults(item, [...path, key], months);
  if (!Array.isArray(value)) return Object.entries(value).flatMap(([key, item]) => within(item, key));
  if (NOT_MONTHLY.includes(path.at(-1))) return value.flatMap(within);
  return value.length === months ? [] : [{ path, cause: `has ${value.length} values for ${months} months` }];
}
