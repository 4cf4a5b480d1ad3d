import type { Origin } from "../../plan/origin.js";
import type { Hedge } from "../../planning/hedge/result.js";
import type { Notes } from "./options.js";

const OF_ONE_SEQUENCE = /^(Uncertainty of inflows|Uncertain inflows): /;
const OF_CASE_INFLOWS = /^Inflows: /;
const OF_CASE_ENDING = /^(Final storage|The years after the study|Static years before or after the study): /;

/** The notes on an input, less those that are true of a single plan and not of this hedge. */
export function underHedge(
  notes: Notes,
  { isDrawn, ending }: { isDrawn: boolean; ending: Hedge["assumptions"]["ending"] },
): Notes {
  const untrue = [
    OF_ONE_SEQUENCE,
    ...(isDrawn ? [OF_CASE_INFLOWS] : []),
    ...(ending === "computed" ? [OF_CASE_ENDING] : []),
  ];
  const kept = (lines: string[]) => lines.filter((line) => !untrue.some((pattern) => pattern.test(line)));
  const { summary, leftOut, brief } = notes;
  return { ...notes, summary: kept(summary), leftOut: kept(leftOut), ...(brief && { brief: kept(brief) }) };
}

/** A backtest of policies draws its scenarios and values its final water as a hedge does. */
export function underPolicies(origin: Origin): Origin {
  return { ...origin, notes: underHedge(origin.notes, { isDrawn: true, ending: "computed" }) };
}

/** A final storage that was asked for is kept. A deck's own is only a stand-in, so its ending is computed. */
export function usualEnding({ options }: Origin, isDeck: boolean): "case" | "computed" | undefined {
  if ("finalStorage" in options) return "case";
  return isDeck ? "computed" : undefined;
}
