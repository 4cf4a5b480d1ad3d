// AssemblyScript. In what sequence the columns are stored and worked on, and where the supernodes' updates land.
import { Integers } from "../../../wasm/kernels/arrays";
import { allocate, outOfMemory } from "../../../wasm/kernels/memory";
import { LAST_STAGE, sortByStage, stageFor } from "../stages";
import { Column } from "./column";
import { Factor, MOST_VALUES, Run, SHORT_COLUMN, Target, VALUE, WORD } from "./factor";
import { allocateTiles } from "./tiles";

/** Allocates the factor, divides it into runs and gives each column its place. Returns the columns as stored. */
export function layOut(factor: Factor, size: i32, tree: Column): Integers {
  const eliminatedCount = size - factor.heldCount;
  const sequence = sequenceOf(size, eliminatedCount, tree);
  let valueCount: i64 = 0;
  let updateCount: i64 = 0;
  let flopCount: i64 = 0;
  let tallest = 0;
  for (let k = 0; k < size; k++) {
    const height = i64(tree.offset(k).count + 1);
    tallest = max(tallest, i32(height));
    valueCount += height;
    flopCount += height * height;
    if (height <= SHORT_COLUMN + 1) updateCount += (height * (height - 1)) >> 1;
  }
  if (valueCount > MOST_VALUES || updateCount > i32.MAX_VALUE / WORD) outOfMemory();
  factor.valueCount = i32(valueCount);
  factor.flopCount = f64(flopCount);
  factor.runs = changetype<Run>(allocate(size * offsetof<Run>()));
  factor.values = allocate(usize(valueCount) * VALUE);
  factor.rows = allocate(usize(valueCount) * WORD);
  factor.updates = allocate(usize(updateCount) * WORD);
  factor.tiles = allocateTiles(tallest);

  let value = factor.values;
  let update = factor.updates;
  for (let k = 0; k < eliminatedCount; ) {
    const run = factor.runs.offset(factor.runCount++);
    const first = k;
    let column = changetype<Column>(sequence[k]);
    const count = column.count;
    while (true) {
      column.first = value;
      column.last = value;
      value += (column.count + 1) * VALUE;
      if (count <= SHORT_COLUMN) {
        column.update = update;
        update += ((count * (count + 1)) >> 1) * WORD;
      }
      if (++k === eliminatedCount) break;
      const next = changetype<Column>(sequence[k]);
      if (count <= SHORT_COLUMN ? next.count !== count : !continuesSupernode(column, next)) break;
      column = next;
    }
    run.count = count;
    run.width = k - first;
  }
  factor.held = tree.offset(eliminatedCount);
  factor.heldValues = value;
  for (let k = 0; k < factor.heldCount; k++) {
    const column = factor.held.offset(k);
    column.first = value;
    column.last = value;
    value += (column.count + 1) * VALUE;
  }
  return sequence;
}

function continuesSupernode(column: Column, next: Column): bool {
  return column.parent === next && next.count === column.count - 1;
}

/** The columns' addresses, by stage. Long columns, their ancestors and held ones stay in pivot order, in the last. */
function sequenceOf(size: i32, eliminatedCount: i32, tree: Column): Integers {
  const stages = Integers.zeros(size);
  for (let k = 0; k < size; k++) {
    const column = tree.offset(k);
    stages[k] =
      column.count > SHORT_COLUMN || k >= eliminatedCount ? LAST_STAGE : stageFor(column.count, column.earliest);
    column.parent.earliest = max(column.parent.earliest, stages[k] + 1);
  }
  const sequence = sortByStage(size, stages);
  for (let k = 0; k < size; k++) sequence[k] = changetype<i32>(tree.offset(sequence[k]));
  return sequence;
}

/** Offsets count from the end of the target column, which lets all the columns of a supernode share one list. */
export function aimSupernodes(factor: Factor, sequence: Integers, tree: Column, position: Integers): void {
  let targetCount = 0;
  for (let r = 0; r < factor.runCount; r++) {
    const count = factor.runs.offset(r).count;
    if (count > SHORT_COLUMN) targetCount += count + 1;
  }
  let target = changetype<Target>(allocate(targetCount * offsetof<Target>()));
  factor.targets = target;
  for (let r = 0, k = 0; r < factor.runCount; k += factor.runs.offset(r++).width) {
    const height = factor.runs.offset(r).count + 1;
    if (height <= SHORT_COLUMN + 1) continue;
    let previous = changetype<Column>(sequence[k]);
    const rows = changetype<Integers>(factor.rowOf(previous.first));
    let offsets: usize = 0;
    for (let j = 0; j < height; j++, target = target.offset(1)) {
      const column = tree.offset(position[rows[j] >>> 3]);
      if (column.count + 1 === height - j) {
        target.base = column.first - j * VALUE;
      } else {
        if (!continuesSupernode(previous, column)) offsets = listOffsets(factor, column, rows, j, height, position);
        target.base = column.last;
        target.offsets = offsets;
      }
      previous = column;
    }
  }
}

/** Finds rows `first` to `end` in a column. Each is most often the next one there, and otherwise found by bisection. */
function listOffsets(factor: Factor, column: Column, rows: Integers, first: i32, end: i32, position: Integers): usize {
  const offsets = allocate((end - first) * WORD) - first * WORD;
  const columnRows = changetype<Integers>(factor.rowOf(column.first));
  for (let i = first, low = 0; i < end; i++, low++) {
    for (let high = column.count; columnRows[low] !== rows[i]; ) {
      const middle = (++low + high) >> 1;
      if (position[columnRows[middle] >>> 3] <= position[rows[i] >>> 3]) low = middle;
      else high = middle - 1;
    }
    store<usize>(offsets + i * WORD, (low - column.count) * VALUE);
  }
  return offsets;
}
