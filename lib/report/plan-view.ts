import type { Case } from "../case/case.js";
import { InputError } from "../case/input-error.js";
import { validateCase } from "../case/validation/validation.js";
import { caseMismatch, type Plan, withCase } from "../plan/plan.js";

/** The page finds each element at the same position in the plan and in its case, and follows rivers to their end. */
export function planView(plan: Plan, input: Case | undefined): Plan {
  if (input === undefined) return plan;
  const cause = caseMismatch(plan, validateCase(input));
  if (cause) throw new InputError([{ place: "case", cause }]);
  return withCase(plan, input);
}
