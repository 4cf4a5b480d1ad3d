import { calendarOf } from "../../case/calendar.js";
import type { Case } from "../../case/case.js";
import { withRecordedInflows } from "../../case/inflow-record.js";
import { InputError } from "../../case/input-error.js";
import { optionProblems, type SolveOptions } from "../../optimise/solve.js";
import { type Plan, penaltyCostOf } from "../../plan/plan.js";
import type { HedgeSettings } from "../hedge/options.js";
import { canFit, fitForecaster } from "../inflows/forecasters.js";
import { recordedYears } from "../study/scenarios.js";
import { rounded, subsystemFigures } from "../study/study.js";
import { summariseStudy } from "../study/summary.js";
import { type Outlook, rollHorizon } from "./loop.js";
import {
  type Backtest,
  type BacktestMember,
  type CompletedYear,
  type FailedYear,
  FORECASTERS,
  type ForecasterName,
  type PolicyName,
} from "./result.js";
import { YearlyCharges } from "./yearly-charges.js";

/** The limits on time and iterations hold for each plan. */
export interface BacktestOptions
  extends Omit<SolveOptions, "onProgress">,
    Pick<HedgeSettings, "scenarioModel" | "scenarioCount" | "seed" | "risk"> {
  /** `mean` by default. */
  readonly forecaster?: ForecasterName;
  /** The months in each plan, the one to be applied included. 12 by default. */
  readonly lookAheadMonths?: number;
  /** Runs these side by side in place of a forecaster, with releases that follow each month's real inflow. */
  readonly policies?: readonly PolicyName[];
}

const withDefaults = ({ forecaster = "mean", lookAheadMonths = 12, ...solveOptions }: BacktestOptions) => ({
  forecaster,
  lookAheadMonths,
  solveOptions,
});

/** @throws {InputError} if the years or the options do not fit the case, which must be valid. */
export function checkBacktest(input: Case, years: readonly number[], options: BacktestOptions = {}): void {
  const { forecaster, lookAheadMonths, solveOptions } = withDefaults(options);
  const problems = optionProblems(solveOptions);
  if (!FORECASTERS.includes(forecaster))
    problems.push({ place: "forecaster", cause: `must be one of ${FORECASTERS.join(", ")}` });
  if (!(Number.isSafeInteger(lookAheadMonths) && lookAheadMonths > 0))
    problems.push({ place: "lookAheadMonths", cause: "must be a whole number above 0" });
  if (problems.length > 0) throw new InputError(problems);

  const unfit = recordedYears(input, years).find((year) => forecaster !== "perfect" && !canFit(input, year));
  if (unfit === undefined) return;
  const cause = `the months tested from ${unfit} leave less than a year of the record to fit a forecaster to`;
  throw new InputError([{ place: "inflow years", cause }]);
}

/** Operates a valid case month by month through the inflows that began in one year. `checkBacktest` comes first. */
export async function backtestYear(input: Case, year: number, options: BacktestOptions = {}): Promise<BacktestMember> {
  const { forecaster, lookAheadMonths, solveOptions } = withDefaults(options);
  const actual = withRecordedInflows(input, year);
  const inflows = actual.hydroPlants.map(({ inflow }) => [inflow].flat());
  const fit = forecaster === "perfect" ? undefined : fitForecaster(input, year, forecaster);
  const outlook: Outlook = (month, months) =>
    inflows.map((flows, plant) =>
      fit ? fit.forecasts[plant](flows.slice(0, month), months) : flows.slice(month, month + months),
    );

  const turns = await rollHorizon(actual, outlook, lookAheadMonths, solveOptions);
  const plans = turns.map(({ plan }) => plan);
  const outcomes = turns.flatMap(({ outcome }) => outcome ?? []);
  const last = turns[turns.length - 1];
  if (last.outcome?.status !== "simulated")
    return stoppedBy(last.outcome ?? last.plan, year, last.outcome === undefined);

  const costBreakdown = costOfMonths(input, outcomes);
  return {
    year,
    status: "completed",
    cost: Object.values(costBreakdown).reduce((sum, part) => sum + part),
    costBreakdown,
    ...(fit && { fittedTo: fit.fittedTo }),
    hardLimitsMissed: outcomes.filter(({ conflicts }) => conflicts.length > 0).map(({ horizon }) => horizon.start),
    subsystems: monthlyFigures(input, plans, outcomes),
  };
}

/** The backtest of a case's members. Only the completed ones enter its statistics. */
export function summariseBacktest(
  input: Case,
  members: readonly BacktestMember[],
  options: BacktestOptions = {},
): Backtest {
  const { forecaster, lookAheadMonths } = withDefaults(options);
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
  return {
    formatVersion: 1,
    kind: "backtest",
    name,
    horizon,
    forecaster,
    lookAheadMonths,
    ...(statistics && { statistics }),
    members: [...members],
  };
}

/** R$, discounted to the first month. */
function costOfMonths(input: Case, outcomes: readonly Plan[]): Plan["costBreakdown"] {
  const calendar = calendarOf(input);
  // The last month has every part, as it alone has the future cost.
  const parts = { ...outcomes[outcomes.length - 1].costBreakdown };
  for (const part of Object.keys(parts) as (keyof typeof parts)[]) {
    const costs = outcomes.map(({ costBreakdown }, month) => calendar[month].discount * (costBreakdown[part] ?? 0));
    parts[part] = costs.reduce((sum, cost) => sum + cost);
  }
  const charges = new YearlyCharges(input);
  for (const [month, outcome] of outcomes.entries()) charges.record(month, outcome);
  if (parts.groupLimits !== undefined) parts.groupLimits += charges.cost;
  return parts;
}

function stoppedBy({ status, horizon, conflicts }: Plan, year: number, isPlan: boolean): FailedYear {
  const step = isPlan ? `the plan made in ${horizon.start}` : `the simulation of ${horizon.start}`;
  const cause = conflicts.length > 0 ? `: ${conflicts[0].message}` : "";
  return { year, status: status as FailedYear["status"], reason: `stopped at ${step}${cause}` };
}

function monthlyFigures(input: Case, plans: Plan[], outcomes: Plan[]): CompletedYear["subsystems"] {
  const realised = outcomes.map((outcome) => subsystemFigures(input, outcome));
  return input.subsystems.map(({ id }, subsystem) => {
    const planned = (figure: "marginalCost" | "storedEnergy") =>
      rounded(plans.map(({ subsystems }) => subsystems[subsystem][figure][0]));
    const simulated = (figure: "storedEnergy" | "hydroGeneration" | "thermalGeneration" | "deficit") =>
      realised.map((subsystems) => subsystems[subsystem][figure][0]);
    return {
      id,
      marginalCost: planned("marginalCost"),
      storedEnergy: simulated("storedEnergy"),
      plannedStoredEnergy: planned("storedEnergy"),
      hydroGeneration: simulated("hydroGeneration"),
      thermalGeneration: simulated("thermalGeneration"),
      deficit: simulated("deficit"),
    };
  });
}
