// AssemblyScript.
import { Floats, Integers } from "../../wasm/kernels/arrays";
import { add, addTimes, both, divide, subtract, sumOfLanes, times } from "../../wasm/kernels/pairs";

/** How many stripes a series has been found in. */
const NONE = 1;
const ONE = 2;
const UNFIT = 0;

/**
 * Lists, four numbers each (variable, row, length, Jacobian entry), the leading series of variables that are linear,
 * stand in one stripe of the constraints alone and have no upper bounds. Returns how many there are.
 */
export function listAbsorbers(
  variableCount: i32,
  upper: Floats,
  leadingCount: i32,
  leadingStarts: Integers,
  hessianCount: i32,
  hessianRows: Integers,
  hessianColumns: Integers,
  jacobianCount: i32,
  rows: Integers,
  columns: Integers,
  lengths: Integers,
  absorbers: Integers,
): i32 {
  const found = Integers.zeros(variableCount);
  for (let k = 0; k < leadingCount; k++) if (leadingStarts[k] < variableCount) found[leadingStarts[k]] = NONE;
  for (let k = 0; k < jacobianCount; k++) found[columns[k]] = found[columns[k]] === NONE ? ONE : UNFIT;
  for (let k = 0; k < hessianCount; k++) {
    found[hessianRows[k]] = UNFIT;
    found[hessianColumns[k]] = UNFIT;
  }
  let at = 0;
  for (let k = 0, entry = 0; k < jacobianCount; entry += lengths[k++]) {
    if (found[columns[k]] !== ONE || hasFinite(lengths[k], upper.from(columns[k]))) continue;
    absorbers[at++] = columns[k];
    absorbers[at++] = rows[k];
    absorbers[at++] = lengths[k];
    absorbers[at++] = entry;
  }
  return at / 4;
}

function hasFinite(count: i32, values: Floats): bool {
  for (let j = 0; j < count; j++) if (isFinite(values[j])) return true;
  return false;
}

/** Moves each to cancel its constraint's error, unless that would halve or double its slack. Returns the change in cost. */
export function absorbErrors(
  count: i32,
  absorbers: Integers,
  gradient: Floats,
  jacobian: Floats,
  x: Floats,
  t: Floats,
  constraints: Floats,
): f64 {
  let change = both(0);
  for (let at = 0; at < 4 * count; at += 4) {
    const errors = constraints.from(absorbers[at + 1]);
    const slopes = jacobian.from(absorbers[at + 3]);
    for (let j = 0, i = absorbers[at], length = absorbers[at + 2]; j < length; j += 2, i += 2) {
      const error = j + 1 < length ? errors.pair(j) : v128.load64_zero(errors.address(j));
      const isLarge = f64x2.ge(f64x2.abs(error), both(1e-12));
      if (!v128.any_true(isLarge)) continue;
      const excess = divide(error, slopes.pair(j));
      const slack = t.pair(i);
      const isMild = v128.and(f64x2.lt(excess, times(both(0.5), slack)), f64x2.gt(add(excess, slack), both(0)));
      const isMoved = v128.and(isLarge, isMild);
      const fall = v128.and(excess, isMoved);
      x.setPair(i, subtract(x.pair(i), fall));
      t.setPair(i, subtract(slack, fall));
      errors.setPair(j, v128.andnot(errors.pair(j), isMoved));
      change = addTimes(change, gradient.pair(i), fall);
    }
  }
  return -sumOfLanes(change);
}
