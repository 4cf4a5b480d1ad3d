// AssemblyScript. How the factor lies in memory. Addresses and byte offsets stand in for indices throughout.
import { Floats } from "../../../wasm/kernels/arrays";
import { Column } from "./column";

/** The bytes of one of the factor's values, and of one address or offset. */
export const VALUE: u32 = 8;
export const WORD: u32 = 4;

/** The largest factor allowed. With its indices it fills half the memory, and takes up to a minute to factorise. */
export const MOST_VALUES = 100_000_000;

/** The most entries below the diagonal for which a column lists the address of every update that it makes. */
export const SHORT_COLUMN = 12;

export function deduct(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) - amount);
}

/** Reaches two values at once, through two 32-bit offsets from `base` that one load fetches together. */
export class WordPair {
  @inline
  static deduct(base: usize, words: usize, amounts: v128): void {
    const both = load<u64>(words);
    deduct(base + usize(both), f64x2.extract_lane(amounts, 0));
    deduct(base + usize(both >> 32), f64x2.extract_lane(amounts, 1));
  }

  @inline
  static gather(base: usize, words: usize): v128 {
    const both = load<u64>(words);
    return v128.load64_lane(base + usize(both >> 32), v128.load64_zero(base + usize(both)), 1);
  }
}

/**
 * Columns that follow one another and are worked on alike: either short ones with the same number of entries, or a
 * supernode, in which each column has the rows below the diagonal of the one before.
 */
@unmanaged
export class Run {
  /** The entries below the diagonal in the first column. Above SHORT_COLUMN, the run is a supernode. */
  count: i32;
  width: i32;

  @inline
  offset(runs: i32): Run {
    return changetype<Run>(changetype<usize>(this) + runs * offsetof<Run>());
  }
}

/** Where a supernode's updates land in the column that its row j names. Rows are counted within the supernode. */
@unmanaged
export class Target {
  /** Row i lands at `base` plus the i-th word of `offsets`; or, if `offsets` is zero, plus i values. */
  base: usize;
  offsets: usize;

  @inline
  offset(targets: i32): Target {
    return changetype<Target>(changetype<usize>(this) + targets * offsetof<Target>());
  }
}

@unmanaged
export class Factor {
  /** Column by column: the inverse of the pivot, then the column of L times the pivot, by rising position. */
  values: usize;
  valueCount: i32;
  /** The last columns may be held: they take updates but are not eliminated, and end as a Schur complement. */
  held: Column;
  heldCount: i32;
  heldValues: usize;
  /** For each value, the byte offset of its row in a vector. The matrix's own numbering spares solves a permutation. */
  rows: usize;
  /** For each of the matrix's entries, the address of its value. */
  entries: usize;
  entryCount: i32;
  runs: Run;
  runCount: i32;
  /** Short column after short column, for each row i below the diagonal and each j ≤ i, the address of entry (i, j). */
  updates: usize;
  /** Supernode after supernode, one for each of its rows. */
  targets: Target;
  /** Scratch for the widest supernodes. */
  tiles: Floats;
  flopCount: f64;

  /** Where the row of a value is kept. */
  @inline
  rowOf(value: usize): usize {
    return this.rows + ((value - this.values) >> 1);
  }
}
