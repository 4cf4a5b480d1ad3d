import type { Case } from "../../case/case.js";
import { InputError, type InputProblem } from "../../case/input-error.js";
import { SIZE_LIMITS } from "../../case/size-limits.js";
import { MOST_SCENARIOS } from "../study/scenarios.js";
import { Futures } from "./futures.js";
import { type ByPlant, type InflowModel, SCENARIO_MODELS, type ScenarioModel } from "./model.js";
import { fitParModel } from "./par-model.js";
import { type InflowRecord, recordOf } from "./record.js";
import { REDUCTION_MONTHS, reduce } from "./reduction.js";
import { Rivers } from "./rivers.js";
import { fitYearsModel } from "./years-model.js";

const FITS = { years: fitYearsModel, parpa: fitParModel };

const LEAST_DRAWS = 1_000;
const DRAWS_PER_SCENARIO = 4;

export interface DrawOptions {
  /** The horizon's if absent, and may be more. The scenarios for fewer months are the start of those for more. */
  readonly months?: number;
  /** 30 if absent. */
  readonly count?: number;
  /** 1 if absent. */
  readonly seed?: number;
  /** `years` if absent. */
  readonly model?: ScenarioModel;
  /** How many futures the scenarios are chosen from, at least. */
  readonly leastDraws?: number;
}

/** How scenarios were drawn. */
export interface DrawFacts {
  readonly model: ScenarioModel;
  readonly seed: number;
  /** How many futures the scenarios were chosen from. */
  readonly drawn: number;
  readonly recordYears: number;
  /** How many of the twelve months before the horizon the case has. With none, the long-term mean stands in. */
  readonly recentMonths: number;
  /** Those months' inflow energy over its long-term mean; absent if there are none. */
  readonly recentShare?: number;
  /** `mixed` if only some plants have a forecast. */
  readonly firstMonth: "forecast" | "conditionedMean" | "mixed";
  /** How many first months are the same in all scenarios. */
  readonly sharedMonths: number;
}

export interface DrawnScenarios {
  /** Driest first. Inflows are in m³/s, incremental: for each hydro plant in the case's order, one value a month. */
  readonly scenarios: { readonly name: string; readonly probability: number; readonly inflows: number[][] }[];
  /** The conditioned mean, over all the futures that were drawn, laid out as a scenario's inflows. */
  readonly mean: number[][];
  readonly facts: DrawFacts;
}

/**
 * Scenarios of inflows that follow from a valid case's recent past and forecast.
 * @throws {InputError} if the case has too short a record, or an option is out of range.
 */
export function drawScenarios(input: Case, options: DrawOptions = {}): DrawnScenarios {
  return scenarioSource(input, options)(input, options.months);
}

/**
 * Fits a model to a valid case's record once. The function then draws for that case, or for a later window of it.
 * @throws {InputError} as `drawScenarios` does.
 */
export function scenarioSource(whole: Case, options: DrawOptions): (input: Case, months?: number) => DrawnScenarios {
  const { months = whole.horizon.months, count = 30, seed = 1, model = "years", leastDraws = LEAST_DRAWS } = options;
  const record = recordOf(whole);
  const settings = { months, count, seed, model, leastDraws };
  checkOptions(settings);
  const fitted = FITS[model](record, new Rivers(whole));
  return (input, length = months) => draw(input, record, fitted, { ...settings, months: length });
}

function draw(input: Case, record: InflowRecord, fitted: InflowModel, settings: Required<DrawOptions>): DrawnScenarios {
  const { months, count, seed, model, leastDraws } = settings;
  const rivers = new Rivers(input);
  const futures = new Futures(input, record, fitted, rivers);
  const sharedMonths = futures.shared.length;
  const length = Math.max(months, sharedMonths + REDUCTION_MONTHS);
  const outcomes = fitted.draw({
    seed,
    count: Math.max(leastDraws, DRAWS_PER_SCENARIO * count),
    season: futures.seasonOf(sharedMonths),
    steps: length,
  });

  const mean = Array.from({ length: months }, () => new Float64Array(input.hydroPlants.length));
  const energies = outcomes.map((outcome) => {
    const flows = futures.follow(outcome, length);
    for (let month = 0; month < months; month++) addShare(mean[month], flows[month], outcomes.length);
    return flows.slice(sharedMonths, sharedMonths + REDUCTION_MONTHS).map((month) => rivers.energies(month));
  });

  // Two decimals keep results small, and no table's reader takes them for thousands. Adding 0 clears a negative zero.
  const byPlant = (flows: readonly ByPlant[]) =>
    input.hydroPlants.map((_, plant) =>
      flows.map(
        (drawn, month) =>
          futures.given.get(month)?.get(plant) ?? Math.round(100 * (futures.shared[month] ?? drawn)[plant]) / 100 + 0,
      ),
    );
  const scenarios = reduce(energies, count).map(({ future, probability }, rank) => ({
    name: `${model}-${String(rank + 1).padStart(String(count).length, "0")}`,
    probability,
    inflows: byPlant(futures.follow(outcomes[future], months)),
  }));
  const facts = { model, seed, drawn: outcomes.length, recordYears: record.years, sharedMonths };
  return { scenarios, mean: byPlant(mean), facts: { ...facts, ...startingFacts(input, futures, rivers) } };
}

function addShare(means: ByPlant, values: ByPlant, count: number): void {
  for (let plant = 0; plant < means.length; plant++) means[plant] += values[plant] / count;
}

function checkOptions({ months, count, seed, model }: Required<DrawOptions>): void {
  const ranges = [
    ["months", months, 1, 2 * SIZE_LIMITS.months],
    ["number of scenarios", count, 1, MOST_SCENARIOS],
    ["seed", seed, 0, 2 ** 32 - 1],
  ] as const;
  const problems: InputProblem[] = ranges
    .filter(([, value, least, most]) => !(Number.isInteger(value) && value >= least && value <= most))
    .map(([place, value, least, most]) => ({
      place,
      cause: `must be a whole number from ${least} to ${most}, not ${value}`,
    }));
  if (!SCENARIO_MODELS.includes(model))
    problems.push({ place: "inflow model", cause: `must be ${SCENARIO_MODELS.join(" or ")}, not ${model}` });
  if (problems.length > 0) throw new InputError(problems);
}

function startingFacts({ hydroPlants }: Case, futures: Futures, rivers: Rivers) {
  const known = [...futures.recent.keys()].filter((month) => futures.given.has(month - 12));
  const energyOf = (flowsIn: (month: number) => ByPlant) =>
    known.flatMap((month) => rivers.energies(flowsIn(month))).reduce((sum, energy) => sum + energy, 0);
  const usual = energyOf((month) => futures.longTermMeans[futures.seasonOf(month)]);
  const forecasts = futures.given.get(0)?.size ?? 0;
  return {
    recentMonths: known.length,
    ...(usual > 0 && { recentShare: energyOf((month) => futures.recent[month]) / usual }),
    firstMonth: forecasts === 0 ? "conditionedMean" : forecasts < hydroPlants.length ? "mixed" : "forecast",
  } as const;
}
