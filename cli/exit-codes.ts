import type { PlanStatus } from "../lib/plan/plan.js";

export const EXIT = { success: 0, failure: 1, badInput: 2, infeasible: 3 } as const;

export function exitCodeOf(status: PlanStatus): number {
  if (status === "optimal" || status === "simulated") return EXIT.success;
  return status === "infeasible" ? EXIT.infeasible : EXIT.failure;
}
