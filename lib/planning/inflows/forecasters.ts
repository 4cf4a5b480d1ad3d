import { monthIndex } from "../../case/calendar.js";
import type { Case } from "../../case/case.js";
import type { CompletedYear } from "../backtest/result.js";
import { fitAutoregression } from "./autoregression.js";

/** With less record than this before the first month tested, the fit takes the later years too. */
const LEAST_PAST_MONTHS = 120;

/** One plant's inflows in the next `months` months, from those that have come since the horizon began. */
type Forecast = (observed: readonly number[], months: number) => number[];

interface Forecaster {
  readonly fittedTo: NonNullable<CompletedYear["fittedTo"]>;
  /** By hydro plant, in the case's order. */
  readonly forecasts: readonly Forecast[];
}

/** Where the first month under test lies in the record, and all the places of those months. */
export function testedPositions({ horizon, inflowRecordStart = horizon.start, hydroPlants }: Case, year: number) {
  const length = hydroPlants[0].inflowRecord?.length ?? 0;
  const first = 12 * year + (monthIndex(horizon.start) % 12) - monthIndex(inflowRecordStart);
  // A horizon that outruns the record starts over, so its last months are among the record's first.
  const positions = Array.from({ length: horizon.months }, (_, month) => {
    const phase = (first + month) % 12;
    const years = Math.ceil((length - phase) / 12);
    return phase + 12 * (Math.floor((first + month) / 12) % years);
  });
  return { first, positions: new Set(positions), length };
}

/** Which of the record's months a fit may see. */
function splitRecord(input: Case, year: number) {
  const { first, positions, length } = testedPositions(input, year);
  const fittedTo: Forecaster["fittedTo"] = first >= LEAST_PAST_MONTHS ? "past" : "otherYears";
  const isVisible = Array.from(
    { length },
    (_, position) => (position < first || fittedTo === "otherYears") && !positions.has(position),
  );
  return { first, fittedTo, isVisible };
}

/** Whether every calendar month is left in the record for a fit, once the months under test are taken out. */
export function canFit(input: Case, year: number): boolean {
  const { isVisible } = splitRecord(input, year);
  return new Set(isVisible.flatMap((visible, position) => (visible ? [position % 12] : []))).size === 12;
}

/** Fits each plant's incremental inflows. No month under test enters a fit. */
export function fitForecaster(input: Case, year: number, model: "mean" | "autoregressive"): Forecaster {
  const { first, fittedTo, isVisible } = splitRecord(input, year);
  const forecasts = input.hydroPlants.map(({ inflowRecord = [] }): Forecast => {
    const seasons = Array.from({ length: 12 }, (_, phase) => {
      const flows = inflowRecord.filter((_, position) => position % 12 === phase && isVisible[position]);
      const mean = flows.reduce((sum, flow) => sum + flow) / flows.length;
      return { mean, least: Math.min(...flows), greatest: Math.max(...flows) };
    });
    const anomalyOf = (flow: number, position: number) => flow - seasons[position % 12].mean;
    const anomalies = inflowRecord.map((flow, position) => (isVisible[position] ? anomalyOf(flow, position) : NaN));
    const coefficients = seasons.map((_, phase) => (model === "mean" ? [] : fitAutoregression(anomalies, phase)));

    return (observed, months) => {
      const known = [...anomalies.slice(0, first), ...observed.map((flow, month) => anomalyOf(flow, first + month))];
      return Array.from({ length: months }, () => {
        const position = known.length;
        const { mean, least, greatest } = seasons[position % 12];
        // A month that is not on record counts as an average one.
        const expected = coefficients[position % 12].reduce(
          (sum, coefficient, lag) => sum + coefficient * (known[position - 1 - lag] || 0),
          mean,
        );
        // A linear model knows no floor, and after a drought would have rivers run backwards.
        const flow = Math.min(Math.max(expected, least), greatest);
        known.push(flow - mean);
        return flow;
      });
    };
  });
  return { fittedTo, forecasts };
}
