import type { Backtest, CompletedYear } from "../../planning/backtest/result.js";
import type { OptimalMember, Study } from "../../planning/study/result.js";
import { policiesTable, policySettings, policyYearsTable } from "./policy-tables.js";
import { type Columns, firstDay, listTable, monthlyTable, summaryTable, type Table } from "./table.js";

const HEADINGS = {
  marginalCost: "marginal cost (R$/MWh)",
  storedEnergy: "stored energy (MW-month)",
  hydroGeneration: "hydro generation (MW)",
  thermalGeneration: "thermal generation (MW)",
  deficit: "deficit (MW)",
} as const;
const FIGURES = Object.keys(HEADINGS) as (keyof typeof HEADINGS)[];
const STATISTICS = ["mean", "min", "p5", "p25", "p50", "p75", "p95", "max"] as const;

const figureColumns: Columns<OptimalMember["subsystems"][number]> = Object.fromEntries(
  FIGURES.map((figure) => [HEADINGS[figure], (item, month) => item[figure][month]]),
);

export function studyTables(study: Study): Table[] {
  const outcomes = study.members.flatMap((member) =>
    member.status === "optimal" ? member.subsystems.map((item) => ({ ...item, scenario: member.scenario })) : [],
  );
  return [
    summaryTable(overview(study)),
    listTable("members", study.members, {
      scenario: ({ scenario }) => scenario,
      status: ({ status }) => status,
      "cost (R$)": (member) => ("cost" in member ? member.cost : null),
      "penalties (R$)": (member) => ("penalties" in member ? member.penalties : null),
      reason: (member) => ("reason" in member ? member.reason : null),
    }),
    monthlyTable("subsystems", study.horizon, outcomes, {
      scenario: ({ scenario }) => scenario,
      subsystem: ({ id }) => id,
      ...figureColumns,
    }),
    ...statisticsTables(study),
  ];
}

/** With policies, their tables come first, and the others describe the reference. */
export function backtestTables(backtest: Backtest): Table[] {
  const { forecaster, lookAheadMonths, comparison, members, horizon } = backtest;
  const completed = members.filter((member) => member.status === "completed");
  const outcomes = completed.flatMap(({ year, subsystems }) => subsystems.map((item) => ({ ...item, year })));
  return [
    summaryTable({
      ...overview(backtest),
      forecaster: comparison ? null : forecaster,
      "look-ahead (months)": lookAheadMonths,
      ...(comparison && policySettings(comparison)),
    }),
    ...(comparison ? [policiesTable(comparison), policyYearsTable(completed), policyMonths(horizon, completed)] : []),
    listTable("members", members, {
      year: ({ year }) => year,
      status: ({ status }) => status,
      "cost (R$)": (member) => ("cost" in member ? member.cost : null),
      "hard limits missed (months)": (member) => ("cost" in member ? member.hardLimitsMissed.length : null),
      reason: (member) => ("reason" in member ? member.reason : null),
      "provisional inflows (months)": (member) => ("cost" in member ? member.provisionalMonths : null),
      "wrapped inflows (months)": (member) => ("cost" in member ? member.wrappedMonths : null),
    }),
    monthlyTable("subsystems", horizon, outcomes, { year: ({ year }) => year, ...operatedColumns }),
    ...statisticsTables(backtest),
  ];
}

const operatedColumns: Columns<CompletedYear["subsystems"][number]> = {
  subsystem: ({ id }) => id,
  ...figureColumns,
  "planned stored energy (MW-month)": ({ plannedStoredEnergy }, month) => plannedStoredEnergy[month],
};

function policyMonths(horizon: Backtest["horizon"], completed: readonly CompletedYear[]): Table {
  const outcomes = completed.flatMap(({ year, policies = [] }) =>
    policies.flatMap(({ policy, subsystems }) => subsystems.map((item) => ({ ...item, year, policy }))),
  );
  return monthlyTable("policy_months", horizon, outcomes, {
    year: ({ year }) => year,
    policy: ({ policy }) => policy,
    ...operatedColumns,
  });
}

function overview({ name, horizon, members, statistics }: Study | Backtest) {
  return {
    case: name,
    start: firstDay(horizon.start),
    months: horizon.months,
    members: members.length,
    "failed members": members.length - (statistics?.members ?? 0),
    ...costStatistics(statistics),
  };
}

export function costStatistics(statistics: Study["statistics"]) {
  return {
    "deficit risk (0 to 1)": statistics?.system.deficitRisk,
    ...Object.fromEntries(STATISTICS.map((statistic) => [`${statistic} cost (R$)`, statistics?.cost[statistic]])),
  };
}

/** The whole system has tables of its own, so that a sum over subsystems never counts it twice. */
export function statisticsTables({ horizon, statistics }: Pick<Study, "horizon" | "statistics">): Table[] {
  const tables = (prefix: string, scopes: Scope[], key: Columns<{ id: string }>) => [
    monthlyTable(`${prefix}statistics`, horizon, scopes.flatMap(byStatistic), {
      ...key,
      statistic: ({ statistic }) => statistic,
      ...figureColumns,
    }),
    monthlyTable(`${prefix}deficit_risk`, horizon, scopes, {
      ...key,
      "deficit risk (0 to 1)": ({ monthlyDeficitRisk }, month) => monthlyDeficitRisk[month],
    }),
  ];
  return [
    ...tables("", statistics?.subsystems ?? [], { subsystem: ({ id }) => id }),
    ...tables("system_", statistics ? [{ id: "", ...statistics.system }] : [], {}),
  ];
}

type Scope = NonNullable<Study["statistics"]>["subsystems"][number];

function byStatistic(scope: Scope) {
  return STATISTICS.map((statistic) => ({
    id: scope.id,
    statistic,
    marginalCost: scope.marginalCost[statistic],
    storedEnergy: scope.storedEnergy[statistic],
    hydroGeneration: scope.hydroGeneration[statistic],
    thermalGeneration: scope.thermalGeneration[statistic],
    deficit: scope.deficit[statistic],
  }));
}
