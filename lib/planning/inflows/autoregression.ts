import { COLLINEAR, GREATEST_ORDER, YEARS_PER_COEFFICIENT } from "./annual-autoregression.js";

const dot = (left: readonly number[], right: readonly number[]): number =>
  left.reduce((sum, value, index) => sum + value * right[index], 0);
const less = (values: readonly number[], share: number, other: readonly number[]): number[] =>
  values.map((value, index) => value - share * (other[index] ?? 0));

/**
 * One calendar month's coefficients in a periodic autoregression, last month's first: least squares by Gram-Schmidt,
 * which gives every order in turn, and the order with the least Bayesian information criterion.
 * @param anomalies A series less each calendar month's mean, with NaN where it may not be seen.
 * @param phase The first position of that calendar month in the series.
 */
export function fitAutoregression(anomalies: readonly number[], phase: number): number[] {
  const positions: number[] = [];
  for (let position = phase; position < anomalies.length; position += 12) {
    if (position >= GREATEST_ORDER && !anomalies.slice(position - GREATEST_ORDER, position + 1).some(Number.isNaN))
      positions.push(position);
  }
  const years = positions.length;
  const lagged = (lag: number) => positions.map((position) => anomalies[position - lag]);
  let residual = lagged(0);
  const criterion = (order: number) => years * Math.log(dot(residual, residual)) + order * Math.log(years);

  let best = { coefficients: [] as number[], criterion: criterion(0) };
  let coefficients: number[] = [];
  /** Orthogonal columns, each with its weights on the lags. */
  const basis: { column: number[]; weights: number[] }[] = [];
  for (let order = 1; order <= Math.min(GREATEST_ORDER, years / YEARS_PER_COEFFICIENT); order++) {
    let column = lagged(order);
    let weights = [...coefficients.map(() => 0), 1];
    const variance = dot(column, column);
    for (const earlier of basis) {
      const overlap = dot(column, earlier.column) / dot(earlier.column, earlier.column);
      column = less(column, overlap, earlier.column);
      weights = less(weights, overlap, earlier.weights);
    }
    if (dot(column, column) <= COLLINEAR * variance) break;
    basis.push({ column, weights });
    const slope = dot(residual, column) / dot(column, column);
    residual = less(residual, slope, column);
    coefficients = less([...coefficients, 0], -slope, weights);
    if (criterion(order) < best.criterion) best = { coefficients, criterion: criterion(order) };
  }
  return best.coefficients;
}
