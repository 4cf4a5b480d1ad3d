import type { Series } from "../case/case.js";

/**
 * One value for each month of a horizon. Each is made as a copy of another, so that the engine stores them all alike,
 * as bare doubles: a loop that meets arrays of several kinds is several times slower.
 */
export type Monthly = readonly number[];

/** An array that has once held a fraction is stored as doubles, and so are its copies. */
export function repeated(value: number, count: number): number[] {
  const values = [0.5];
  values.pop();
  for (let k = 0; k < count; k++) values.push(value);
  return values;
}

/** A series written out in full, or `absent` if there is none. */
export function monthly(series: Series | undefined, absent: Monthly): Monthly {
  if (series === undefined) return absent;
  const values = absent.slice();
  if (typeof series !== "number" && series.length > 1) {
    for (let month = 0; month < values.length; month++) values[month] = series[month];
    return values;
  }
  const value = typeof series === "number" ? series : series[0];
  for (let month = 0; month < values.length; month++) values[month] = value;
  return values;
}

/** The same for bounds, where null is none. */
export function monthlyBounds(series: number | null | (number | null)[] | undefined, none: Monthly): Monthly {
  if (series === undefined) return none;
  return monthly(
    [series].flat().map((bound) => bound ?? none[0]),
    none,
  );
}

export function scaled(values: Monthly, factor: number): number[] {
  const result = values.slice();
  for (let month = 0; month < result.length; month++) result[month] *= factor;
  return result;
}

export function product(left: Monthly, right: Monthly): number[] {
  const result = left.slice();
  for (let month = 0; month < result.length; month++) result[month] *= right[month];
  return result;
}

/** total ← total + factor × values. */
export function accumulate(total: number[], values: Monthly, factor = 1): number[] {
  for (let month = 0; month < total.length; month++) total[month] += factor * values[month];
  return total;
}

export function difference(left: Monthly, right: Monthly): number[] {
  return accumulate(left.slice(), right, -1);
}

export function least(values: Monthly): number {
  let result = Infinity;
  for (let month = 0; month < values.length; month++) if (values[month] < result) result = values[month];
  return result;
}

export function most(values: Monthly): number {
  let result = -Infinity;
  for (let month = 0; month < values.length; month++) if (values[month] > result) result = values[month];
  return result;
}
