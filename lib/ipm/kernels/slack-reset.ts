// AssemblyScript. The slack reset of Byrd, Hribar and Nocedal (1999), as in Knitro: after a step, each inequality's
// slack variable moves to the value that satisfies its constraint.
import { Floats, Integers } from "../../wasm/kernels/arrays";
import { add, addTimes, both, divide, subtract, sumOfLanes, times } from "../../wasm/kernels/pairs";

// How many of the Jacobian's stripes a series has been found in. UNFIT marks one that cannot be a series of slacks.
const NONE = 1;
const ONE = 2;
const UNFIT = 0;

/** An error below this is far inside the primal tolerance, and not worth a division. */
const NEGLIGIBLE_ERROR = 1e-12;

/**
 * Lists the series of slack variables: leading series that are linear, appear in just one stripe of the Jacobian and
 * have no upper bounds. Each takes four numbers (variable, row, length, Jacobian entry). Returns how many there are.
 */
export function listSlackSeries(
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
  slackSeries: Integers,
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
    slackSeries[at++] = columns[k];
    slackSeries[at++] = rows[k];
    slackSeries[at++] = lengths[k];
    slackSeries[at++] = entry;
  }
  return at / 4;
}

function hasFinite(count: i32, values: Floats): bool {
  for (let j = 0; j < count; j++) if (isFinite(values[j])) return true;
  return false;
}

/**
 * Moves each slack variable to cancel its constraint's error, unless that would halve or double its distance from its
 * bound. Returns the change in the objective.
 */
export function resetSlacks(
  count: i32,
  slackSeries: Integers,
  gradient: Floats,
  jacobian: Floats,
  x: Floats,
  t: Floats,
  constraints: Floats,
): f64 {
  let change = both(0);
  for (let at = 0; at < 4 * count; at += 4) {
    const errors = constraints.from(slackSeries[at + 1]);
    const slopes = jacobian.from(slackSeries[at + 3]);
    for (let j = 0, i = slackSeries[at], length = slackSeries[at + 2]; j < length; j += 2, i += 2) {
      const error = j + 1 < length ? errors.pair(j) : v128.load64_zero(errors.address(j));
      const isLarge = f64x2.ge(f64x2.abs(error), both(NEGLIGIBLE_ERROR));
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
