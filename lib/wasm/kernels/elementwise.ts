// AssemblyScript. Arithmetic on short vectors. It is inlined, since for 12 months the overhead would cost as much as
// the arithmetic.
import { Floats } from "./arrays";
import { add, subtract, times } from "./pairs";

export const YEAR = 12;

export class Elementwise {
  /** result ← result + source. */
  @inline
  static add(length: i32, result: Floats, source: Floats): void {
    Elementwise.accumulate(1, false, length, result, source, source);
  }

  /** result ← result + left × right. */
  @inline
  static addProducts(length: i32, result: Floats, left: Floats, right: Floats): void {
    Elementwise.accumulate(1, true, length, result, left, right);
  }

  /** result ← result − left × right. */
  @inline
  static deductProducts(length: i32, result: Floats, left: Floats, right: Floats): void {
    Elementwise.accumulate(-1, true, length, result, left, right);
  }

  @inline
  private static accumulate(
    sign: i32,
    isProduct: bool,
    length: i32,
    result: Floats,
    left: Floats,
    right: Floats,
  ): void {
    let rest = length;
    for (; rest >= YEAR; rest -= YEAR, result = result.from(YEAR), left = left.from(YEAR), right = right.from(YEAR)) {
      Elementwise.accumulatePair(sign, isProduct, 0, result, left, right);
      Elementwise.accumulatePair(sign, isProduct, 2, result, left, right);
      Elementwise.accumulatePair(sign, isProduct, 4, result, left, right);
      Elementwise.accumulatePair(sign, isProduct, 6, result, left, right);
      Elementwise.accumulatePair(sign, isProduct, 8, result, left, right);
      Elementwise.accumulatePair(sign, isProduct, 10, result, left, right);
    }
    if (rest === 0) return;
    // Branches that go the same way for all of a span's series cost less than a loop.
    if (rest >= 2) Elementwise.accumulatePair(sign, isProduct, 0, result, left, right);
    if (rest >= 4) Elementwise.accumulatePair(sign, isProduct, 2, result, left, right);
    if (rest >= 6) Elementwise.accumulatePair(sign, isProduct, 4, result, left, right);
    if (rest >= 8) Elementwise.accumulatePair(sign, isProduct, 6, result, left, right);
    if (rest >= 10) Elementwise.accumulatePair(sign, isProduct, 8, result, left, right);
    if (rest & 1) result[rest - 1] += sign * left[rest - 1] * (isProduct ? right[rest - 1] : 1);
  }

  @inline
  private static accumulatePair(sign: i32, isProduct: bool, i: i32, result: Floats, left: Floats, right: Floats): void {
    const term = isProduct ? times(left.pair(i), right.pair(i)) : left.pair(i);
    result.setPair(i, sign > 0 ? add(result.pair(i), term) : subtract(result.pair(i), term));
  }
}
