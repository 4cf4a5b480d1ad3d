// AssemblyScript. Matrices come as stripes: see lib/sparse/pattern.ts.
import { Floats, Integers } from "../../wasm/kernels/arrays";
import { Elementwise } from "../../wasm/kernels/elementwise";
import { add, addTimes, both, larger, subtract, times } from "../../wasm/kernels/pairs";

export function shiftDiagonal(
  count: i32,
  diagonal: Floats,
  curvature: Floats,
  shift: f64,
  weights: Floats,
  regularisation: f64,
): void {
  for (let i = 0; i < count; i += 2) {
    const shifted = addTimes(add(curvature.pair(i), both(regularisation)), both(shift), weights.pair(i));
    diagonal.setLanes(i, shifted, i + 1 < count);
  }
}

/** Adds to each weight how far these stripes take its row of the Hessian from diagonal dominance. */
export function addNonconvexity(
  stripeCount: i32,
  rows: Integers,
  columns: Integers,
  lengths: Integers,
  hessian: Floats,
  weights: Floats,
): void {
  for (let k = 0; k < stripeCount; hessian = hessian.from(lengths[k++])) {
    const isDiagonal = rows[k] === columns[k];
    addDominanceDeficit(lengths[k], weights.from(rows[k]), hessian, isDiagonal);
    if (!isDiagonal) addDominanceDeficit(lengths[k], weights.from(columns[k]), hessian, false);
  }
}

function addDominanceDeficit(length: i32, weights: Floats, stripe: Floats, isDiagonal: bool): void {
  for (let j = 0; j < length; j += 2) {
    const deficit = isDiagonal ? f64x2.neg(stripe.pair(j)) : f64x2.abs(stripe.pair(j));
    weights.setLanes(j, add(weights.pair(j), deficit), j + 1 < length);
  }
}

/** Raises each negative value of the Hessian's diagonal stripes to zero. */
export function dropNegativeDiagonal(
  stripeCount: i32,
  rows: Integers,
  columns: Integers,
  lengths: Integers,
  hessian: Floats,
): void {
  for (let k = 0; k < stripeCount; hessian = hessian.from(lengths[k++])) {
    if (rows[k] !== columns[k]) continue;
    for (let j = 0, length = lengths[k]; j < length; j += 2)
      hessian.setLanes(j, larger(hessian.pair(j), both(0)), j + 1 < length);
  }
}

/** result ← result + matrix × vector. Swap `rows` and `columns` for the transpose. */
export function addProduct(
  stripeCount: i32,
  rows: Integers,
  columns: Integers,
  lengths: Integers,
  values: Floats,
  vector: Floats,
  result: Floats,
): void {
  for (let k = 0; k < stripeCount; values = values.from(lengths[k++])) {
    Elementwise.addProducts(lengths[k], result.from(rows[k]), values, vector.from(columns[k]));
  }
}

/** residual ← side − matrix × solution, for the symmetric matrix of these stripes and this diagonal. */
export function symmetricResidual(
  size: i32,
  diagonal: Floats,
  stripeCount: i32,
  rows: Integers,
  columns: Integers,
  lengths: Integers,
  values: Floats,
  side: Floats,
  solution: Floats,
  residual: Floats,
): void {
  for (let i = 0; i < size; i += 2)
    residual.setPair(i, subtract(side.pair(i), times(diagonal.pair(i), solution.pair(i))));
  for (let k = 0; k < stripeCount; values = values.from(lengths[k++])) {
    const row = rows[k];
    const column = columns[k];
    Elementwise.deductProducts(lengths[k], residual.from(row), values, solution.from(column));
    if (row !== column) Elementwise.deductProducts(lengths[k], residual.from(column), values, solution.from(row));
  }
}
