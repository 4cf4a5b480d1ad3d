// AssemblyScript. Right-looking LDLᵀ and its substitutions, with a stripe in place of each entry.
import { Floats, Integers } from "../../../wasm/kernels/arrays";
import { Elementwise, YEAR } from "../../../wasm/kernels/elementwise";
import { add, both, divide, subtract, times } from "../../../wasm/kernels/pairs";
import { Signs } from "../signs";
import { SeriesFactor } from "./factor";
import { Year } from "./year";

export function clearSeries(factor: SeriesFactor): void {
  memory.fill(factor.values.address(0), 0, usize(factor.valueCount) << 3);
  memory.fill(factor.coreValues.address(0), 0, usize(factor.coreValueCount) << 3);
}

/** Adds the values of `count` stripes, from the `first` that was analysed on. */
export function addStripes(factor: SeriesFactor, first: i32, count: i32, lengths: Integers, values: Floats): void {
  for (let k = 0; k < count; values = values.from(lengths[k++])) {
    Elementwise.add(lengths[k], changetype<Floats>(factor.destinations[first + k]), values);
  }
}

/** Leaves the core's values and diagonal. Stops at a series with a pivot that is zero or not finite. */
export function eliminateSeries(factor: SeriesFactor, diagonal: Floats, coreDiagonal: Floats, counts: Integers): void {
  gatherCore(factor, diagonal, coreDiagonal);
  const signs = Signs.start(counts);
  for (let turn = 0; turn < factor.pivotCount; turn++) {
    const pivot = factor.pivots.offset(turn);
    const length = pivot.length;
    const inverses = pivot.values;
    if (!Series.invert(length, inverses, diagonal.from(pivot.start), signs)) return;
    const first = inverses.from(length);
    const updates = pivot.updates;
    let update = 0;
    for (let i = first, left = pivot.count; left > 0; i = i.from(length), left--) {
      for (let j = first; j !== i; j = j.from(length)) {
        Elementwise.deductProducts(length, changetype<Floats>(updates[update++]), i, j);
      }
      Series.finish(length, i, inverses, changetype<Floats>(updates[update++]));
    }
  }
}

/** Solves L y = b for the series, and leaves the core's right-hand side. */
export function reduceToCore(factor: SeriesFactor, vector: Floats, coreVector: Floats): void {
  const rows = factor.rows;
  for (let turn = 0, row = 0; turn < factor.pivotCount; turn++) {
    const pivot = factor.pivots.offset(turn);
    const length = pivot.length;
    const count = pivot.count;
    const known = vector.from(pivot.start);
    const values = pivot.values;
    if (length === 1) {
      Year.reduce(1, known, values, length, rows, row, count, vector);
    } else {
      let j = 0;
      for (; j + YEAR <= length; j += YEAR)
        Year.reduce(YEAR, known.from(j), values.from(j), length, rows, row, count, vector.from(j));
      if (j < length) Year.reduce(length - j, known.from(j), values.from(j), length, rows, row, count, vector.from(j));
    }
    row += count;
  }
  gatherCore(factor, vector, coreVector);
}

/** Takes the core's solution, and solves D Lᵀ x = y for the series. */
export function expandFromCore(factor: SeriesFactor, vector: Floats, coreVector: Floats): void {
  const rows = factor.rows;
  const coreIndices = factor.coreIndices;
  for (let k = 0, size = factor.coreSize; k < size; k++) vector[coreIndices[k]] = coreVector[k];
  for (let turn = factor.pivotCount - 1, row = factor.rowCount; turn >= 0; turn--) {
    const pivot = factor.pivots.offset(turn);
    const length = pivot.length;
    const count = pivot.count;
    const unknown = vector.from(pivot.start);
    row -= count;
    const values = pivot.values;
    if (length === 1) {
      Year.expand(1, unknown, values, length, rows, row, count, vector);
    } else {
      let j = 0;
      for (; j + YEAR <= length; j += YEAR)
        Year.expand(YEAR, unknown.from(j), values.from(j), length, rows, row, count, vector.from(j));
      if (j < length)
        Year.expand(length - j, unknown.from(j), values.from(j), length, rows, row, count, vector.from(j));
    }
  }
}

function gatherCore(factor: SeriesFactor, vector: Floats, coreVector: Floats): void {
  const coreIndices = factor.coreIndices;
  for (let k = 0, size = factor.coreSize; k < size; k++) coreVector[k] = vector[coreIndices[k]];
}

class Series {
  /** Turns the pivots into their inverses and counts their signs, unless one is zero or not finite. */
  @inline
  static invert(length: i32, pivots: Floats, diagonal: Floats, signs: Signs): bool {
    let negatives = i64x2.splat(0);
    // Sums pivot × inverse, which is finite unless some pivot is zero or not finite.
    let finiteCheck = both(0);
    for (let j = 0; j < length - 1; j += 2) {
      const pivot = add(pivots.pair(j), diagonal.pair(j));
      const inverse = divide(both(1), pivot);
      pivots.setPair(j, inverse);
      negatives = i64x2.add(negatives, i64x2.shr_u(pivot, 63));
      finiteCheck = add(finiteCheck, times(pivot, inverse));
    }
    if (!isFinite(f64x2.extract_lane(finiteCheck, 0) + f64x2.extract_lane(finiteCheck, 1))) return false;
    signs.accepted += length & ~1;
    signs.negative += i32(i64x2.extract_lane(negatives, 0) + i64x2.extract_lane(negatives, 1));
    if ((length & 1) === 0) return true;
    pivots[length - 1] = 1 / (pivots[length - 1] + diagonal[length - 1]);
    return signs.accept(pivots[length - 1]);
  }

  /** Divides a stripe by the pivots, and takes it out of its own row's diagonal. */
  @inline
  static finish(length: i32, stripe: Floats, inverses: Floats, diagonal: Floats): void {
    for (let j = 0; j < length - 1; j += 2) {
      const multiplier = times(stripe.pair(j), inverses.pair(j));
      diagonal.setPair(j, subtract(diagonal.pair(j), times(multiplier, stripe.pair(j))));
      stripe.setPair(j, multiplier);
    }
    if ((length & 1) === 0) return;
    const multiplier = stripe[length - 1] * inverses[length - 1];
    diagonal[length - 1] -= multiplier * stripe[length - 1];
    stripe[length - 1] = multiplier;
  }
}
