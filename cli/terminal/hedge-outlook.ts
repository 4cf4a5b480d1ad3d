import { monthLabel } from "../../lib/case/calendar.js";
import { costsOf } from "../../lib/plan/costs.js";
import { expectedPlanOf } from "../../lib/planning/expected-plan.js";
import type { Hedge } from "../../lib/planning/hedge/result.js";
import type { Fans } from "../../lib/planning/study/result.js";
import { penaltyName } from "./cost-tables.js";
import { clipped, figure, percentage, table } from "./format.js";

const MOST_MONTHS_SHOWN = 12;
const DEAREST_SHOWN = 3;
/** Of the mean cost: a smaller penalty is not worth a line. */
const LEAST_PENALTY_SHARE = 1e-3;
const PERCENTILES = ["p5", "p50", "p95"] as const;

export function outlookSections(hedge: Hedge): string[][] {
  if (!hedge.statistics) return [];
  const { system, subsystems } = hedge.statistics;
  const risk = ({ deficitRisk }: Fans) => `${figure(100 * deficitRisk, 1)} %`;
  const atRisk = subsystems.filter(({ deficitRisk }) => deficitRisk > 0).map((each) => `${each.id} ${risk(each)}`);
  const where = atRisk.length > 0 && subsystems.length > 1 ? ` (${atRisk.join(", ")})` : "";
  return [
    [
      "OUTLOOK FOR THE WHOLE SYSTEM",
      ...byMonth(hedge, system),
      `Risk of deficit in some month: ${risk(system)}${where}`,
    ],
    [...costs(hedge), ...dearestPenalties(hedge)],
  ];
}

function byMonth({ horizon }: Hedge, { storedEnergy, maxStoredEnergy, marginalCost, monthlyDeficitRisk }: Fans) {
  const step = Math.ceil(horizon.months / MOST_MONTHS_SHOWN);
  const rows = monthlyDeficitRisk
    .map((risk, month) => [
      monthLabel(horizon.start, month),
      ...PERCENTILES.map((percentile) => percentage(storedEnergy[percentile][month], maxStoredEnergy[month])),
      ...PERCENTILES.map((percentile) => figure(marginalCost[percentile][month])),
      figure(100 * risk, 1),
    ])
    .filter((_, month) => (horizon.months - 1 - month) % step === 0);
  return table([
    ["", "Stored, %", "", "", "Price, R$/MWh", "", "", "Deficit"],
    ["", "5 %", "median", "95 %", "5 %", "median", "95 %", "risk, %"],
    ...rows,
  ]);
}

function costs({ scenarios, cost, expectedCost, case: input }: Hedge): string[] {
  const outcomes = scenarios
    .map(({ id, probability, plan }) => ({ id, probability, total: plan.cost, ...costsOf(plan) }))
    .sort((left, right) => right.total - left.total);
  type Outcome = (typeof outcomes)[number];
  const parts = [
    ["Operating", ({ operating }: Outcome) => operating],
    ["Future", ({ future }: Outcome) => future ?? 0],
    ["Penalties", ({ penalties }: Outcome) => penalties],
  ] as const;
  // Millions would show a small case's costs as nothing.
  const [unit, scale] = Math.abs(expectedCost) >= 1e8 ? ["R$ million", 1e6] : ["R$", 1];
  const used = parts.filter(([, of]) => outcomes.some((outcome) => Math.abs(of(outcome)) >= scale / 2));
  const columns = [...(used.length > 1 ? used : []), ["Total", ({ total }: Outcome) => total] as const];
  const mean = (of: (outcome: Outcome) => number) =>
    outcomes.reduce((sum, each) => sum + each.probability * of(each), 0);
  return table([
    [`Dearest scenarios, ${unit}`, "Probability, %", ...columns.map(([heading]) => heading)],
    ...outcomes
      .slice(0, DEAREST_SHOWN)
      .map((each) => [
        clipped(each.id),
        figure(100 * each.probability, 1),
        ...columns.map(([, of]) => figure(of(each) / scale)),
      ]),
    ["Mean of all", "", ...columns.map(([, of]) => figure(mean(of) / scale))],
    ...(input.risk?.lambda ? [["Weighted for risk", ...columns.map(() => ""), figure(cost / scale)]] : []),
  ]);
}

/** Penalties can be most of a dry scenario's cost, so the reader should know which limits they pay for. */
function dearestPenalties(hedge: Hedge): string[] {
  const plan = expectedPlanOf(hedge);
  const least = Math.max(1, LEAST_PENALTY_SHARE * Math.abs(hedge.expectedCost));
  const paid = (plan.penalties ?? []).filter(({ cost }) => cost >= least).slice(0, DEAREST_SHOWN);
  return paid.length > 0 ? [`Dearest penalties: ${paid.map((each) => penaltyName(plan, each)).join("; ")}`] : [];
}
