// AssemblyScript.
import { Floats } from "../../wasm/kernels/arrays";
import { add, addTimes, both, larger, largerLane, sumOfLanes } from "../../wasm/kernels/pairs";

export function fill(count: i32, vector: Floats, value: f64): void {
  for (let i = 0; i < count - 1; i += 2) vector.setPair(i, both(value));
  if (count & 1) vector[count - 1] = value;
}

export function raiseTo(count: i32, vector: Floats, least: f64): void {
  for (let i = 0; i < count; i += 2) vector.setLanes(i, larger(both(least), vector.pair(i)), i + 1 < count);
}

export function copy(count: i32, result: Floats, source: Floats): void {
  memory.copy(result.address(0), source.address(0), usize(count) << 3);
}

export function scale(count: i32, result: Floats, factor: f64, source: Floats): void {
  if (count & 1) result[count - 1] = factor * source[count - 1];
  if (count < 2) return;
  let i = 0;
  do {
    result.setPair(i, f64x2.mul(both(factor), source.pair(i)));
    i += 2;
  } while (i < count - 1);
}

/** result ← origin + length × direction. */
export function advance(count: i32, result: Floats, origin: Floats, length: f64, direction: Floats): void {
  if (count & 1) result[count - 1] = origin[count - 1] + length * direction[count - 1];
  if (count < 2) return;
  let i = 0;
  do {
    result.setPair(i, addTimes(origin.pair(i), both(length), direction.pair(i)));
    i += 2;
  } while (i < count - 1);
}

export function dot(count: i32, left: Floats, right: Floats): f64 {
  // Two sums, so that no addition waits on the one before.
  let even = both(0);
  let odd = both(0);
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    even = addTimes(even, left.pair(i), right.pair(i));
    odd = addTimes(odd, left.pair(i + 2), right.pair(i + 2));
  }
  let sum = sumOfLanes(add(even, odd));
  for (; i < count; i++) sum += left[i] * right[i];
  return sum;
}

export function oneNorm(count: i32, vector: Floats): f64 {
  let sum = both(0);
  for (let i = 0; i < count - 1; i += 2) sum = add(sum, f64x2.abs(vector.pair(i)));
  return sumOfLanes(sum) + (count & 1 ? abs(vector[count - 1]) : 0);
}

/** NaN if any entry is not finite, so that a broken iterate passes no test. */
export function maxNorm(count: i32, vector: Floats): f64 {
  let largest = both(count & 1 ? abs(vector[count - 1]) : 0);
  let sum = largest;
  for (let i = 0; i < count - 1; i += 2) {
    largest = larger(largest, f64x2.abs(vector.pair(i)));
    sum = add(sum, vector.pair(i));
  }
  return largerLane(largest) + 0 * sumOfLanes(sum);
}
