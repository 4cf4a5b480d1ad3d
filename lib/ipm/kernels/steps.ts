// AssemblyScript. The steps of the bounds' slacks t and multipliers z, as shares of themselves. The rate is dt / t,
// and the linearised complementarity gives dz / z = target − 1 − rate.
import { Floats, Integers } from "../../wasm/kernels/arrays";
import {
  add,
  addTimes,
  both,
  larger,
  largerLane,
  smaller,
  subtract,
  sumOfLanes,
  times,
} from "../../wasm/kernels/pairs";

/** Sets the rates, and reports the steps at which the first t and the first z reach zero. */
export function recoverRates(
  spanCount: i32,
  spans: Integers,
  inverseT: Floats,
  targets: Floats,
  dx: Floats,
  rates: Floats,
  report: Floats,
): void {
  let leastRate = both(0);
  let leastShare = both(1);
  for (let span = 0, k = 0; span < spanCount; span++) {
    for (let i = spans[2 * span], end = spans[2 * span + 1]; i < end; i += 2, k += 2) {
      const rate = times(dx.pair(i), inverseT.pair(k));
      rates.setPair(k, rate);
      leastRate = smaller(leastRate, rate);
      leastShare = smaller(leastShare, subtract(targets.pair(k), rate));
    }
  }
  report[0] = 1 / largerLane(f64x2.abs(leastRate));
  report[1] = 1 / largerLane(subtract(both(1), leastShare));
}

/** `recoverRates` with every target zero. Also reports Σ t z × rate and Σ t z × rate². */
export function recoverAffineRates(
  spanCount: i32,
  spans: Integers,
  inverseT: Floats,
  t: Floats,
  z: Floats,
  dx: Floats,
  rates: Floats,
  report: Floats,
): void {
  let leastRate = both(0);
  let largestRate = both(-1);
  let first = both(0);
  let second = both(0);
  for (let span = 0, k = 0; span < spanCount; span++) {
    for (let i = spans[2 * span], end = spans[2 * span + 1]; i < end; i += 2, k += 2) {
      const rate = times(dx.pair(i), inverseT.pair(k));
      const moment = times(times(t.pair(k), z.pair(k)), rate);
      rates.setPair(k, rate);
      leastRate = smaller(leastRate, rate);
      largestRate = larger(largestRate, rate);
      first = add(first, moment);
      second = addTimes(second, moment, rate);
    }
  }
  report[0] = 1 / largerLane(f64x2.abs(leastRate));
  report[1] = 1 / (1 + largerLane(largestRate));
  report[2] = sumOfLanes(first);
  report[3] = sumOfLanes(second);
}

export function advanceSlacks(count: i32, result: Floats, t: Floats, length: f64, rates: Floats): void {
  let k = 0;
  do {
    result.setPair(k, addTimes(t.pair(k), t.pair(k), times(both(length), rates.pair(k))));
    k += 2;
  } while (k < count);
}

export function advanceBoundMultipliers(count: i32, z: Floats, length: f64, targets: Floats, rates: Floats): void {
  let k = 0;
  do {
    z.setPair(k, times(z.pair(k), addTimes(both(1 - length), both(length), subtract(targets.pair(k), rates.pair(k)))));
    k += 2;
  } while (k < count);
}
