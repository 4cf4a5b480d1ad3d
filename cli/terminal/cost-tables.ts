import { costStatement } from "../../lib/plan/costs.js";
import { LIMITS } from "../../lib/plan/limits.js";
import { nameOf } from "../../lib/plan/names.js";
import type { PaidPenalty, Plan } from "../../lib/plan/plan.js";
import { clipped, figure, shortTable, table } from "./format.js";

const UNAVOIDABLE = "of which unavoidable";

const unlessZero = (amount: number) => (amount >= 1 ? figure(amount) : "");

/** The operating cost first, and apart from it the future cost and the penalties. */
export function costTable(plan: Plan): string[] {
  const lines = costStatement(plan).flat();
  const rows = lines.map(({ title: [title], isPart, amount, unavoidable }) => [
    isPart ? `  ${title}` : `${title}, R$`,
    figure(amount),
    unavoidable >= 1 ? `${UNAVOIDABLE} ${figure(unavoidable)}` : "",
  ]);
  return table(rows.map((row) => row.slice(0, 2))).map((line, at) => `${line}  ${rows[at][2]}`.trimEnd());
}

export function penaltyTable(plan: Plan): string[] {
  const rows = (plan.penalties ?? [])
    .filter(({ cost }) => cost >= 1)
    .map((paid) => [penaltyName(plan, paid), figure(paid.cost), unlessZero(paid.unavoidable)]);
  return shortTable(["Dearest penalties", "R$", UNAVOIDABLE], rows);
}

export function penaltyName(plan: Plan, { limit, id }: PaidPenalty): string {
  const { list, name } = LIMITS[limit];
  return `${list === "groupLimits" ? clipped(nameOf(plan, list, id)) : id}: ${limit === "surplus" ? limit : name}`;
}
