// AssemblyScript. Symbolic elimination with a stripe in place of each entry, so its cost does not grow with their length.
import { Floats, Integers } from "../../../wasm/kernels/arrays";
import { allocate, allocateElements } from "../../../wasm/kernels/memory";
import { GOLDEN_RATIO } from "../hashing";
import { sortByStage, stageFor } from "../stages";
import { Block, Pivot, SeriesFactor } from "./factor";

/** Finds the stripes of the factor and of the core, and returns how many entries the core has. */
export function analyseSeries(
  factor: SeriesFactor,
  stripeCount: i32,
  rows: Integers,
  columns: Integers,
  lengths: Integers,
): i32 {
  const blocks = BlockTable.create(factor, stripeCount + factor.pivotCount);
  for (let turn = 0; turn < factor.pivotCount; turn++) {
    const pivot = factor.pivots.offset(turn);
    pivot.diagonal = blocks.at(pivot.start, pivot.start, pivot.length);
  }
  factor.stripeCount = stripeCount;
  factor.destinations = Integers.zeros(stripeCount);
  for (let k = 0; k < stripeCount; k++)
    factor.destinations[k] = changetype<i32>(blocks.at(rows[k], columns[k], lengths[k]));

  const stages = Integers.zeros(factor.pivotCount + 1);
  for (let turn = 0; turn < factor.pivotCount; turn++) {
    const pivot = factor.pivots.offset(turn);
    const updates = Integers.zeros(pivot.updateCount);
    stages[turn] = stageFor(pivot.count, stages[turn]);
    for (let i = pivot.below, update = 0; i.exists; i = i.next) {
      const later = factor.turnOf(i.row);
      stages[later] = max(stages[later], stages[turn] + 1);
      for (let j = pivot.below; j !== i.next; j = j.next) {
        updates[update++] = changetype<i32>(blocks.at(i.row, j.row, pivot.length));
      }
    }
    pivot.updates = updates;
    factor.rowCount += pivot.count;
    factor.valueCount += (pivot.count + 1) * pivot.length;
  }

  const sequence = sortByStage(factor.pivotCount, stages);
  const sorted = Pivot.reserve(factor.pivotCount);
  for (let k = 0; k < factor.pivotCount; k++) sorted.offset(k).copy(factor.pivots.offset(sequence[k]));
  factor.pivots = sorted;
  return factor.coreValueCount;
}

/** Gives every stripe its values, and writes the core's pattern. */
export function layOutSeries(factor: SeriesFactor, coreValues: Floats, rows: Integers, columns: Integers): void {
  factor.values = Floats.zeros(factor.valueCount);
  factor.rows = Integers.zeros(factor.rowCount);
  let values = factor.values;
  for (let turn = 0, listed = 0; turn < factor.pivotCount; turn++) {
    const pivot = factor.pivots.offset(turn);
    pivot.values = values;
    pivot.diagonal.values = values;
    values = values.from(pivot.length);
    for (let block = pivot.below; block.exists; block = block.next, values = values.from(pivot.length)) {
      block.values = values;
      factor.rows[listed++] = block.row;
    }
  }

  factor.coreValues = coreValues;
  let entry = 0;
  for (let block = factor.coreBlocks; block.exists; block = block.next) {
    block.values = coreValues.from(entry);
    const row = factor.places[block.row];
    const column = factor.places[block.column];
    for (let j = 0, length = block.length; j < length; j++, entry++) {
      rows[entry] = row + j;
      columns[entry] = column + j;
    }
  }
  pointAtValues(factor.stripeCount, factor.destinations);
  for (let turn = 0; turn < factor.pivotCount; turn++) {
    const pivot = factor.pivots.offset(turn);
    pointAtValues(pivot.updateCount, pivot.updates);
  }
}

function pointAtValues(count: i32, blocks: Integers): void {
  for (let k = 0; k < count; k++) blocks[k] = changetype<i32>(changetype<Block>(blocks[k]).values);
}

/** The blocks by their place, in a hash table. */
@unmanaged
class BlockTable {
  private factor: SeriesFactor;
  private buckets: Integers;
  private shift: i32;

  static create(factor: SeriesFactor, expectedCount: i32): BlockTable {
    const table = changetype<BlockTable>(allocate(offsetof<BlockTable>()));
    table.factor = factor;
    table.shift = clz(2 * expectedCount + 1);
    table.buckets = changetype<Integers>(allocateElements(1 << (32 - table.shift), 4));
    return table;
  }

  /** The block that starts at this entry or at its mirror, made if there is none. */
  at(first: i32, second: i32, length: i32): Block {
    const bucket = i32(
      ((u32(min(first, second)) * GOLDEN_RATIO + u32(max(first, second))) * GOLDEN_RATIO) >> this.shift,
    );
    const head = changetype<Block>(this.buckets[bucket]);
    for (let block = head; block.exists; block = block.nextWithHash) {
      const isHere = block.row === first ? block.column === second : block.row === second && block.column === first;
      if (isHere && block.length === length) return block;
    }
    const block = this.add(first, second, length);
    block.nextWithHash = head;
    this.buckets[bucket] = changetype<i32>(block);
    return block;
  }

  /** A block belongs to the column of whichever end is eliminated first. */
  private add(first: i32, second: i32, length: i32): Block {
    const factor = this.factor;
    const block = changetype<Block>(allocate(offsetof<Block>()));
    const isFirstEarlier = factor.turnOf(first) < factor.turnOf(second);
    block.column = isFirstEarlier ? first : second;
    block.row = isFirstEarlier ? second : first;
    block.length = length;
    const turn = factor.turnOf(block.column);
    if (turn === factor.pivotCount) {
      block.next = factor.coreBlocks;
      factor.coreBlocks = block;
      factor.coreValueCount += length;
    } else if (first !== second) {
      const pivot = factor.pivots.offset(turn);
      block.next = pivot.below;
      pivot.below = block;
      pivot.count++;
    }
    return block;
  }
}
