// Figures that the model allows and that nobody means. Only new input is questioned, so that stored cases still open.
import { monthLabel } from "../calendar.js";
import type { Case, HydroPlant } from "../case.js";
import { InputError } from "../input-error.js";
import { mapSeries } from "../map-series.js";
import { describeFaults, type Fault, numbersOf, type Path, placeOf } from "./fault.js";

/** MW per m³/s per m with no losses at all is 0.00981, which people round up. */
const MOST_PRODUCTIVITY = 0.0105;
const LEAST_PRODUCTIVITY = 0.003;
/** m. A lower head is a stand-in, and leaves the productivity to carry the real one. */
const LEAST_REAL_HEAD = 5;
/** m. No lake's level has such a range. */
const MOST_LEVEL_RANGE = 1_000;
/** hm³: several times the largest reservoir on Earth. */
const MOST_VOLUME = 1e7;
const MOST_HEAD_LOSS = 0.3;
/** mm a month. */
const MOST_EVAPORATION = 1_000;
const MISSING_CODE = /^-?9{3,}(\.9+)?$/;
/** Where a negative run of nines cannot be a way to write "no limit". */
const MEASURED_SERIES = ["inflow", "withdrawal", "demand", "fixedGeneration", "cost"];
const MOST_WARNINGS = 8;

/**
 * Warnings about a valid case's unlikely figures.
 * @throws {InputError} for those with which no plan could be right.
 */
export function questionFigures(input: Case): string[] {
  const refusals = [...impossibleFigures(input)];
  if (refusals.length > 0) throw new InputError(describeFaults(input, refusals));
  const doubts = [...describeFaults(input, unlikelyFigures(input)), ...recordGaps(input)];
  const warnings = doubts.slice(0, MOST_WARNINGS).map(({ place, cause }) => `${place}: ${cause}.`);
  const more = doubts.length - warnings.length;
  return more > 0 ? [...warnings, `${more} more figures look as unlikely.`] : warnings;
}

const polynomialAt = (coefficients: readonly number[], x: number) =>
  coefficients.reduceRight((sum, coefficient) => sum * x + coefficient, 0);
const greatest = (series: unknown) => numbersOf(series).reduce((most, value) => Math.max(most, value), -Infinity);
const asShare = (percentage: number) => Number((percentage / 100).toPrecision(12));

function* impossibleFigures({ annualDiscountRate: rate = 0, hydroPlants }: Case): Generator<Fault> {
  if (rate > 1) {
    const cause = `${rate} would be ${Number((100 * rate).toPrecision(12))} % a year; for ${rate} % write ${asShare(rate)}`;
    yield { path: ["annualDiscountRate"], cause };
  }
  for (const [index, { forebayPolynomial, minVolume, maxVolume }] of hydroPlants.entries()) {
    const [low, high] = [minVolume, maxVolume].map((volumes) => polynomialAt(forebayPolynomial, greatest(volumes)));
    if (Math.abs(high - low) <= MOST_LEVEL_RANGE) continue;
    const level = `${greatest(maxVolume)} hm³ puts the lake's level at ${Number(high.toPrecision(3))} m by its forebayPolynomial`;
    yield {
      path: ["hydroPlants", index, "maxVolume"],
      cause: `${level}; give the full lake's volume, or mend the curve`,
    };
  }
}

function unlikelyFigures(input: Case): Fault[] {
  const faults: Fault[] = [];
  for (const [index, plant] of input.hydroPlants.entries())
    for (const [field, cause] of unlikelyOfPlant(plant)) faults.push({ path: ["hydroPlants", index, field], cause });
  for (const [index, { deficitTiers = [] }] of input.subsystems.entries()) {
    for (const [tier, depth] of deficitTiers.map((each) => greatest(each.depth)).entries()) {
      const cause = `${depth} is more than the whole demand; for ${depth} % write ${asShare(depth)}`;
      if (depth > 1) faults.push({ path: ["subsystems", index, "deficitTiers", tier, "depth"], cause });
    }
  }
  mapSeries(input, (values, path) => {
    const months = MEASURED_SERIES.includes(String(path.at(-1))) ? gapsIn(numbersOf(values)) : [];
    if (months.length > 0)
      faults.push({ path, months, cause: `${values[months[0]]} looks like a code for a missing value` });
    return values;
  });
  return faults;
}

function* unlikelyOfPlant(plant: HydroPlant): Generator<[field: keyof HydroPlant, cause: string]> {
  const { productivity, headLossFraction = 0, maxVolume, evaporation = 0 } = plant;
  const head = polynomialAt(plant.forebayPolynomial, plant.initialVolume) - polynomialAt(plant.tailracePolynomial, 0);
  if (
    head > LEAST_REAL_HEAD &&
    productivity > 0 &&
    (productivity > MOST_PRODUCTIVITY || productivity < LEAST_PRODUCTIVITY)
  ) {
    const efficiency = Number(((100 * productivity) / 0.00981).toPrecision(3));
    const unit = "it is in MW per m³/s per m of head, so an efficiency of 88 % is 0.00863";
    yield ["productivity", `${productivity} would be an efficiency of ${efficiency} %; ${unit}`];
  }
  if (headLossFraction > MOST_HEAD_LOSS)
    yield [
      "headLossFraction",
      `${headLossFraction} is a share; for ${headLossFraction} % write ${asShare(headLossFraction)}`,
    ];
  if (greatest(maxVolume) > MOST_VOLUME)
    yield [
      "maxVolume",
      `${greatest(maxVolume)} hm³ is more than any reservoir holds, so shares of it will mean nothing`,
    ];
  if (greatest(evaporation) > MOST_EVAPORATION)
    yield ["evaporation", `${greatest(evaporation)} mm is more than any lake loses in a month`];
}

function* recordGaps(input: Case): Generator<{ place: string; cause: string }> {
  for (const [
    index,
    { inflowRecord = [], provisionalInflows = [], recentInflows = [] },
  ] of input.hydroPlants.entries()) {
    const flows = inflowRecord.concat(provisionalInflows);
    const recordMonths = flows.length;
    flows.push(...numbersOf(recentInflows));
    const [first, ...others] = gapsIn(flows);
    if (first === undefined) continue;
    const isRecent = first >= recordMonths;
    const field = isRecent ? "recentInflows" : first < inflowRecord.length ? "inflowRecord" : "provisionalInflows";
    const month = isRecent
      ? monthLabel(input.horizon.start, first - flows.length)
      : monthLabel(input.inflowRecordStart ?? input.horizon.start, first);
    const path: Path = ["hydroPlants", index, field];
    const more = others.length > 0 ? `, as do ${others.length} more months` : "";
    const cause = `${flows[first]} looks like a code for a missing value${more}; it is taken as a real flow, so fill the gap`;
    yield { place: `${placeOf(input, path)}, ${month}`, cause };
  }
}

/** The places of runs of nines that lie well outside the other values. A large river's −999 or 9999 may be real. */
function gapsIn(values: readonly number[]): number[] {
  const codes = new Set<number>();
  for (let at = 0; at < values.length; at++) {
    // The last digits rule out most values far sooner than their text does.
    if (Math.floor(Math.abs(values[at])) % 1000 === 999 && MISSING_CODE.test(String(values[at]))) codes.add(at);
  }
  if (codes.size === 0) return [];
  const others = values.filter((value, at) => !codes.has(at) && !Number.isNaN(value));
  const [least, most] = [Math.min(0, ...others), others.length > 0 ? Math.max(0, ...others) : Infinity];
  return [...codes].filter((at) => values[at] < 2 * least || values[at] > 3 * most);
}
