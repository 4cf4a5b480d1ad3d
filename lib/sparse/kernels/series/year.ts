// AssemblyScript. The substitutions for twelve members of a series, which stay in registers over all its stripes.
// `stripe` starts at the inverse pivots, and the `count` stripes' rows are listed from `first` on.
import { Floats, Integers } from "../../../wasm/kernels/arrays";
import { subtract, times } from "../../../wasm/kernels/pairs";

export class Year {
  @inline
  static reduce(
    known: Floats,
    stripe: Floats,
    length: i32,
    rows: Integers,
    first: i32,
    count: i32,
    vector: Floats,
  ): void {
    const a = known.pair(0);
    const b = known.pair(2);
    const c = known.pair(4);
    const d = known.pair(6);
    const e = known.pair(8);
    const f = known.pair(10);
    for (let row = first; row < first + count; row++) {
      const side = vector.from(rows[row]);
      stripe = stripe.from(length);
      side.setPair(0, subtract(side.pair(0), times(stripe.pair(0), a)));
      side.setPair(2, subtract(side.pair(2), times(stripe.pair(2), b)));
      side.setPair(4, subtract(side.pair(4), times(stripe.pair(4), c)));
      side.setPair(6, subtract(side.pair(6), times(stripe.pair(6), d)));
      side.setPair(8, subtract(side.pair(8), times(stripe.pair(8), e)));
      side.setPair(10, subtract(side.pair(10), times(stripe.pair(10), f)));
    }
  }

  @inline
  static expand(
    unknown: Floats,
    stripe: Floats,
    length: i32,
    rows: Integers,
    first: i32,
    count: i32,
    vector: Floats,
  ): void {
    let a = times(unknown.pair(0), stripe.pair(0));
    let b = times(unknown.pair(2), stripe.pair(2));
    let c = times(unknown.pair(4), stripe.pair(4));
    let d = times(unknown.pair(6), stripe.pair(6));
    let e = times(unknown.pair(8), stripe.pair(8));
    let f = times(unknown.pair(10), stripe.pair(10));
    for (let row = first; row < first + count; row++) {
      const known = vector.from(rows[row]);
      stripe = stripe.from(length);
      a = subtract(a, times(stripe.pair(0), known.pair(0)));
      b = subtract(b, times(stripe.pair(2), known.pair(2)));
      c = subtract(c, times(stripe.pair(4), known.pair(4)));
      d = subtract(d, times(stripe.pair(6), known.pair(6)));
      e = subtract(e, times(stripe.pair(8), known.pair(8)));
      f = subtract(f, times(stripe.pair(10), known.pair(10)));
    }
    unknown.setPair(0, a);
    unknown.setPair(2, b);
    unknown.setPair(4, c);
    unknown.setPair(6, d);
    unknown.setPair(8, e);
    unknown.setPair(10, f);
  }
}
