import { costStatement } from "../../lib/plan/costs.js";
import { LIMITS } from "../../lib/plan/limits.js";
import { nameOf } from "../../lib/plan/names.js";
import type { Plan } from "../../lib/plan/plan.js";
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
    .map(({ limit, id, cost, unavoidable }) => {
      const { list, name } = LIMITS[limit];
      const what = limit === "surplus" ? limit : name;
      return [
        `${list === "groupLimits" ? clipped(nameOf(plan, list, id)) : id}: ${what}`,
        figure(cost),
        unlessZero(unavoidable),
      ];
    });
  return shortTable(["Dearest penalties", "R$", UNAVOIDABLE], rows);
}
