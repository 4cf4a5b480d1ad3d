// AssemblyScript.
import { Integers } from "../../wasm/kernels/arrays";

/** The signs of the pivots so far. */
@unmanaged
export class Signs {
  accepted: i32;
  negative: i32;

  /** Keeps the two counts in a caller's array. */
  static start(counts: Integers): Signs {
    counts[0] = 0;
    counts[1] = 0;
    return changetype<Signs>(counts);
  }

  /** Counts a pivot's sign, given its inverse. False if the pivot is zero or not finite. */
  @inline
  accept(inverse: f64): bool {
    const bits = reinterpret<u64>(inverse);
    if ((bits << 1) - 1 >= (reinterpret<u64>(f64.POSITIVE_INFINITY) << 1) - 1) return false;
    this.accepted++;
    this.negative += i32(bits >> 63);
    return true;
  }
}
