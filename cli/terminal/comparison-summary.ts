import { monthLabel } from "../../lib/case/calendar.js";
import { costStatement } from "../../lib/plan/costs.js";
import type { Plan } from "../../lib/plan/plan.js";
import { comparePlans, type Move, unmatched } from "../../lib/planning/comparison.js";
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

/** Two plans as lines of text: what makes them unlike, their costs, and the `top` largest moves. */
export function describeComparison(before: Plan, after: Plan, top: number): string[] {
  const { sameHorizon, shared, moves } = comparePlans(before, after, { byLevel: true });
  const heading = [`A: ${identify(before)}`, `B: ${identify(after)}`];
  const warnings = [...caveats(before, after, "A"), ...caveats(after, before, "B")];
  if (!sameHorizon) warnings.push("WARNING: the plans cover different months, so their costs cannot be compared.");
  const moved = shared ? largestMoves(moves, top) : ["The two plans have no month in common."];
  return joinSections([heading, warnings, sameHorizon ? costs(before, after) : [], moved]);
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
