import { lookUp } from "../../case/validation/fault.js";
import { versionFaults } from "../../case/validation/validation.js";
import type { Plan } from "../../plan/plan.js";
import { type Backtest, backtestSchema } from "../../planning/backtest/result.js";
import type { Hedge } from "../../planning/hedge/result.js";
import { type Study, studySchema } from "../../planning/study/result.js";
import { readSource } from "../loading/options.js";
import type { NamedBytes } from "../tables/sheet.js";
import { policyFaults } from "./backtest-file.js";
import { validateHedge } from "./hedge-file.js";
import { validatePlan } from "./plan-file.js";
import { lengthFaults, parseSaved, stopAt, validateSaved } from "./saved-file.js";

export type Result = Plan | Hedge | Study | Backtest;

/**
 * Reads and validates a saved plan, hedge, study or backtest.
 * @throws {InputError} if the file cannot be read or is none of them.
 */
export async function readResult(path: string): Promise<Result> {
  return parseResult(await readSource(path));
}

export function parseResult(file: NamedBytes): Result {
  return parseSaved(file, (value) => {
    const kind = lookUp(value, "kind");
    if (kind === "hedge") return validateHedge(value);
    if (kind !== "study" && kind !== "backtest") return validatePlan(value);
    const schema = kind === "study" ? studySchema : backtestSchema;
    stopAt(value, versionFaults(value, schema.shape.formatVersion.value));
    const result = validateSaved<Study | Backtest>(value, schema);
    stopAt(value, lengthFaults(result, [], result.horizon.months));
    if (result.kind === "backtest") stopAt(value, policyFaults(result));
    return result;
  });
}
