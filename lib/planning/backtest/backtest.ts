import type { Case } from "../../case/case.js";
import { testedMonths, withProvisionalRecord, withRecordedInflows } from "../../case/inflow-record.js";
import { InputError } from "../../case/input-error.js";
import { penaltyCostOf } from "../../plan/plan.js";
import { canFit, fitForecaster } from "../inflows/forecasters.js";
import { recordedYears } from "../study/scenarios.js";
import { summariseStudy } from "../study/summary.js";
import { comparePolicies, NEAREST_FORECASTERS } from "./comparison.js";
import { type Outlook, rollHorizon } from "./fixed-releases.js";
import { operatedYear } from "./operated-year.js";
import { type BacktestOptions, type BacktestSettings, checkOptions, withDefaults } from "./options.js";
import { checkPolicies, type MonthListener, policiesYear } from "./policies-year.js";
import type { Backtest, BacktestMember } from "./result.js";

export type { BacktestOptions };

/**
 * @returns the bytes that its largest hedge needs, roughly, or 0 if it has none.
 * @throws {InputError} if the years or the options do not fit the case, which must be valid.
 */
export function checkBacktest(
  input: Case,
  years: readonly number[],
  options: BacktestOptions = {},
  memoryBytes?: number,
): number {
  checkOptions(input, options);
  const settings = withDefaults(input, options);
  const recorded = withProvisionalRecord(input);
  let bytes = 0;
  for (const year of recordedYears(recorded, years)) {
    if (settings.policies) bytes = checkPolicies(input, year, settings.policies, settings, memoryBytes);
    else if (settings.forecaster !== "perfect" && !canFit(recorded, year)) {
      const cause = `the months tested from ${year} leave less than a year of the record to fit a forecaster to`;
      throw new InputError([{ place: "inflow years", cause }]);
    }
  }
  return bytes;
}

/** Operates a valid case month by month through the inflows that began in one year. `checkBacktest` comes first. */
export async function backtestYear(
  input: Case,
  year: number,
  options: BacktestOptions = {},
  onMonth?: MonthListener,
): Promise<BacktestMember> {
  const settings = withDefaults(input, options);
  const outcome = settings.policies
    ? await policiesYear(input, year, settings.policies, settings, onMonth)
    : await forecasterYear(withProvisionalRecord(input), year, settings);
  return "reason" in outcome
    ? { year, ...outcome }
    : { year, status: "completed", ...outcome, ...testedMonths(input, year) };
}

async function forecasterYear(input: Case, year: number, settings: BacktestSettings) {
  const { forecaster, lookAheadMonths, solveOptions } = settings;
  const actual = withRecordedInflows(input, year);
  const inflows = actual.hydroPlants.map(({ inflow }) => [inflow].flat());
  const fit = forecaster === "perfect" ? undefined : fitForecaster(input, year, forecaster);
  const outlook: Outlook = (month, months) =>
    inflows.map((flows, plant) =>
      fit ? fit.forecasts[plant](flows.slice(0, month), months) : flows.slice(month, month + months),
    );
  const operated = operatedYear(input, await rollHorizon(actual, outlook, lookAheadMonths, solveOptions));
  return "reason" in operated || !fit ? operated : { ...operated, fittedTo: fit.fittedTo };
}

/** The backtest of a case's members. Only the completed ones enter its statistics. */
export function summariseBacktest(
  input: Case,
  members: readonly BacktestMember[],
  options: BacktestOptions = {},
): Backtest {
  const settings = withDefaults(input, options);
  const completed = members.filter((member) => member.status === "completed");
  const { name, horizon, statistics } = summariseStudy(
    input,
    completed.map((member) => ({
      ...member,
      scenario: String(member.year),
      status: "optimal",
      penalties: penaltyCostOf(member.costBreakdown),
    })),
  );
  const comparison = settings.policies && comparePolicies(completed, settings.policies, settings);
  return {
    formatVersion: 1,
    kind: "backtest",
    name,
    horizon,
    forecaster: comparison ? NEAREST_FORECASTERS[comparison.reference] : settings.forecaster,
    lookAheadMonths: settings.lookAheadMonths,
    ...(comparison && { comparison }),
    ...(statistics && { statistics }),
    members: [...members],
  };
}
