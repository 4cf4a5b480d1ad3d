import { levelMonthsOf, type Risk } from "../../lib/case/case.js";
import type { Hedge } from "../../lib/planning/hedge/result.js";
import { count, figure } from "./format.js";

type Assumptions = Hedge["assumptions"];

export const SOURCES: Record<Assumptions["scenarios"], string> = {
  parpa: "from a PAR(p)-A model of the record",
  years: "from the years on record, rescaled",
  given: "as given",
};

const FIRST_MONTHS: Record<NonNullable<Assumptions["firstMonth"]>, string> = {
  forecast: "the forecast",
  mixed: "the forecast where there is one, and elsewhere the mean to expect",
  conditionedMean: "the mean to expect (--inflows gives a forecast)",
};

/** What a hedge took for granted, whether it was told to or did so by default. */
export function describeAssumptions(hedge: Hedge): string[] {
  return ["ASSUMPTIONS", ...scenarioLines(hedge), riskLine(hedge), ...levelLines(hedge), ...endingLines(hedge)];
}

export function describeDraws(
  scenarios: number,
  facts: Pick<Assumptions, "scenarios" | "seed" | "drawn" | "recentInflow" | "firstMonth">,
): string[] {
  const { seed, drawn = scenarios, recentInflow, firstMonth = "conditionedMean" } = facts;
  const draws = drawn > scenarios ? ` They represent a sample of ${figure(drawn)}.` : "";
  return [
    `Scenarios: ${figure(scenarios)}, ${SOURCES[facts.scenarios]}${seed === undefined ? "" : ` (seed ${seed})`}.${draws}`,
    recentInflow === undefined
      ? "Recent inflows: unknown, so the scenarios start from the long-term mean."
      : `Recent inflows: ${figure(100 * recentInflow)} % of the long-term mean.`,
    `First month's inflows: ${FIRST_MONTHS[firstMonth]}.`,
  ];
}

function scenarioLines({ assumptions, scenarios, sharedMonths, origin }: Hedge): string[] {
  if (assumptions.scenarios !== "given") return describeDraws(scenarios.length, assumptions);
  const table = origin?.tables.findLast(({ role }) => role === "scenarios")?.name;
  const sharing = scenarios.length > 1 ? ` They share ${count(sharedMonths, "month")}.` : "";
  return [`Scenarios: ${figure(scenarios.length)}, ${table ? `from ${table}` : SOURCES.given}.${sharing}`];
}

function riskLine({ case: { risk } }: Hedge): string {
  if (!risk?.lambda) return "Risk: the mean cost alone counts; --risk gives more weight to the dearest scenarios.";
  return `Risk: ${describeRisk(risk)}.`;
}

export function describeRisk(risk: Risk): string {
  const [alpha, lambda] = [risk.alpha, risk.lambda].map((share) => `${Number((100 * share).toFixed(2))} %`);
  return `the dearest ${alpha} of the outcomes (CVaR) weigh ${lambda}, and the mean the rest`;
}

function levelLines({ case: input }: Hedge): string[] {
  const months = levelMonthsOf(input);
  if (months === 0 || months === input.horizon.months) return [];
  return [`Load levels: in the first ${months === 1 ? "month" : `${months} months`} only; --level-months gives more.`];
}

function endingLines({
  assumptions: { ending, endingPlans },
  case: { futureCost = [], hydroPlants },
}: Hedge): string[] {
  const cuts = count(futureCost.length, "cut");
  if (ending === "computed") {
    if (!endingPlans) return ["Water left at the end: not yet valued when the hedge stopped."];
    const { until, count: plans, failed } = endingPlans;
    return [
      `Water left at the end: valued by ${cuts}, from ${count(plans, "plan")} that run to ${until}.`,
      ...(failed > 0 ? [`WARNING: ${figure(failed)} of those plans did not end optimal, and others stood in.`] : []),
    ];
  }
  const rules = [
    ...(futureCost.length > 0 ? [`valued by the case's future cost (${cuts})`] : []),
    ...(hydroPlants.some((plant) => plant.minFinalVolume !== undefined) ? ["held to the case's final volumes"] : []),
  ];
  const none = "worth nothing, as the case has no final volumes or future cost";
  return [`Water left at the end: ${rules.join(", and ") || none}.`];
}
