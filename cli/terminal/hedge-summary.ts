import { changesOf, decisionOf } from "../../lib/planning/hedge/decision.js";
import type { Hedge } from "../../lib/planning/hedge/result.js";
import { count, figure, joinSections } from "./format.js";
import { changeSection, decisionSections } from "./hedge-decision.js";
import { outlookSections } from "./hedge-outlook.js";
import { describeCase, describeConflicts, verdictOf } from "./summary.js";

const FIRST_INFLOWS = {
  forecast: "the forecast given",
  conditionedMean: "the mean to expect; --inflows gives a forecast",
  mixed: "the forecast where one is given, and elsewhere the mean to expect",
};

const SOURCES: Record<Hedge["assumptions"]["scenarios"], string> = {
  parpa: "from a PAR(p)-A model of the record",
  years: "from the years on record, rescaled",
  given: "as given",
};

/** The hedge as lines of text: the decision, the outlook, what hedging changed, and what it assumed. */
export function describeHedge(hedge: Hedge): string[] {
  const verdict = `Hedge of ${count(hedge.scenarios.length, "scenario")}. ${verdictOf(hedge)}`;
  return joinSections([[...describeCase(hedge.case), verdict], ...findings(hedge), assumptions(hedge)]);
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
    ...(decision ? decisionSections(decision) : [noDecision]),
    ...outlookSections(hedge),
    changeSection(changesOf(hedge)),
  ];
}

function assumptions(hedge: Hedge): string[] {
  const lines = [...inflowLines(hedge), riskLine(hedge), endingLine(hedge)];
  return ["ASSUMPTIONS", ...lines];
}

function inflowLines({ assumptions, scenarios, sharedMonths, origin }: Hedge): string[] {
  const { scenarios: source, seed, drawn, recentInflow, firstMonth } = assumptions;
  const table = origin?.tables.findLast(({ role }) => role === "scenarios")?.name;
  const sharing = scenarios.length > 1 ? ` They share ${count(sharedMonths, "month")}.` : "";
  if (source === "given")
    return [`Scenarios: ${scenarios.length}, ${table ? `from ${table}` : SOURCES.given}.${sharing}`];
  const draws = drawn === undefined || drawn === scenarios.length ? "" : ` that stand for ${figure(drawn)}`;
  return [
    `Scenarios: ${scenarios.length}${draws} ${SOURCES[source]}${seed === undefined ? "" : `, seed ${seed}`}.`,
    recentInflow === undefined
      ? "Recent inflows: unknown, so the scenarios start from the long-term mean."
      : `Recent inflows: ${figure(100 * recentInflow)} % of the long-term mean.`,
    `First month's inflows: ${FIRST_INFLOWS[firstMonth ?? "conditionedMean"]}.`,
  ];
}

function riskLine({ case: { risk } }: Hedge): string {
  if (!risk?.lambda) return "Risk: the mean cost alone counts; --risk gives more weight to the dearest scenarios.";
  const [alpha, lambda] = [risk.alpha, risk.lambda].map((share) => `${Number((100 * share).toFixed(2))} %`);
  return `Risk: the dearest ${alpha} of the outcomes (CVaR) weigh ${lambda}, and the mean the rest.`;
}

function endingLine({ assumptions, case: { futureCost = [], hydroPlants } }: Hedge): string {
  const cuts = count(futureCost.length, "cut");
  if (assumptions.ending === "computed")
    return `Water left at the end: valued by ${cuts}, from plans of the following years.`;
  const rules = [
    ...(futureCost.length > 0 ? [`valued by the case's future cost (${cuts})`] : []),
    ...(hydroPlants.some((plant) => plant.minFinalVolume !== undefined) ? ["held to the case's final volumes"] : []),
  ];
  return `Water left at the end: ${rules.join(", and ") || "worth nothing, as the case has no final volumes or future cost"}.`;
}
