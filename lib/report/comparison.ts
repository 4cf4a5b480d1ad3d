import { nameOf } from "../plan/names.js";
import type { Plan } from "../plan/plan.js";
import { type Caveat, caveatsOf } from "../planning/caveats.js";
import { comparePlans, type Move, seriesOf, unmatched } from "../planning/comparison.js";
import { expectedPlanOf, isHedge } from "../planning/expected-plan.js";
import type { Hedge } from "../planning/hedge/result.js";
import { inDirectionsOf } from "../planning/matching.js";
import { renderDocument } from "./document.js";
import type { ReportOptions } from "./report.js";

/** What the page shows of one plan. Its series cover the months that both plans have. */
export type Side = ReturnType<typeof sideOf> & { readonly hedge?: ReturnType<typeof hedgeFacts> };

export interface ComparisonView {
  readonly sides: readonly [Side, Side];
  readonly sources?: ComparisonOptions["sources"];
  readonly sameHorizon: boolean;
  readonly caveats: readonly Caveat[];
  readonly shared?: Plan["horizon"];
  /** Their levels are given by name. */
  readonly moves: readonly (Move & { readonly name: string })[];
  /** Where a hedge is compared: the marginal costs of the first month that both have. */
  readonly firstPrices?: ReturnType<typeof firstPricesOf>;
}

interface ComparisonOptions extends Pick<ReportOptions, "language"> {
  /** Where each plan came from, such as its file or run: two plans of one case have the same name. */
  readonly sources?: readonly [string, string];
}

/** What moved from one plan or hedge, A, to another, B, as one HTML page that works offline. */
export function renderComparison(first: Plan | Hedge, second: Plan | Hedge, options: ComparisonOptions = {}): string {
  const [before, after] = [expectedPlanOf(first), expectedPlanOf(second)];
  const { sameHorizon, shared, moves } = comparePlans(before, after, { byLevel: true });
  const span = shared ?? { start: after.horizon.start, months: 0 };
  const named = after.case ? after : before;
  const hasDecision =
    (isHedge(first) || isHedge(second)) && [first, second].every(({ status }) => status === "optimal");
  const view: ComparisonView = {
    sides: [
      { ...sideOf(before, after, span, moves), hedge: hedgeFacts(first) },
      { ...sideOf(inDirectionsOf(before, after), before, span, moves), hedge: hedgeFacts(second) },
    ],
    sources: options.sources,
    sameHorizon,
    caveats: caveatsOf(first, second),
    shared,
    moves: moves.map((move) => ({
      ...move,
      name: nameOf(named, move.list, move.id),
      level: move.level && nameOf(named, "loadLevels", move.level),
    })),
    firstPrices: shared && hasDecision ? firstPricesOf(before, after, shared) : undefined,
  };
  return renderDocument("comparison", `${before.name} → ${after.name}`, view, options.language);
}

function hedgeFacts(result: Plan | Hedge) {
  if (!isHedge(result)) return undefined;
  return { scenarios: result.scenarios.length, sharedMonths: result.sharedMonths, cost: result.cost };
}

function firstPricesOf(before: Plan, after: Plan, span: Plan["horizon"]) {
  const [earlier, later] = [before, after].map((plan) =>
    seriesOf(plan, { list: "subsystems", quantity: "marginalCost" }, span),
  );
  const named = after.case ? after : before;
  return (named.case?.subsystems ?? []).flatMap(({ id, name, demand }) => {
    const [one, other] = [earlier.get(id), later.get(id)];
    return demand !== undefined && one && other ? { name: name || id, before: one[0], after: other[0] } : [];
  });
}

function sideOf(plan: Plan, other: Plan, span: Plan["horizon"], moves: readonly Move[]) {
  const { name, status, horizon, cost, costBreakdown } = plan;
  const total = (list: Move["list"], quantity: string) => {
    const parts = [...seriesOf(plan, { list, quantity }, span).values()];
    return Array.from({ length: span.months }, (_, month) => parts.reduce((sum, part) => sum + part[month], 0));
  };
  const known = new Map<string, Map<string, number[]>>();
  const moved = moves.map(({ list, quantity, level, id }) => {
    const key = JSON.stringify([list, quantity, level]);
    if (!known.has(key)) known.set(key, seriesOf(plan, { list, quantity, level }, span));
    return known.get(key)?.get(id) ?? [];
  });
  return {
    name,
    status,
    horizon,
    cost,
    costBreakdown,
    unmatched: unmatched(plan, other),
    system: {
      storedEnergy: total("subsystems", "storedEnergy"),
      hydroGeneration: total("hydroPlants", "generation"),
      thermalGeneration: total("thermalPlants", "generation"),
      deficit: total("subsystems", "deficit"),
    },
    /** The series of each move, in the moves' order. */
    moved,
  };
}
