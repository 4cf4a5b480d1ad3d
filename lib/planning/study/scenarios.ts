import { monthIndex, monthLabel } from "../../case/calendar.js";
import type { Case } from "../../case/case.js";
import { InputError, type InputProblem } from "../../case/input-error.js";
import { SIZE_LIMITS } from "../../case/size-limits.js";
import type { Scenario } from "./study.js";

export const MOST_SCENARIOS = 2_000;
const MOST_PROBLEMS = 20;

/** Years of the record, or all of those from which it covers the whole horizon. */
export type InflowYears = "all" | readonly number[];

/**
 * The years asked for, once each is known to be on record.
 * @throws {InputError} if the case has no record, or a year is missing from it or repeated.
 */
export function recordedYears(input: Case, asked: InflowYears): number[] {
  const refuse = (cause: string): never => {
    throw new InputError([{ place: "inflow years", cause }]);
  };
  const { horizon, inflowRecordStart: start, hydroPlants } = input;
  const length = hydroPlants[0]?.inflowRecord?.length;
  if (start === undefined || length === undefined) return refuse("the case has no inflow record");

  const opening = monthIndex(start) - (monthIndex(horizon.start) % 12);
  const lastCovering = (months: number) => Math.floor((opening + length - months) / 12);
  const first = Math.ceil(opening / 12);
  const span = `${start} to ${monthLabel(start, length - 1)}`;
  if (asked === "all") {
    const count = lastCovering(horizon.months) - first + 1;
    if (count < 1) refuse(`the record, ${span}, does not cover ${horizon.months} months from any year`);
    return Array.from({ length: count }, (_, index) => first + index);
  }
  if (asked.length === 0) refuse("must hold at least one year");
  for (const [index, year] of asked.entries()) {
    if (!(Number.isInteger(year) && year >= first && year <= lastCovering(1)))
      refuse(`${year}${horizon.start.slice(4)} is not on record, which runs from ${span}`);
    if (asked.indexOf(year) < index) refuse(`${year} is given twice`);
  }
  return [...asked];
}

/**
 * A scenario for each of these years of a valid case's inflow record; `"all"` is those from which it covers the horizon.
 * @throws InputError if the case has no record, or a year is missing from it or repeated.
 */
export function yearScenarios(input: Case, asked: InflowYears): Scenario[] {
  return recordedYears(input, asked).map((inflowYear) => ({ name: String(inflowYear), inflowYear }));
}

/** @throws {InputError} if the scenarios do not fit the case, which must be valid. */
export function checkScenarios(input: Case, scenarios: readonly Scenario[]): void {
  if (!(scenarios.length >= 1 && scenarios.length <= MOST_SCENARIOS)) {
    const cause = `must number from 1 to ${MOST_SCENARIOS}, not ${scenarios.length}`;
    throw new InputError([{ place: "scenarios", cause }]);
  }
  const names = scenarios.map(({ name }) => name);
  const isWeighted = scenarios.some(({ probability }) => probability !== undefined);
  const problems = scenarios.flatMap((scenario, index): InputProblem[] => {
    const isRepeated = names.indexOf(scenario.name) < index;
    const cause = isRepeated ? "has the name of an earlier one" : faultOf(input, scenario, isWeighted);
    return cause ? [{ place: `scenarios[${index}]`, cause }] : [];
  });
  if (problems.length > 0) throw new InputError(problems.slice(0, MOST_PROBLEMS));
  const years = new Set(scenarios.flatMap((scenario) => ("inflowYear" in scenario ? [scenario.inflowYear] : [])));
  if (years.size > 0) recordedYears(input, [...years]);
}

function faultOf({ hydroPlants, horizon }: Case, scenario: Scenario, isWeighted: boolean): string | undefined {
  const { name, probability = 0 } = scenario;
  if (typeof name !== "string" || name === "" || name.length > SIZE_LIMITS.textLength)
    return `needs a name of 1 to ${SIZE_LIMITS.textLength} characters`;
  if (isWeighted && !(Number.isFinite(probability) && probability > 0))
    return "needs a probability above 0, or none may have one";
  if ("inflowYear" in scenario) return "inflows" in scenario ? "has both an inflow year and inflows" : undefined;
  if (scenario.inflows?.length !== hydroPlants.length)
    return `needs an inflow year, or inflows for each of the ${hydroPlants.length} hydro plants`;
  const faulty = scenario.inflows.findIndex(
    (flows) => flows?.length !== horizon.months || !flows.every(Number.isFinite),
  );
  return faulty < 0 ? undefined : `needs a number for ${hydroPlants[faulty].id} in each of ${horizon.months} months`;
}
