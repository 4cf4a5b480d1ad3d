import { monthLabel } from "../../lib/case/calendar.js";
import type { Distribution, Fans, Study } from "../../lib/planning/study/result.js";
import { distributionOf, weightsOf } from "../../lib/planning/study/summary.js";
import { count, figure, joinSections, shortList, table, title } from "./format.js";

/** Enough to name the worst scenarios. The study's file has them all. */
const DEAREST_SHOWN = 3;
const SHOWN = ["mean", "p5", "p50", "p95"] as const;
const FORESIGHT = "Each plan knows its own future inflows, so real operation would cost more and risk more deficit.";

type Statistics = NonNullable<Study["statistics"]>;

/** The study as lines of text: what its figures leave out, and then the figures. */
export function describeStudy(study: Study): string[] {
  const { members, statistics } = study;
  return joinSections([
    [title(study), `${count(members.length, "scenario")}, ${figure(statistics?.members ?? 0)} optimal`],
    failures(study),
    ...(statistics
      ? [spread(study, statistics), bySubsystem(statistics), byMonth(study, statistics.system), [FORESIGHT]]
      : []),
  ]);
}

function failures({ members }: Study): string[] {
  const failed = members.filter((member) => member.status !== "optimal");
  return shortList(
    `WARNING: every statistic leaves out ${count(failed.length, "scenario")} with no optimal plan:`,
    failed.map(({ scenario, status, reason }) => `${scenario} (${status}): ${reason}`),
    "study",
  );
}

function spread({ members }: Study, { cost, system }: Statistics): string[] {
  const optimal = members.filter((member) => member.status === "optimal");
  const row = (label: string, values: Distribution) => [label, ...SHOWN.map((statistic) => figure(values[statistic]))];
  const penalties = distributionOf(
    optimal.map((member) => member.penalties),
    weightsOf(optimal),
  );
  const rest = distributionOf(
    optimal.map((member) => member.cost - member.penalties),
    weightsOf(optimal),
  );
  const dearest = optimal.toSorted((left, right) => right.cost - left.cost).slice(0, DEAREST_SHOWN);
  return [
    ...table([
      ["", "mean", "5 %", "median", "95 %"],
      ...(penalties.mean >= 0.5
        ? [row("Cost without penalties, R$", rest), row("Penalties, R$", penalties), row("Total cost, R$", cost)]
        : [row("Cost, R$", cost)]),
    ]),
    `Dearest: ${dearest.map((member) => `${member.scenario} (R$ ${figure(member.cost)})`).join(", ")}`,
    `Risk of deficit in some month: ${figure(100 * system.deficitRisk, 1)} %`,
  ];
}

function bySubsystem({ subsystems }: Statistics): string[] {
  const overMonths = (values: number[]) => distributionOf(values).mean;
  const rows = subsystems
    .filter(({ demand }) => demand.some((value) => value !== 0))
    .map(({ id, marginalCost, thermalGeneration, storedEnergy, deficitRisk }) => [
      id,
      figure(overMonths(marginalCost.mean), 2),
      figure(overMonths(thermalGeneration.mean)),
      figure(storedEnergy.mean.at(-1) ?? 0),
      figure(100 * deficitRisk, 1),
    ]);
  return table([
    ["Means", "marginal cost", "thermal", "final storage", "deficit risk"],
    ["", "R$/MWh", "MW", "MW-month", "%"],
    ...rows,
  ]);
}

function byMonth({ horizon }: Study, { marginalCost, storedEnergy, thermalGeneration, monthlyDeficitRisk }: Fans) {
  const rows = monthlyDeficitRisk.map((risk, month) => [
    monthLabel(horizon.start, month),
    ...[marginalCost, storedEnergy, thermalGeneration].map(
      ({ mean, p5, p95 }) => `${figure(mean[month])} (${figure(p5[month])} to ${figure(p95[month])})`,
    ),
    figure(100 * risk, 1),
  ]);
  return [
    "The whole system: mean (5 % to 95 %)",
    ...table([
      ["", "marginal cost", "stored energy", "thermal", "deficit"],
      ["", "R$/MWh", "MW-month", "MW", "risk, %"],
      ...rows,
    ]),
  ];
}
