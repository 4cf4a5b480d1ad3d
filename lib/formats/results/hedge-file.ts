import { type Fault, lookUp, type Path } from "../../case/validation/fault.js";
import { validateCase, versionFaults } from "../../case/validation/validation.js";
import { caseMismatch, type Plan } from "../../plan/plan.js";
import { type Hedge, hedgeSchema } from "../../planning/hedge/result.js";
import { readSource } from "../loading/options.js";
import { consistencyFaults, validatePlan } from "./plan-file.js";
import { lengthFaults, parseSaved, stopAt, validateSaved } from "./saved-file.js";

/**
 * Reads and validates a saved plan or hedge, of any status.
 * @throws {InputError} if the file cannot be read or is neither.
 */
export async function readPlanOrHedge(path: string): Promise<Plan | Hedge> {
  const validate = (value: unknown) => (lookUp(value, "kind") === "hedge" ? validateHedge : validatePlan)(value);
  return parseSaved(await readSource(path), validate);
}

export function validateHedge(value: unknown): Hedge {
  stopAt(value, versionFaults(value, hedgeSchema.shape.formatVersion.value));
  const hedge = validateSaved(value, hedgeSchema);
  const { horizon, scenarios, meanPlan, statistics } = hedge;
  const input = validateCase(hedge.case);
  if (input.horizon.start !== horizon.start || input.horizon.months !== horizon.months)
    stopAt(value, [{ path: ["case"], cause: "its horizon is not the hedge's" }]);
  if (scenarios.length === 0) stopAt(value, [{ path: ["scenarios"], cause: "is empty" }]);

  const planFaults = (plan: Plan, path: Path): Fault[] => {
    const faults = consistencyFaults(plan).map((fault) => ({ ...fault, path: [...path, ...fault.path] }));
    const mismatch = caseMismatch(plan, input);
    return mismatch && faults.length === 0 ? [{ path, cause: `does not fit the hedge's case: ${mismatch}` }] : faults;
  };
  const inflowFaults = (inflows: Record<string, number[]>, path: Path): Fault[] =>
    input.hydroPlants
      .filter(({ id }) => inflows[id]?.length !== horizon.months)
      .map(({ id }) => ({ path, cause: `needs ${horizon.months} values for ${id}` }));
  stopAt(value, [
    ...scenarios.flatMap(({ plan, inflows }, index) => [
      ...planFaults(plan, ["scenarios", index, "plan"]),
      ...inflowFaults(inflows, ["scenarios", index, "inflows"]),
    ]),
    ...(meanPlan ? planFaults(meanPlan, ["meanPlan"]) : []),
    ...lengthFaults(statistics, ["statistics"], horizon.months),
  ]);
  return hedge;
}
