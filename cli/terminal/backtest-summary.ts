import { sum } from "../../lib/case/sums.js";
import { costsOf } from "../../lib/plan/costs.js";
import { type Backtest, type CompletedYear, POLICIES } from "../../lib/planning/backtest/result.js";
import { count, figure, joinSections, shortList, table, title, wrapped } from "./format.js";
import { policySections, settingLines } from "./policy-tables.js";

const FORECASTS = {
  mean: "each month's mean",
  autoregressive: "a periodic autoregressive model",
  perfect: "perfect foresight, a bound that no real operation reaches",
};

/** The backtest as lines of text: what its figures leave out, and then the policies or a row for each year. */
export function describeBacktest(backtest: Backtest): string[] {
  const { forecaster, lookAheadMonths, comparison, members, statistics } = backtest;
  const completed = members.filter((member) => member.status === "completed");
  const ahead = `${count(lookAheadMonths, "month")} ahead`;
  const heading = [
    title(backtest),
    ...(comparison
      ? [
          `Replanned every month, at least ${ahead}; releases follow the month's real inflow`,
          ...settingLines(comparison),
        ]
      : [`Replanned every month, ${ahead}, with ${FORECASTS[forecaster]}`]),
    `${count(members.length, "inflow year")}, ${figure(completed.length)} completed`,
  ];
  const warnings = [failures(members), caveats(completed)];
  if (!statistics) return joinSections([heading, ...warnings]);
  if (comparison)
    return joinSections([heading, ...warnings, ...policySections(comparison, completed, backtest.horizon.months)]);
  const risk = `Risk of deficit in some month: ${figure(100 * statistics.system.deficitRisk, 1)} %`;
  return joinSections([heading, ...warnings, [...byYear(completed), risk]]);
}

function failures(members: Backtest["members"]): string[] {
  const failed = members.filter((member) => member.status !== "completed");
  return shortList(
    `WARNING: every figure leaves out ${count(failed.length, "year")} that could not be completed:`,
    failed.map(({ year, status, reason }) => `${year} (${status}): ${reason}`),
    "backtest",
  );
}

function caveats(completed: readonly CompletedYear[]): string[] {
  const about = (words: string, years: string[]) => (years.length > 0 ? wrapped(`${words}: ${years.join(", ")}`) : []);
  const yearsWhere = (holds: (member: CompletedYear) => boolean) =>
    completed.filter(holds).map(({ year }) => String(year));
  const monthsOf = (months: (member: CompletedYear) => number | undefined) =>
    completed.filter(months).map((member) => `${member.year} (${count(months(member) ?? 0, "month")})`);
  const byPolicy = (words: string, list: "hardLimitsMissed" | "fallbackMonths") =>
    POLICIES.flatMap((name) =>
      about(
        `WARNING: ${name} ${words}`,
        monthsOf(({ policies }) => policies?.find(({ policy }) => policy === name)?.[list].length),
      ),
    );
  return [
    ...about(
      "WARNING: the cost leaves out hard limits that were broken in",
      yearsWhere(({ policies, hardLimitsMissed }) => !policies && hardLimitsMissed.length > 0),
    ),
    ...byPolicy("broke hard limits, which its cost leaves out, in", "hardLimitsMissed"),
    ...byPolicy("found no optimum, and followed the conditioned mean, in", "fallbackMonths"),
    ...about(
      "Too early in the record for a fit to the past alone, so fitted to all the months not tested",
      yearsWhere(({ policies, fittedTo }) => !policies && fittedTo === "otherYears"),
    ),
    ...about(
      "With provisional inflows, from after the official record",
      monthsOf(({ provisionalMonths }) => provisionalMonths),
    ),
    ...about(
      "Past the record's end, so with inflows from its first years",
      monthsOf(({ wrappedMonths }) => wrappedMonths),
    ),
  ];
}

function byYear(completed: readonly CompletedYear[]): string[] {
  const hasFuture = completed.some(({ costBreakdown }) => costBreakdown.futureCost !== undefined);
  const costs = ["operating cost", ...(hasFuture ? ["future cost"] : []), "penalties", "total cost"];
  const rows = completed.map((member) => {
    const total = (of: (subsystem: CompletedYear["subsystems"][number]) => number) => sum(member.subsystems.map(of));
    const { operating, future = 0, penalties } = costsOf(member);
    return [
      operating,
      ...(hasFuture ? [future] : []),
      penalties,
      member.cost,
      total(({ thermalGeneration }) => sum(thermalGeneration) / thermalGeneration.length),
      total(({ deficit }) => sum(deficit) / deficit.length),
      total(({ storedEnergy }) => storedEnergy[storedEnergy.length - 1]),
    ];
  });
  const means = rows[0].map((_, column) => sum(rows.map((row) => row[column])) / rows.length);
  const cells = (row: number[]) => row.map((value) => figure(value));
  return table([
    ["", ...costs, "mean thermal", "mean deficit", "final storage"],
    ["", ...costs.map(() => "R$"), "MW", "MW", "MW-month"],
    ...rows.map((row, index) => [String(completed[index].year), ...cells(row)]),
    ...(rows.length > 1 ? [["Mean", ...cells(means)]] : []),
  ]);
}
