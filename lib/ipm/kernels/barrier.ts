// AssemblyScript. What the bounds add to the optimality conditions, two at a time. Bound k has a slack t and a
// multiplier z. A target is what t × z should come to, as a multiple of what it is.
import { Floats, Integers } from "../../wasm/kernels/arrays";
import { log } from "../../wasm/kernels/math";
import {
  add,
  addTimes,
  both,
  divide,
  larger,
  largerLane,
  smaller,
  subtract,
  sumOfLanes,
  times,
} from "../../wasm/kernels/pairs";

// The layout of an IEEE 754 double.
const MANTISSA_BITS = 52;
const EXPONENT_BIAS = 1023;

/** Σ weight × ln t. A logarithm costs as much as dozens of products, so there is one for each run of equal weights. */
export function logBarrier(runCount: i32, runs: Floats, t: Floats): f64 {
  const mantissaMask = i64x2.splat((i64(1) << MANTISSA_BITS) - 1);
  let sum = 0.0;
  for (let run = 0, k = 0; run < runCount; run++) {
    const end = i32(runs[2 * run + 1]);
    // The product's exponent is kept apart, where it cannot overflow.
    let mantissas = both(1);
    let exponents = i64x2.splat(0);
    for (; k + 8 <= end; k += 8) {
      const product = times(mantissas, times(times(t.pair(k), t.pair(k + 2)), times(t.pair(k + 4), t.pair(k + 6))));
      exponents = i64x2.add(exponents, i64x2.sub(i64x2.shr_u(product, MANTISSA_BITS), i64x2.splat(EXPONENT_BIAS)));
      mantissas = v128.or(v128.and(product, mantissaMask), both(1));
    }
    let rest = f64x2.extract_lane(mantissas, 0) * f64x2.extract_lane(mantissas, 1);
    for (; k < end; k++) rest *= t[k];
    const exponent = i64x2.extract_lane(exponents, 0) + i64x2.extract_lane(exponents, 1);
    sum += runs[2 * run] * (f64(exponent) * Math.LN2 + log(rest));
  }
  return sum;
}

/**
 * Sets ±1 / t, weight / (t × z), the dual residuals and each variable's Σ z / t.
 * Reports the sum and the largest of t × z.
 */
export function measureBounds(
  spanCount: i32,
  spans: Integers,
  weight: Floats,
  t: Floats,
  z: Floats,
  reducedCosts: Floats,
  inverseT: Floats,
  centralTargets: Floats,
  dualResiduals: Floats,
  curvature: Floats,
  report: Floats,
): void {
  let total = both(0);
  let largest = both(0);
  for (let span = 0, k = 0; span < spanCount; span++) {
    // The lower bounds come first and reach every variable, so they start both sums.
    const sign = both(span === 0 ? 1 : -1);
    const costs = span === 0 ? reducedCosts : dualResiduals;
    const kept = i64x2.splat(span === 0 ? 0 : -1);
    let i = spans[2 * span];
    const end = spans[2 * span + 1];
    do {
      const product = times(t.pair(k), z.pair(k));
      const inverseProduct = divide(both(1), product);
      const force = times(sign, z.pair(k));
      const inverse = times(force, inverseProduct);
      inverseT.setPair(k, inverse);
      centralTargets.setPair(k, times(weight.pair(k), inverseProduct));
      dualResiduals.setPair(i, subtract(costs.pair(i), force));
      curvature.setPair(i, addTimes(v128.and(curvature.pair(i), kept), force, inverse));
      total = add(total, product);
      largest = larger(largest, product);
      i += 2;
      k += 2;
    } while (i < end);
  }
  report[0] = sumOfLanes(total);
  // The maximum ignores a NaN. Adding 0 × the sum brings it back.
  report[1] = largerLane(largest) + 0 * report[0];
}

/** The variables' part of the Newton system's right-hand side. May write one element past them. */
export function pullTowardsTargets(
  spanCount: i32,
  spans: Integers,
  targets: Floats,
  z: Floats,
  reducedCosts: Floats,
  side: Floats,
): void {
  let k = 0;
  for (const end = spans[1]; k < end; k += 2) {
    side.setPair(k, subtract(times(targets.pair(k), z.pair(k)), reducedCosts.pair(k)));
  }
  for (let span = 1; span < spanCount; span++) {
    for (let i = spans[2 * span], end = spans[2 * span + 1]; i < end; i += 2, k += 2) {
      side.setPair(i, subtract(side.pair(i), times(targets.pair(k), z.pair(k))));
    }
  }
}

/**
 * Mehrotra's weight × μ − dt × dz, from the affine step's dt / t, but with whichever of t and z falls faster
 * taken to fall to zero. The affine step only halves both where both vanish, and overshoots where one collapses.
 * The correction is at most `most` × t × z.
 */
export function secondOrderTargets(
  count: i32,
  centralTargets: Floats,
  barrier: f64,
  most: f64,
  rates: Floats,
  targets: Floats,
): void {
  let k = 0;
  do {
    const rate = rates.pair(k);
    const secondOrder = smaller(larger(rate, subtract(both(-1), rate)), both(most));
    targets.setPair(k, addTimes(secondOrder, centralTargets.pair(k), both(barrier)));
    k += 2;
  } while (k < count);
}

/**
 * Gondzio's centrality corrector. Each target moves by what would bring t × z, after steps of lengths `primal` and
 * `dual`, to between weight × `least` and weight × `most`.
 */
export function centralityTargets(
  count: i32,
  centralTargets: Floats,
  least: f64,
  most: f64,
  primal: f64,
  dual: f64,
  rates: Floats,
  targets: Floats,
  corrected: Floats,
): void {
  let k = 0;
  do {
    const rate = rates.pair(k);
    const target = targets.pair(k);
    const product = times(
      addTimes(both(1), both(primal), rate),
      addTimes(both(1 - dual), both(dual), subtract(target, rate)),
    );
    const high = times(centralTargets.pair(k), both(most));
    const centred = smaller(larger(product, times(centralTargets.pair(k), both(least))), high);
    corrected.setPair(k, subtract(target, smaller(subtract(product, centred), high)));
    k += 2;
  } while (k < count);
}

/** Targets that leave each t × z as it is, or raise it to weight × `least`. */
export function heldTargets(count: i32, centralTargets: Floats, least: f64, targets: Floats): void {
  for (let k = 0; k < count; k += 2) targets.setPair(k, larger(both(1), times(centralTargets.pair(k), both(least))));
}
