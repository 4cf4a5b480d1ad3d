import { monthLabel } from "../../lib/case/calendar.js";
import { costStatement } from "../../lib/plan/costs.js";
import type { Plan } from "../../lib/plan/plan.js";
import { caveatsOf } from "../../lib/planning/caveats.js";
import { comparePlans, type Move, unmatched } from "../../lib/planning/comparison.js";
import { expectedPlanOf, isHedge } from "../../lib/planning/expected-plan.js";
import type { Hedge } from "../../lib/planning/hedge/result.js";
import { count, figure, joinSections, signed, table, words } from "./format.js";

/** Enough names to show what differs without burying the costs. */
const MOST_UNMATCHED_SHOWN = 8;
const ELEMENTS: Record<Move["list"], string> = {
  subsystems: "subsystem",
  thermalPlants: "thermal",
  hydroPlants: "hydro",
  lines: "line",
  groupLimits: "group",
};

/** Two plans or hedges as lines of text: what makes them unlike, their costs, and the `top` largest moves. */
export function describeComparison(first: Plan | Hedge, second: Plan | Hedge, top: number): string[] {
  const [before, after] = [expectedPlanOf(first), expectedPlanOf(second)];
  const { sameHorizon, shared, moves } = comparePlans(before, after, { byLevel: true });
  const heading = [
    `A: ${identify(before)}`,
    `B: ${identify(after)}`,
    ...hedgeLines(first, "A"),
    ...hedgeLines(second, "B"),
  ];
  const warnings = [...caveats(before, after, "A"), ...caveats(after, before, "B")];
  if (!sameHorizon) warnings.push("WARNING: the plans cover different months, so their costs cannot be compared.");
  const unlike = caveatsOf(first, second);
  warnings.push(...unlike.map(({ words, voidsCosts }) => (voidsCosts ? "WARNING: " : "") + words[0]));
  const hasCosts = sameHorizon && !unlike.some(({ voidsCosts }) => voidsCosts);
  const moved = shared ? largestMoves(moves, top) : ["The two plans have no month in common."];
  const prices = isHedge(first) || isHedge(second) ? firstPrices(before, after) : [];
  return joinSections([heading, warnings, prices, hasCosts ? costs(before, after) : [], moved]);
}

function hedgeLines(result: Plan | Hedge, letter: string): string[] {
  if (!isHedge(result)) return [];
  const { scenarios, sharedMonths, cost } = result;
  const means = `Its costs, and its figures after ${count(sharedMonths, "shared month")}, are means over them.`;
  return [
    `${letter} is a hedge of ${count(scenarios.length, "scenario")}. ${means}`,
    ...(result.status === "optimal" && result.case.risk?.lambda
      ? [`Weighted for risk, ${letter} costs R$ ${figure(cost)}.`]
      : []),
  ];
}

/** A hedge is made for its first month, which the largest moves may well pass over. */
function firstPrices(before: Plan, after: Plan): string[] {
  const { start } = before.horizon;
  if (before.status !== "optimal" || after.status !== "optimal" || after.horizon.start !== start) return [];
  const rows = before.subsystems.flatMap(({ id, marginalCost }, index) => {
    const other = after.subsystems.find((subsystem) => subsystem.id === id);
    const isTransit = before.case && before.case.subsystems[index].demand === undefined;
    return other && !isTransit ? [[id, ...change(marginalCost[0], other.marginalCost[0], 2)]] : [];
  });
  return rows.length > 0 ? table([[`Price in ${start}, R$/MWh`, "A", "B", "B - A"], ...rows]) : [];
}

function identify({ name, status, horizon: { start, months } }: Plan): string {
  return `${name}, ${start} to ${monthLabel(start, months - 1)}, ${words(status)}`;
}

function caveats(plan: Plan, other: Plan, letter: string): string[] {
  const alone = unmatched(plan, other);
  const hidden = alone.length - MOST_UNMATCHED_SHOWN;
  const listed = alone.slice(0, MOST_UNMATCHED_SHOWN).join(", ") + (hidden > 0 ? ` and ${figure(hidden)} more` : "");
  return [
    ...(plan.status === "optimal" ? [] : [`WARNING: ${letter} is not an optimal plan (${words(plan.status)}).`]),
    ...(alone.length > 0 ? [`Only in ${letter}, and not compared: ${listed}`] : []),
  ];
}

function costs(before: Plan, after: Plan): string[] {
  const rows = costStatement(before, after).map(([{ title, isPart, amount }, other]) => [
    (isPart ? "  " : "") + title[0],
    ...change(amount, other.amount, 0),
  ]);
  return table([["R$", "A", "B", "B - A"], ...rows]);
}

function largestMoves(moves: readonly Move[], top: number): string[] {
  if (moves.length === 0) return ["No moves among the elements that both plans have."];
  const rows = moves
    .slice(0, top)
    .map(({ list, id, quantity, level, unit, month, before, after }) => [
      [`${ELEMENTS[list]} ${id}: ${words(quantity)}`, level, unit].filter(Boolean).join(", "),
      month,
      ...change(before, after, 2),
    ]);
  const hidden = moves.length - top;
  return [
    ...table([["Largest moves", "Month", "A", "B", "B - A"], ...rows]),
    ...(hidden > 0 ? [`and ${count(hidden, "smaller move")} (--top, --report)`] : []),
  ];
}

function change(before: number, after: number, decimals: number): string[] {
  return [figure(before, decimals), figure(after, decimals), signed(after - before, decimals)];
}
