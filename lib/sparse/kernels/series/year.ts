// AssemblyScript. The substitutions for up to twelve members of a series, which stay in registers over all its stripes.
// `stripe` starts at the inverse pivots, and the `count` stripes' rows are listed from `first` on.
// Inlining with a constant `size` leaves straight-line code.
import { Floats, Integers } from "../../../wasm/kernels/arrays";
import { subtract, times } from "../../../wasm/kernels/pairs";

export class Year {
  @inline
  static reduce(
    size: i32,
    known: Floats,
    stripe: Floats,
    length: i32,
    rows: Integers,
    first: i32,
    count: i32,
    vector: Floats,
  ): void {
    const a = known.pairOf(size, 0);
    const b = known.pairOf(size, 2);
    const c = known.pairOf(size, 4);
    const d = known.pairOf(size, 6);
    const e = known.pairOf(size, 8);
    const f = known.pairOf(size, 10);
    for (let row = first; row < first + count; row++) {
      const side = vector.from(rows[row]);
      stripe = stripe.from(length);
      Year.deduct(size, 0, side, stripe, a);
      Year.deduct(size, 2, side, stripe, b);
      Year.deduct(size, 4, side, stripe, c);
      Year.deduct(size, 6, side, stripe, d);
      Year.deduct(size, 8, side, stripe, e);
      Year.deduct(size, 10, side, stripe, f);
    }
  }

  @inline
  static expand(
    size: i32,
    unknown: Floats,
    stripe: Floats,
    length: i32,
    rows: Integers,
    first: i32,
    count: i32,
    vector: Floats,
  ): void {
    let a = Year.product(size, 0, unknown, stripe);
    let b = Year.product(size, 2, unknown, stripe);
    let c = Year.product(size, 4, unknown, stripe);
    let d = Year.product(size, 6, unknown, stripe);
    let e = Year.product(size, 8, unknown, stripe);
    let f = Year.product(size, 10, unknown, stripe);
    // From the last stripe, since the series are taken from the last too, and memory is quickest read in one direction.
    stripe = stripe.from(count * length);
    for (let row = first + count - 1; row >= first; row--, stripe = stripe.from(-length)) {
      const known = vector.from(rows[row]);
      a = subtract(a, Year.product(size, 0, known, stripe));
      if (size > 2) b = subtract(b, Year.product(size, 2, known, stripe));
      if (size > 4) c = subtract(c, Year.product(size, 4, known, stripe));
      if (size > 6) d = subtract(d, Year.product(size, 6, known, stripe));
      if (size > 8) e = subtract(e, Year.product(size, 8, known, stripe));
      if (size > 10) f = subtract(f, Year.product(size, 10, known, stripe));
    }
    unknown.setPairOf(size, 0, a);
    unknown.setPairOf(size, 2, b);
    unknown.setPairOf(size, 4, c);
    unknown.setPairOf(size, 6, d);
    unknown.setPairOf(size, 8, e);
    unknown.setPairOf(size, 10, f);
  }

  @inline
  private static product(size: i32, j: i32, left: Floats, right: Floats): v128 {
    return times(left.pairOf(size, j), right.pairOf(size, j));
  }

  @inline
  private static deduct(size: i32, j: i32, side: Floats, stripe: Floats, known: v128): void {
    if (j < size) side.setPairOf(size, j, subtract(side.pairOf(size, j), times(stripe.pairOf(size, j), known)));
  }
}
