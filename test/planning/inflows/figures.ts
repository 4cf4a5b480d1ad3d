import type { Case } from "../../../lib/case/case.js";
import { mean } from "../../../lib/case/sums.js";
import { Rivers } from "../../../lib/planning/inflows/rivers.js";

export const sumOf = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0);

/** Inflow energy by month and then by subsystem, of inflows by plant and then by month. */
export function energiesOf(input: Case) {
  const rivers = new Rivers(input);
  return (inflows: number[][]) =>
    inflows[0].map((_, month) => rivers.energies(Float64Array.from(inflows, (flows) => flows[month])));
}

function covariance(left: number[], right: number[]): number {
  return mean(left.map((value, index) => value * right[index])) - mean(left) * mean(right);
}

/**
 * The figures by which futures are held against the record: those of yearly energy, and the mean length of a run of
 * months below the record's mean. Each series is whole years from a January.
 */
export function figuresOf(series: number[][][], record: number[][]) {
  const usual = Array.from({ length: 12 }, (_, month) => mean(record.filter((_, at) => at % 12 === month).map(sumOf)));
  const years = series.flatMap((months) =>
    Array.from({ length: months.length / 12 }, (_, year) => months.slice(12 * year, 12 * year + 12)),
  );
  const subsystems = record[0].map((_, index) => years.map((year) => mean(year.map((month) => month[index]))));
  const totals = years.map((year) => mean(year.map(sumOf)));
  const deviationOf = (values: number[]) => Math.sqrt(covariance(values, values));
  const droughts = series.flatMap(
    (months) =>
      months
        .map((month, at) => (sumOf(month) < usual[at % 12] ? "d" : " "))
        .join("")
        .match(/d+/g) ?? [],
  );
  return {
    mean: mean(totals),
    spread: deviationOf(totals),
    correlations: subsystems.flatMap((one, index) =>
      subsystems.slice(0, index).map((other) => covariance(one, other) / deviationOf(one) / deviationOf(other)),
    ),
    drought: mean(droughts.map(({ length }) => length)),
  };
}
