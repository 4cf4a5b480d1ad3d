import { changesOf, decisionOf } from "../../lib/planning/hedge/decision.js";
import type { Hedge } from "../../lib/planning/hedge/result.js";
import { count, joinSections } from "./format.js";
import { describeAssumptions } from "./hedge-assumptions.js";
import { changeSection, decisionSections } from "./hedge-decision.js";
import { outlookSections } from "./hedge-outlook.js";
import { describeCase, describeConflicts, limitList, verdictOf } from "./summary.js";

/** The hedge as lines of text: the decision, the outlook, what hedging changed, and what it assumed. */
export function describeHedge(hedge: Hedge): string[] {
  const effort = { ...hedge, solveSeconds: hedge.totalSeconds ?? hedge.solveSeconds };
  const verdict = `Hedge of ${count(hedge.scenarios.length, "scenario")}. ${verdictOf(effort)}`;
  return joinSections([[...describeCase(hedge.case), verdict], ...findings(hedge), describeAssumptions(hedge)]);
}

function findings(hedge: Hedge): string[][] {
  if (hedge.status === "infeasible") return describeConflicts(hedge, "hedge");
  if (hedge.status !== "optimal") return [["This hedge is not fit to operate by."]];
  const decision = decisionOf(hedge);
  const noDecision = [
    `WARNING: there is no one decision for ${hedge.horizon.start}, as the scenarios' inflows already differ in it.`,
    "Each scenario is known from the start. To hedge, give them all the same inflows in that month.",
  ];
  return [
    nothingHedged(hedge),
    ...(decision ? [...decisionSections(decision), missedLimits(hedge)] : [noDecision]),
    ...outlookSections(hedge),
    changeSection(changesOf(hedge)),
  ];
}

function nothingHedged({ sharedMonths, horizon, assumptions }: Hedge): string[] {
  if (sharedMonths < horizon.months) return [];
  return [
    "WARNING: nothing is hedged within the horizon, as the scenarios have the same inflows in every month.",
    assumptions.firstMonth === "forecast"
      ? "The forecast covers them all. Give it for fewer months, or hedge over more."
      : "To hedge, the scenarios must differ in a month after the first.",
  ];
}

function missedLimits(hedge: Hedge): string[] {
  const missed = hedge.scenarios[0].plan.missedLimits.filter(({ month }) => month === hedge.horizon.start);
  return limitList(hedge, "Soft limits that the decision misses, dearest first:", missed, "hedge");
}
