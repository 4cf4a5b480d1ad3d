import { type Fault, lookUp, type Path } from "../../case/validation/fault.js";
import { validateCase, versionFaults } from "../../case/validation/validation.js";
import { caseMismatch, PLAN_FORMAT_VERSION, PLAN_LISTS, type Plan, planSchema } from "../../plan/plan.js";
import { stopAt, validateSaved } from "./saved-file.js";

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
export function consistencyFaults(plan: Plan): Fault[] {
  const { months } = plan.horizon;
  const faults: Fault[] = [];
  const checkLengths = (path: Path, series: Record<string, number[]>, count: number, what: string) => {
    for (const [field, { length }] of Object.entries(series)) {
      if (length !== count) faults.push({ path: [...path, field], cause: `has ${length} values for ${count} ${what}` });
    }
  };
  const levels = levelsOf(plan);
  for (const list of PLAN_LISTS) {
    const ids = new Set<string>();
    for (const [index, { id, byLevel, ...series }] of (plan[list] ?? []).entries()) {
      if (ids.has(id)) faults.push({ path: [list, index], cause: "repeats an earlier id" });
      ids.add(id);
      checkLengths([list, index], series, months, "months");
      // A group limit on volumes holds once a month.
      if (!byLevel && list === "groupLimits") continue;
      if (JSON.stringify(Object.keys(byLevel ?? {}).sort()) !== JSON.stringify(levels.ids))
        faults.push({
          path: [list, index, "byLevel"],
          cause: `must have the plan's load levels: ${levels.ids.join(", ") || "none"}`,
        });
      else
        for (const [level, figures] of Object.entries(byLevel ?? {}))
          checkLengths([list, index, "byLevel", level], figures, levels.months, "months with load levels");
    }
  }
  return faults;
}

/** As the first subsystem has them. */
function levelsOf({ subsystems, horizon }: Plan): { ids: string[]; months: number } {
  const byLevel = subsystems[0]?.byLevel ?? {};
  const months = Object.values(byLevel)[0]?.marginalCost.length ?? 0;
  return { ids: Object.keys(byLevel).sort(), months: Math.min(months, horizon.months) };
}
