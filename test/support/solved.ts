import { readFileSync } from "node:fs";
import { expect } from "vitest";
import type { Case } from "../../lib/case/case.js";
import { solve } from "../../lib/optimise/solve.js";
import type { Plan } from "../../lib/plan/plan.js";
import { audit } from "./audit.js";

export function example(name: string): Case {
  return JSON.parse(readFileSync(new URL(`../../examples/${name}.json`, import.meta.url), "utf8"));
}

/** Within a share of the expected value, or within `floor` of it if that is more. */
export function expectNear(actual: number, expected: number, share: number, floor = 0): void {
  const allowed = Math.max(share * Math.abs(expected), floor);
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(allowed);
}

/** Solves a case, and expects an optimal plan that passes the audit at the cost it states. */
export async function solved(system: Case, options?: Parameters<typeof solve>[1]): Promise<Plan> {
  const plan = await solve(system, options);
  expect(plan.status).toBe("optimal");
  const { faults, cost } = audit(system, plan);
  expect(faults).toEqual([]);
  expectNear(plan.cost, cost, 1e-5, 1);
  return plan;
}
