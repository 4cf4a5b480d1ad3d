// AssemblyScript. The dense updates that a supernode makes. Rows and columns are counted within the supernode, and a
// column is known by its origin: the address that its row 0 would have.
import { Floats } from "../../../wasm/kernels/arrays";
import { addTimes, both, subtract, times } from "../../../wasm/kernels/pairs";
import { Signs } from "../signs";
import { deduct, Target, VALUE, WORD, WordPair } from "./factor";
import { applyBlock, BLOCK } from "./tiles";

/** How many columns are applied together, so that each target entry is loaded and stored once for all of them. */
const PANEL = 4;
/** A block narrower than this, or with fewer rows below it, does not repay its copy into tiles. */
const LEAST_TILED_WIDTH = 6;
const LEAST_TILED_HEIGHT = 24;

/**
 * Finishes a panel of columns at a time, and takes it out of all later columns at once; or, in a block large enough
 * for tiles, only out of the block's own. False on a bad pivot.
 */
export function eliminateSupernode(
  height: i32,
  width: i32,
  first: usize,
  rows: usize,
  targets: Target,
  diagonal: usize,
  signs: Signs,
  tiles: Floats,
): bool {
  let origin = first;
  for (let blockStart = 0; blockStart < width; blockStart += BLOCK) {
    const block = origin;
    const blockEnd = min(blockStart + BLOCK, width);
    const isTiled = blockEnd - blockStart >= LEAST_TILED_WIDTH && height - blockEnd >= LEAST_TILED_HEIGHT;
    const reach = isTiled ? blockEnd : height;
    for (let k = blockStart; k < blockEnd; k += PANEL) {
      const panel = origin;
      const end = min(k + PANEL, blockEnd);
      for (let j = k; j < end; j++) {
        const pivot = origin + j * VALUE;
        const inverse = 1 / (load<f64>(pivot) + load<f64>(diagonal + load<usize>(rows + j * WORD)));
        if (!signs.accept(inverse)) return false;
        store<f64>(pivot, inverse);
        Panel.apply(1, origin, j, end, height, targets);
        origin += (height - j - 1) * VALUE;
      }
      if (end - k === 1) Panel.apply(1, panel, k, reach, height, targets);
      else if (end - k === 2) Panel.apply(2, panel, k, reach, height, targets);
      else if (end - k === 3) Panel.apply(3, panel, k, reach, height, targets);
      else Panel.apply(4, panel, k, reach, height, targets);
    }
    if (isTiled) applyBlock(changetype<Floats>(block), blockStart, blockEnd, height, targets, tiles);
  }
  return true;
}

class Panel {
  /** Takes `width` finished columns, from k on, out of the columns that the later rows name, up to `endRow`. */
  @inline
  static apply(width: i32, a: usize, k: i32, endRow: i32, height: i32, targets: Target): void {
    const b = a + (height - k - 1) * VALUE;
    const c = b + (height - k - 2) * VALUE;
    const d = c + (height - k - 3) * VALUE;
    const end = height * VALUE;
    for (let j = k + width; j < endRow; j++) {
      const byA = Panel.multiplier(a, k, j);
      const byB = width > 1 ? Panel.multiplier(b, k + 1, j) : byA;
      const byC = width > 2 ? Panel.multiplier(c, k + 2, j) : byA;
      const byD = width > 3 ? Panel.multiplier(d, k + 3, j) : byA;
      const base = targets.offset(j).base;
      const offsets = targets.offset(j).offsets;
      let i = j * VALUE;
      if ((height - j) & 1) {
        // The diagonal, taken alone so that the rest come in pairs.
        const sums = Panel.combine(width, a + i, byA, b + i, byB, c + i, byC, d + i, byD);
        deduct(base + (offsets ? load<usize>(offsets + j * WORD) : i), f64x2.extract_lane(sums, 0));
        i += VALUE;
      }
      if (offsets) {
        for (let offset = offsets + (i >> 1); i < end; i += 2 * VALUE, offset += 2 * WORD) {
          const sums = Panel.combine(width, a + i, byA, b + i, byB, c + i, byC, d + i, byD);
          WordPair.deduct(base, offset, sums);
        }
      } else {
        for (; i < end; i += 2 * VALUE) {
          const sums = Panel.combine(width, a + i, byA, b + i, byB, c + i, byC, d + i, byD);
          v128.store(base + i, subtract(v128.load(base + i), sums));
        }
      }
    }
  }

  /** Entry (j, k) of L, in both lanes. */
  @inline
  static multiplier(origin: usize, k: i32, j: i32): v128 {
    return both(load<f64>(origin + j * VALUE) * load<f64>(origin + k * VALUE));
  }

  @inline
  static combine(width: i32, a: usize, byA: v128, b: usize, byB: v128, c: usize, byC: v128, d: usize, byD: v128): v128 {
    let sums = times(v128.load(a), byA);
    if (width > 1) sums = addTimes(sums, v128.load(b), byB);
    if (width > 2) sums = addTimes(sums, v128.load(c), byC);
    if (width > 3) sums = addTimes(sums, v128.load(d), byD);
    return sums;
  }
}
