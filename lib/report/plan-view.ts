import type { Case } from "../case/case.js";
import { InputError } from "../case/input-error.js";
import { validateCase } from "../case/validation/validation.js";
import { type GroupSeries, groupSeriesOf } from "../plan/group-series.js";
import { caseMismatch, type Plan, withCase } from "../plan/plan.js";

/** A plan as its page reads it: the group limits stand beside their bounds. */
export type PlanView = Plan & { readonly groups?: GroupSeries[] };

export function planView(given: Plan, input: Case | undefined): PlanView {
  const plan = input ? withOwnCase(given, input) : given;
  return {
    ...plan,
    // The page draws no cuts, and there may be thousands.
    case: plan.case && { ...plan.case, futureCost: undefined },
    groupLimits: undefined,
    groups: plan.groupLimits?.length ? groupSeriesOf(plan) : undefined,
  };
}

/** The page finds each element at the same position in the plan and in its case, and follows rivers to their end. */
function withOwnCase(plan: Plan, input: Case): Plan {
  const cause = caseMismatch(plan, validateCase(input));
  if (cause) throw new InputError([{ place: "case", cause }]);
  return withCase(plan, input);
}
