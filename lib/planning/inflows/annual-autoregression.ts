// PAR(p)-A as NEWAVE fits it: a month follows from its last p months and from the mean of its last twelve.
import { mean } from "../../case/sums.js";
import { inSeason } from "./record.js";

/** The longest memory that a month may have, as in the sector's own PAR(p) models. */
export const GREATEST_ORDER = 6;
/** Fewer years than this for each coefficient would fit noise. */
export const YEARS_PER_COEFFICIENT = 5;
/** A term with less than this share of its variance left unexplained by the others adds nothing. */
export const COLLINEAR = 1e-9;
/** The normal distribution's two-sided 95 % point. */
const SIGNIFICANT = 1.96;

/** One season's equation, in the series' own unit. */
export interface Regression {
  readonly constant: number;
  /** Of the twelve months before, the last one's first. */
  readonly weights: Float64Array;
  readonly residualDeviation: number;
}

/** An equation of one order, with its coefficients on the standardised lags and annual mean. */
interface Candidate extends Regression {
  readonly order: number;
  readonly phi: readonly number[];
  readonly psi: number;
}

/** Each season's equation for a series of whole years. */
export function fitAnnualAutoregression(series: readonly number[], greatestOrder = GREATEST_ORDER): Regression[] {
  const candidates = candidatesOf(series, greatestOrder);
  // A wet month must not make a later one drier. A season's change alters the effects that pass through it.
  for (let isSettled = false; !isSettled; ) {
    const chosen = candidates.map((orders) => orders[orders.length - 1]);
    const faulty = candidates.filter((_, season) => hasNegativeEffect(chosen, season));
    for (const orders of faulty) orders.pop();
    isSettled = faulty.length === 0;
  }
  return candidates.map((orders) => orders[orders.length - 1]);
}

/** By season, the equations of order 0, of order 1, and of each higher order whose last lag is significant. */
export function candidatesOf(series: readonly number[], greatestOrder = GREATEST_ORDER): Candidate[][] {
  const years = series.length / 12;
  const lags = Math.min(greatestOrder, Math.floor(years / YEARS_PER_COEFFICIENT));
  const monthly = standardised(series);
  const annual = standardised(series.slice(12).map((_, first) => mean(series.slice(first, first + 12))));
  const annualScores = [...Array<number>(12).fill(0), ...annual.scores];
  // As in NEWAVE, it divides by the number of years even where the first year has no pair.
  const correlation = (later: readonly number[], season: number, lag: number) => {
    let sum = 0;
    for (let month = season < lag ? season + 12 : season; month < series.length; month += 12)
      sum += later[month] * monthly.scores[month - lag];
    return sum / years;
  };

  return monthly.seasons.map(({ mean, deviation }, season) => {
    const before = (lag: number) => (season + 12 - lag) % 12;
    // Rows and columns: the month itself, its lags, and last the annual mean.
    const last = lags + 1;
    const terms = Array.from({ length: last + 1 }, (_, term) => term);
    const matrix = terms.map((row) =>
      terms.map((column) => {
        const [near, far] = [Math.min(row, column), Math.max(row, column)];
        if (near === far) return 1;
        return far === last
          ? correlation(annualScores, season, near)
          : correlation(monthly.scores, before(near), far - near);
      }),
    );
    const equation = (order: number): Candidate => {
      const phi = matrix.slice(1, order + 1).map(([coefficient]) => coefficient);
      const psi = order > 0 ? matrix[last][0] : 0;
      const scaled = (coefficient: number, by: number) => (by > 0 ? (coefficient * deviation) / by : 0);
      const weights = new Float64Array(12).map(
        (_, lag) =>
          scaled(phi[lag] ?? 0, monthly.seasons[before(lag + 1)].deviation) +
          scaled(psi, 12 * annual.seasons[season].deviation),
      );
      const constant = weights.reduce(
        (rest, weight, lag) => rest - weight * monthly.seasons[before(lag + 1)].mean,
        mean,
      );
      return {
        order,
        phi,
        psi,
        constant,
        weights,
        residualDeviation: deviation * Math.sqrt(Math.max(matrix[0][0], 0)),
      };
    };

    const candidates = [equation(0)];
    eliminate(matrix, last);
    for (let order = 1; order <= lags && matrix[order][order] > COLLINEAR; order++) {
      const partialCorrelation = matrix[order][0] / Math.sqrt(matrix[0][0] * matrix[order][order]);
      eliminate(matrix, order);
      if (order === 1 || Math.abs(partialCorrelation) > SIGNIFICANT / Math.sqrt(years))
        candidates.push(equation(order));
    }
    return candidates;
  });
}

/** A series in deviations from each season's mean. A season that never varies has scores of 0. */
export function standardised(series: readonly number[]) {
  const seasons = Array.from({ length: 12 }, (_, season) => {
    const values = inSeason(series, season);
    const centre = mean(values);
    const deviation = Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));
    return { mean: centre, deviation: deviation > COLLINEAR * Math.abs(centre) ? deviation : 0 };
  });
  const scores = series.map((value, month) => {
    const { mean, deviation } = seasons[month % 12];
    return deviation > 0 ? (value - mean) / deviation : 0;
  });
  return { seasons, scores };
}

/**
 * A Gauss-Jordan step on the Yule-Walker equations. Column 0 then holds the coefficients of the terms taken so far,
 * and the other rows hold the covariances that those terms leave unexplained.
 */
function eliminate(matrix: number[][], term: number): void {
  const pivot = matrix[term].map((value) => value / matrix[term][term]);
  for (const [index, row] of matrix.entries())
    matrix[index] = index === term ? pivot : row.map((value, column) => value - row[term] * pivot[column]);
}

/** Whether any lag up to the order lowers the month, directly and through the months between. */
function hasNegativeEffect(equations: readonly Candidate[], season: number): boolean {
  const effects = [1];
  for (let lag = 1; lag <= equations[season].order; lag++) {
    const through = (between: number) => equations[(season + 12 - between) % 12].weights[lag - between - 1];
    effects.push(effects.reduce((sum, effect, between) => sum + effect * through(between), 0));
  }
  return effects.some((effect) => effect < 0);
}
