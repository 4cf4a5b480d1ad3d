// AssemblyScript. How the leading series' part of a striped matrix's factor lies in memory.
import { Floats, Integers } from "../../../wasm/kernels/arrays";
import { allocate, allocateElements } from "../../../wasm/kernels/memory";

/** A stripe of the factor, or of the core. */
@unmanaged
export class Block {
  row: i32;
  column: i32;
  length: i32;
  values: Floats;
  /** The next in its pivot's column, or in the core. */
  next: Block;
  nextWithHash: Block;

  /** False past the end of a list. */
  @inline
  get exists(): bool {
    return changetype<usize>(this) !== 0;
  }
}

/** One leading series, and its column of stripes. */
@unmanaged
export class Pivot {
  start: i32;
  length: i32;
  /** Stripes below the diagonal. */
  count: i32;
  /** The inverses of the pivots, then each stripe of L. */
  values: Floats;
  diagonal: Block;
  below: Block;
  /** For each stripe i below the diagonal and each j ≤ i, the address of stripe (i, j). */
  updates: Integers;

  static reserve(count: i32): Pivot {
    return changetype<Pivot>(allocateElements(count, u32(offsetof<Pivot>())));
  }

  get updateCount(): i32 {
    return (this.count * (this.count + 1)) >> 1;
  }

  copy(other: Pivot): void {
    this.start = other.start;
    this.length = other.length;
    this.count = other.count;
    this.diagonal = other.diagonal;
    this.below = other.below;
    this.updates = other.updates;
  }

  @inline
  offset(pivots: i32): Pivot {
    return changetype<Pivot>(changetype<usize>(this) + pivots * offsetof<Pivot>());
  }
}

@unmanaged
export class SeriesFactor {
  size: i32;
  /** For each index, its place in the core, or −1 − k if it is in series k. The parts of a matrix share this list. */
  places: Integers;
  pivots: Pivot;
  pivotCount: i32;
  values: Floats;
  valueCount: i32;
  /** Pivot after pivot, the first row of each stripe below the diagonal. */
  rows: Integers;
  rowCount: i32;
  /** For each of the matrix's stripes, the address that its values go to. */
  destinations: Integers;
  stripeCount: i32;

  coreIndices: Integers;
  coreSize: i32;
  coreBlocks: Block;
  coreValues: Floats;
  coreValueCount: i32;

  /** The number of an index's series; for the core, one past the last. */
  @inline
  turnOf(index: i32): i32 {
    const place = this.places[index];
    return place < 0 ? -1 - place : this.pivotCount;
  }
}

/** @param indexCount How many of the matrix's indices are this part's. */
export function createSeriesFactor(size: i32, places: Integers, indexCount: i32, pivotCount: i32): SeriesFactor {
  const factor = changetype<SeriesFactor>(allocate(offsetof<SeriesFactor>()));
  factor.size = size;
  factor.places = places;
  factor.coreIndices = Integers.zeros(indexCount);
  factor.pivots = Pivot.reserve(pivotCount);
  factor.pivotCount = pivotCount;
  return factor;
}

function isInside(factor: SeriesFactor, start: i32, length: i32): bool {
  return start >= 0 && length > 0 && length <= factor.size - start;
}

/** Gives the series their indices. Returns the first series that does not fit, or -1. */
export function placeSeries(factor: SeriesFactor, starts: Integers, lengths: Integers): i32 {
  const places = factor.places;
  for (let turn = 0; turn < factor.pivotCount; turn++) {
    const pivot = factor.pivots.offset(turn);
    pivot.start = starts[turn];
    pivot.length = lengths[turn];
    if (!isInside(factor, pivot.start, pivot.length)) return turn;
    for (let index = pivot.start, end = index + pivot.length; index < end; index++) {
      if (places[index] < 0) return turn;
      places[index] = -1 - turn;
    }
  }
  return -1;
}

/** Adds to the core the indices of a range that no series has. Returns the core's size. */
export function placeCore(factor: SeriesFactor, first: i32, end: i32): i32 {
  const places = factor.places;
  for (let index = first; index < end; index++) {
    if (places[index] < 0) continue;
    factor.coreIndices[factor.coreSize] = index;
    places[index] = factor.coreSize++;
  }
  return factor.coreSize;
}

/** The first stripe with an end that is neither one whole series nor all in the core, or -1. */
export function firstMisalignedStripe(
  factor: SeriesFactor,
  stripeCount: i32,
  rows: Integers,
  columns: Integers,
  lengths: Integers,
): i32 {
  for (let k = 0; k < stripeCount; k++) {
    if (!fits(factor, rows[k], lengths[k]) || !fits(factor, columns[k], lengths[k])) return k;
  }
  return -1;
}

function fits(factor: SeriesFactor, start: i32, length: i32): bool {
  if (!isInside(factor, start, length)) return false;
  const place = factor.places[start];
  if (place >= 0) return factor.places[start + length - 1] === place + length - 1;
  const pivot = factor.pivots.offset(-1 - place);
  return pivot.start === start && pivot.length === length;
}
