// A plan's cost in the order in which it is read. The pages bundle this file, so it imports only the limits.
import { sum } from "../case/sums.js";
import { LIMITS, PENALTIES, PENALTY_NAMES, type Words } from "./limits.js";
import type { Plan } from "./plan.js";

type Costed = Pick<Plan, "costBreakdown" | "penalties">;

interface CostLine {
  readonly title: Words;
  /** Whether the line above it, that is not a part, includes it. */
  readonly isPart: boolean;
  /** R$, discounted. */
  readonly amount: number;
  /** Of a penalty: R$ that no schedule could avoid, at least. */
  readonly unavoidable: number;
}

/** The share of a cost that the barrier may leave on a limit that is met. */
const ROUNDING = 1e-7;
const PENALTY_KINDS = [...PENALTY_NAMES, "groupLimits" as const];

/** Fuel and deficit. */
export const operatingCostOf = ({ thermal, deficit }: Plan["costBreakdown"]): number => thermal + deficit;

/** The three parts of a cost, in R$, and how much of the penalties no schedule could avoid. */
export function costsOf({ costBreakdown, penalties = [] }: Costed) {
  return {
    operating: operatingCostOf(costBreakdown),
    future: costBreakdown.futureCost,
    penalties: sum(PENALTY_KINDS.map((kind) => costBreakdown[kind] ?? 0)),
    unavoidable: sum(penalties.map(({ unavoidable }) => unavoidable)),
  };
}

/** The operating cost with its parts, the future cost, and the penalties by kind. Every plan has the same lines. */
function costLinesOf({ costBreakdown, penalties = [] }: Costed): CostLine[] {
  const whole = (title: Words, amount: number, unavoidable = 0) => ({ title, isPart: false, amount, unavoidable });
  const part = (title: Words, amount: number, unavoidable = 0) => ({ title, isPart: true, amount, unavoidable });
  const kinds = PENALTY_KINDS.map((kind) => {
    const paid = penalties.filter(({ limit }) => (LIMITS[limit].penalty ?? "groupLimits") === kind);
    const title: Words = kind === "groupLimits" ? ["group limits", "restrições de conjunto"] : PENALTIES[kind].title;
    return part(title, costBreakdown[kind] ?? 0, sum(paid.map(({ unavoidable }) => unavoidable)));
  });
  const costs = costsOf({ costBreakdown, penalties });
  return [
    whole(["Operating cost", "Custo de operação"], costs.operating),
    part(["thermal generation", "geração térmica"], costBreakdown.thermal),
    part(["deficit", "déficit"], costBreakdown.deficit),
    whole(["Future cost", "Custo futuro"], costs.future ?? 0),
    whole(["Penalties", "Penalidades"], costs.penalties, costs.unavoidable),
    ...kinds,
  ];
}

/**
 * Those lines for some plans side by side, and then their totals. A line that is only rounding in all of them is left out,
 * and so is a total that would only repeat the operating cost.
 */
export function costStatement(...plans: (Costed & Pick<Plan, "cost">)[]): CostLine[][] {
  const least = Math.max(1, ...plans.map(({ cost }) => ROUNDING * Math.abs(cost)));
  const columns = plans.map(costLinesOf);
  const rows = columns[0]
    .map((_, line) => columns.map((lines) => lines[line]))
    .filter((row, line) => line === 0 || row.some(({ amount }) => Math.abs(amount) >= least));
  if (rows.slice(1).every(([{ isPart }]) => isPart)) return rows;
  const title: Words = ["Total cost", "Custo total"];
  return [...rows, plans.map(({ cost }) => ({ title, isPart: false, amount: cost, unavoidable: 0 }))];
}
