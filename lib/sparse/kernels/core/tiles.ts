// AssemblyScript. A wide block's update as a matrix product, in tiles of 4 × 4 that are summed in registers, so that
// each target entry is touched once for the whole block. Rows and columns are counted as in supernode.ts.
import { Floats } from "../../../wasm/kernels/arrays";
import { addTimes, both, subtract } from "../../../wasm/kernels/pairs";
import { deduct, Target, VALUE, WORD, WordPair } from "./factor";

const TILE = 4;
/** The most columns in a block: enough to repay loading and storing the targets, and few enough to stay in the cache. */
export const BLOCK = 32;

/** Room for `applyBlock` in a supernode of this height. */
export function allocateTiles(height: i32): Floats {
  return Floats.zeros((height + TILE) * (2 * BLOCK + TILE));
}

/** Takes the finished columns from `first` to `end` out of the columns that the later rows name. */
export function applyBlock(origin: Floats, first: i32, end: i32, height: i32, targets: Target, room: Floats): void {
  const width = end - first;
  const rowCount = (height - end + TILE - 1) & -TILE;
  const entries = room;
  const multipliers = entries.from(rowCount * width);
  const strip = multipliers.from(rowCount * width);

  // Tile after tile, and in each column after column. Rows past the last hold other values, whose sums are not used.
  for (let k = 0; k < width; origin = origin.from(height - first - ++k)) {
    const inverse = both(origin[first + k]);
    for (let i = 0, at = k * TILE; i < rowCount; i += TILE, at += TILE * width) {
      for (let half = 0; half < TILE; half += 2) {
        const pair = origin.pair(end + i + half);
        entries.setPair(at + half, pair);
        multipliers.setPair(at + half, f64x2.mul(pair, inverse));
      }
    }
  }

  for (let j = 0; j < rowCount; j += TILE) {
    for (let i = j; i < rowCount; i += TILE) {
      multiplyTile(width, entries.from(i * width), multipliers.from(j * width), strip.from(i), rowCount);
    }
    for (let column = end + j, c = 0; c < TILE && column < height; column++, c++) {
      deductColumn(targets.offset(column), strip.from(c * rowCount - end), column, height);
    }
  }
}

/** Writes the tile's columns `stride` apart. */
function multiplyTile(width: i32, entries: Floats, multipliers: Floats, sums: Floats, stride: i32): void {
  let topA = both(0);
  let topB = both(0);
  let topC = both(0);
  let topD = both(0);
  let lowA = both(0);
  let lowB = both(0);
  let lowC = both(0);
  let lowD = both(0);
  let by = multipliers.address(0);
  const end = multipliers.address(TILE * width);
  do {
    const top = entries.pair(0);
    const low = entries.pair(2);
    const byA = v128.load64_splat(by, 0 * VALUE);
    topA = addTimes(topA, top, byA);
    lowA = addTimes(lowA, low, byA);
    const byB = v128.load64_splat(by, 1 * VALUE);
    topB = addTimes(topB, top, byB);
    lowB = addTimes(lowB, low, byB);
    const byC = v128.load64_splat(by, 2 * VALUE);
    topC = addTimes(topC, top, byC);
    lowC = addTimes(lowC, low, byC);
    const byD = v128.load64_splat(by, 3 * VALUE);
    topD = addTimes(topD, top, byD);
    lowD = addTimes(lowD, low, byD);
    entries = entries.from(TILE);
    by += TILE * VALUE;
  } while (by < end);
  storeColumn(sums, topA, lowA);
  storeColumn(sums.from(stride), topB, lowB);
  storeColumn(sums.from(2 * stride), topC, lowC);
  storeColumn(sums.from(3 * stride), topD, lowD);
}

function storeColumn(sums: Floats, top: v128, low: v128): void {
  sums.setPair(0, top);
  sums.setPair(2, low);
}

/** Takes the sums for the rows from `first` on out of a target column. */
function deductColumn(target: Target, sums: Floats, first: i32, height: i32): void {
  const base = target.base;
  const offsets = target.offsets;
  let i = first;
  if ((height - i) & 1) {
    deduct(base + (offsets ? load<usize>(offsets + i * WORD) : i * VALUE), sums[i]);
    i++;
  }
  if (offsets) for (; i < height; i += 2) WordPair.deduct(base, offsets + i * WORD, sums.pair(i));
  else for (; i < height; i += 2) v128.store(base + i * VALUE, subtract(v128.load(base + i * VALUE), sums.pair(i)));
}
