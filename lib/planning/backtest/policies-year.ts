import { monthLabel } from "../../case/calendar.js";
import { type Case, levelMonthsOf } from "../../case/case.js";
import { withProvisionalRecord, withRecordedInflows } from "../../case/inflow-record.js";
import { InputError } from "../../case/input-error.js";
import { windowOf } from "../../case/window.js";
import { solveValid } from "../../optimise/solve.js";
import { checkTreeSize } from "../../optimise/tree-size.js";
import { type Plan, savedCase } from "../../plan/plan.js";
import { withoutFinalVolumes } from "../hedge/far-end.js";
import { LEAST_YEARS } from "../inflows/record.js";
import { rounded } from "../study/study.js";
import { referenceOf } from "./comparison.js";
import { Knowledge, withOtherYears } from "./knowledge.js";
import { operate, type Planner, windowFrom } from "./loop.js";
import { operatedYear, type Stop, stopAt, withTotal } from "./operated-year.js";
import type { BacktestSettings } from "./options.js";
import { DRAWING_POLICIES, POLICY_RULES } from "./policies.js";
import type { CompletedYear, OperatedYear, PolicyName, PolicyYear } from "./result.js";
import { YearlyCharges } from "./yearly-charges.js";

/** Is told how many of a year's months have been planned, counting each policy's. */
export type MonthListener = (done: number, total: number) => void;

/**
 * @returns the bytes that its largest hedge needs, roughly, or 0 if it has none.
 * @throws {InputError} if the test leaves too little of the record, or its hedges would not fit in memory.
 */
export function checkPolicies(
  input: Case,
  year: number,
  policies: readonly PolicyName[],
  settings: BacktestSettings,
  memoryBytes?: number,
): number {
  const drawing = policies.find((policy) => DRAWING_POLICIES.includes(policy));
  const needed = drawing ? LEAST_YEARS : 1;
  const left = (withOtherYears(input, year).hydroPlants[0].inflowRecord?.length ?? 0) / 12;
  if (left < needed) {
    const cause = `the months tested from ${year} leave ${left} whole years of the record, and ${drawing ?? policies[0]} needs ${needed}`;
    throw new InputError([{ place: "inflow years", cause }]);
  }
  if (!policies.some((policy) => policy.startsWith("hedge"))) return 0;
  const longest = windowOf(input, 0, Math.min(settings.lookAheadMonths + 11, input.horizon.months));
  return checkTreeSize(withFirstMonthLevels(longest), settings.draw.scenarioCount, 1, memoryBytes);
}

/** Operates each policy through the inflows that began in one year. One that stops ends the year, as all are paired. */
export async function policiesYear(
  input: Case,
  year: number,
  policies: readonly PolicyName[],
  settings: BacktestSettings,
  onMonth?: MonthListener,
): Promise<Omit<CompletedYear, "year" | "status"> | Stop> {
  const { months, start } = input.horizon;
  const knowledge = new Knowledge(input, year, settings);
  const real = savedCase(withoutFinalVolumes(withRecordedInflows(withProvisionalRecord(input), year)));
  const actual = { ...real, futureCost: await knowledge.futureCostAfter(months) };
  const bound = await solveValid(actual, settings.solveOptions);
  if (bound.status !== "optimal") return stopAt("the plan of all the months", bound);

  const years: PolicyYear[] = [];
  for (const policy of policies) {
    const charges = new YearlyCharges(actual);
    const fallbackMonths: string[] = [];
    const planner: Planner = async (month, volumes) => {
      const length = knowledge.windowLength(month);
      const futureCost = await knowledge.futureCostAfter(month + length);
      const window = withFirstMonthLevels({ ...windowFrom(actual, month, length, volumes), futureCost });
      const onFallback = () => fallbackMonths.push(monthLabel(start, month));
      const situation = { window: charges.eased(window, month), month, knowledge, settings, onFallback };
      const releases = await POLICY_RULES[policy](situation);
      onMonth?.(years.length * months + month + 1, policies.length * months);
      return releases;
    };
    const operated = operatedYear(actual, await operate(actual, planner, charges));
    if ("reason" in operated) return { ...operated, reason: `${policy} ${operated.reason}` };
    years.push({ policy, ...operated, ...beside(bound, operated), fallbackMonths });
  }
  const { cost, costBreakdown, hardLimitsMissed, subsystems } = years[policies.indexOf(referenceOf(policies))];
  return {
    ...{ cost, costBreakdown, hardLimitsMissed, subsystems },
    fittedTo: "otherYears",
    policies: years,
    lowerBound: beside(bound, bound),
  };
}

/** As in a hedge, only the month that is put into operation needs them. */
function withFirstMonthLevels(window: Case): Case {
  return { ...window, loadLevelMonths: Math.min(levelMonthsOf(window), 1) };
}

/** The future cost of the bound's final water falls on months that are not tested, so only the difference is counted. */
function beside(bound: Plan, { costBreakdown, subsystems }: Plan | OperatedYear) {
  const futureCost = (costBreakdown.futureCost ?? 0) - (bound.costBreakdown.futureCost ?? 0);
  const stored = subsystems.map(({ storedEnergy }) => storedEnergy[storedEnergy.length - 1]);
  const [finalStoredEnergy] = rounded([stored.reduce((sum, energy) => sum + energy)]);
  return { ...withTotal({ ...costBreakdown, futureCost }), finalStoredEnergy };
}
