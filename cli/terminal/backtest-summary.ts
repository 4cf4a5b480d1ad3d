import { costsOf } from "../../lib/plan/costs.js";
import type { Backtest, CompletedYear } from "../../lib/planning/backtest/result.js";
import { count, figure, joinSections, shortList, table, title } from "./format.js";

const FORECASTS = {
  mean: "each month's mean",
  autoregressive: "a periodic autoregressive model",
  perfect: "perfect foresight, a bound that no real operation reaches",
};

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** The backtest as lines of text: what its figures leave out, and then a row for each year. */
export function describeBacktest({
  name,
  horizon,
  forecaster,
  lookAheadMonths,
  members,
  statistics,
}: Backtest): string[] {
  const completed = members.filter((member) => member.status === "completed");
  const heading = [
    title({ name, horizon }),
    `Replanned every month, ${count(lookAheadMonths, "month")} ahead, with ${FORECASTS[forecaster]}`,
    `${count(members.length, "inflow year")}, ${figure(completed.length)} completed`,
  ];
  const risk = `Risk of deficit in some month: ${figure(100 * (statistics?.system.deficitRisk ?? 0), 1)} %`;
  return joinSections([heading, failures(members), caveats(completed), statistics ? [...byYear(completed), risk] : []]);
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
  const about = (years: CompletedYear[], words: string) =>
    years.length > 0 ? [`${words}: ${years.map(({ year }) => year).join(", ")}`] : [];
  return [
    ...about(
      completed.filter(({ hardLimitsMissed }) => hardLimitsMissed.length > 0),
      "WARNING: the cost leaves out hard limits that were broken in",
    ),
    ...about(
      completed.filter(({ fittedTo }) => fittedTo === "otherYears"),
      "Too early in the record for a fit to the past alone, so fitted to all the months not tested",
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
