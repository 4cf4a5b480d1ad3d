// AssemblyScript. Most columns have a handful of entries, so a loop's overhead would cost as much as its arithmetic.
// Inlining with a constant count leaves straight-line code for each of the common counts.

import { Signs } from "../signs";
import { deduct, VALUE, WORD } from "./factor";

/** How many of a column's entries have their updates written out by hand below. */
const UNROLLED = 6;

/** Eliminates the columns from `value` to `end`, which have `count` entries below the diagonal. False on a bad pivot. */
export function eliminateShortColumns(
  count: i32,
  value: usize,
  end: usize,
  row: usize,
  update: usize,
  diagonal: usize,
  signs: Signs,
): bool {
  switch (count) {
    case 1:
      return ShortColumns.eliminate(1, value, end, row, update, diagonal, signs);
    case 2:
      return ShortColumns.eliminate(2, value, end, row, update, diagonal, signs);
    case 3:
      return ShortColumns.eliminate(3, value, end, row, update, diagonal, signs);
    case 4:
      return ShortColumns.eliminate(4, value, end, row, update, diagonal, signs);
    case 5:
      return ShortColumns.eliminate(5, value, end, row, update, diagonal, signs);
    case 6:
      return ShortColumns.eliminate(6, value, end, row, update, diagonal, signs);
    default:
      return ShortColumns.eliminate(count, value, end, row, update, diagonal, signs);
  }
}

class ShortColumns {
  @inline
  static eliminate(
    count: i32,
    first: usize,
    end: usize,
    firstRow: usize,
    firstUpdate: usize,
    diagonal: usize,
    signs: Signs,
  ): bool {
    let row = firstRow;
    let update = firstUpdate;
    for (let value = first; value < end; value += (count + 1) * VALUE) {
      const inverse = 1 / (load<f64>(value) + load<f64>(diagonal + load<usize>(row)));
      if (!signs.accept(inverse)) return false;
      store<f64>(value, inverse);
      ShortColumns.apply(count, value, inverse, update);
      row += (count + 1) * WORD;
      update += ((count * (count + 1)) >> 1) * WORD;
    }
    return true;
  }

  /** Entry (i, j) loses the column's entry i times its entry j over the pivot. */
  @inline
  static apply(count: i32, value: usize, inverse: f64, update: usize): void {
    if (count === 0) return;
    const a = load<f64>(value, 1 * VALUE);
    const byA = a * inverse;
    deduct(load<usize>(update, 0 * WORD), a * byA);
    if (count === 1) return;
    const b = load<f64>(value, 2 * VALUE);
    const byB = b * inverse;
    deduct(load<usize>(update, 1 * WORD), b * byA);
    deduct(load<usize>(update, 2 * WORD), b * byB);
    if (count === 2) return;
    const c = load<f64>(value, 3 * VALUE);
    const byC = c * inverse;
    deduct(load<usize>(update, 3 * WORD), c * byA);
    deduct(load<usize>(update, 4 * WORD), c * byB);
    deduct(load<usize>(update, 5 * WORD), c * byC);
    if (count === 3) return;
    const d = load<f64>(value, 4 * VALUE);
    const byD = d * inverse;
    deduct(load<usize>(update, 6 * WORD), d * byA);
    deduct(load<usize>(update, 7 * WORD), d * byB);
    deduct(load<usize>(update, 8 * WORD), d * byC);
    deduct(load<usize>(update, 9 * WORD), d * byD);
    if (count === 4) return;
    const e = load<f64>(value, 5 * VALUE);
    const byE = e * inverse;
    deduct(load<usize>(update, 10 * WORD), e * byA);
    deduct(load<usize>(update, 11 * WORD), e * byB);
    deduct(load<usize>(update, 12 * WORD), e * byC);
    deduct(load<usize>(update, 13 * WORD), e * byD);
    deduct(load<usize>(update, 14 * WORD), e * byE);
    if (count === 5) return;
    const f = load<f64>(value, 6 * VALUE);
    const byF = f * inverse;
    deduct(load<usize>(update, 15 * WORD), f * byA);
    deduct(load<usize>(update, 16 * WORD), f * byB);
    deduct(load<usize>(update, 17 * WORD), f * byC);
    deduct(load<usize>(update, 18 * WORD), f * byD);
    deduct(load<usize>(update, 19 * WORD), f * byE);
    deduct(load<usize>(update, 20 * WORD), f * byF);

    let next = update + ((UNROLLED * (UNROLLED + 1)) >> 1) * WORD;
    for (let i = UNROLLED + 1; i <= count; i++) {
      const entry = load<f64>(value + i * VALUE);
      deduct(load<usize>(next, 0 * WORD), entry * byA);
      deduct(load<usize>(next, 1 * WORD), entry * byB);
      deduct(load<usize>(next, 2 * WORD), entry * byC);
      deduct(load<usize>(next, 3 * WORD), entry * byD);
      deduct(load<usize>(next, 4 * WORD), entry * byE);
      deduct(load<usize>(next, 5 * WORD), entry * byF);
      next += UNROLLED * WORD;
      const byEntry = entry * inverse;
      for (let j = UNROLLED + 1; j <= i; j++, next += WORD) {
        deduct(load<usize>(next), load<f64>(value + j * VALUE) * byEntry);
      }
    }
  }
}
