import { type Fault, LISTS, lookUp } from "../../case/validation/fault.js";
import { validateCase, versionFaults } from "../../case/validation/validation.js";
import { caseMismatch, PLAN_FORMAT_VERSION, type Plan, planSchema } from "../../plan/plan.js";
import { readSource } from "../loading/options.js";
import { parseSaved, stopAt, validateSaved } from "./saved-file.js";

/**
 * Reads and validates a saved plan, of any status.
 * @throws {InputError} if the file cannot be read or is not a plan.
 */
export async function readPlan(path: string): Promise<Plan> {
  return parseSaved(await readSource(path), validatePlan);
}

export function validatePlan(value: unknown): Plan {
  stopAt(value, versionFaults(value, PLAN_FORMAT_VERSION));
  if (lookUp(value, "status") === undefined) stopAt(value, [{ path: [], cause: "is not a plan: it has no status" }]);
  const plan = validateSaved(value, planSchema);
  stopAt(value, consistencyFaults(plan));
  const mismatch = plan.case && caseMismatch(plan, validateCase(plan.case));
  if (mismatch) stopAt(value, [{ path: ["case"], cause: mismatch }]);
  return plan;
}

/** The checks that the schema cannot express. */
function consistencyFaults(plan: Plan): Fault[] {
  const { months } = plan.horizon;
  const faults: Fault[] = [];
  for (const list of LISTS) {
    const ids = new Set<string>();
    for (const [index, { id, ...series }] of plan[list].entries()) {
      if (ids.has(id)) faults.push({ path: [list, index], cause: "repeats an earlier id" });
      ids.add(id);
      for (const [field, { length }] of Object.entries(series)) {
        if (length !== months)
          faults.push({ path: [list, index, field], cause: `has ${length} values for ${months} months` });
      }
    }
  }
  return faults;
}
