// AssemblyScript. Row k of the factor is what row k of the matrix reaches by climbing the elimination tree (Liu, 1990).
import { Integers } from "../../../wasm/kernels/arrays";
import { allocate } from "../../../wasm/kernels/memory";
import { Column } from "./column";
import { Factor, VALUE, WORD } from "./factor";
import { Link } from "./lists";
import { aimSupernodes, layOut } from "./schedule";

/** Finds where the factor has entries and where each update lands, so that factorising never searches. */
export function analyse(
  size: i32,
  entryCount: i32,
  rows: Integers,
  columns: Integers,
  order: Integers,
  position: Integers,
  heldCount: i32,
): Factor {
  const factor = changetype<Factor>(allocate(offsetof<Factor>()));
  factor.heldCount = heldCount;
  factor.entryCount = entryCount;
  factor.entries = allocate(entryCount * WORD);

  // The rows of the lower triangle, as lists of columns. The k-th link is the k-th entry.
  const tree = changetype<Column>(allocate(size * offsetof<Column>()));
  const lower = Integers.zeros(size);
  const links = Link.reserve(entryCount);
  for (let entry = 0, unused = links; entry < entryCount; entry++) {
    const row = position[rows[entry]];
    const column = position[columns[entry]];
    unused = unused.push(lower, max(row, column), changetype<i32>(tree.offset(min(row, column))));
  }
  growTree(size, tree, lower, order);
  const sequence = layOut(factor, size, tree);
  listRows(factor, size, tree, lower, links);
  aimSupernodes(factor, sequence, tree, position);
  return factor;
}

export function countEntries(factor: Factor): i32 {
  return factor.valueCount;
}

export function countFlops(factor: Factor): f64 {
  return factor.flopCount;
}

/** Finds each column's parent and count. A root is its own parent. */
function growTree(size: i32, tree: Column, lower: Integers, order: Integers): void {
  for (let k = 0; k < size; k++) {
    const row = tree.offset(k);
    row.index = order[k];
    row.lastRow = row;
    row.parent = row;
    for (let link = lower[k]; link; link = Link.at(link).next) {
      for (let column = changetype<Column>(Link.at(link).value); column.lastRow !== row; column = column.parent) {
        if (column.count++ === 0) column.parent = row;
        column.lastRow = row;
      }
    }
  }
}

/** Fills in the factor's rows, entries and updates. Once row i is in, each entry (i, j) is the last of its column. */
function listRows(factor: Factor, size: i32, tree: Column, lower: Integers, links: Link): void {
  const reached = Integers.zeros(size);
  // Each column's `last` again, by the byte offset that names it as a row.
  const lastByRow = allocate(size * VALUE);
  const entries = factor.entries;
  for (let k = 0; k < size; k++) {
    const row = tree.offset(k);
    const offset = row.index * VALUE;
    row.lastRow = row;
    store<usize>(factor.rowOf(row.first), offset);
    store<usize>(lastByRow + offset, row.first);
    let reachedCount = 0;
    for (let link = lower[k]; link; link = Link.at(link).next) {
      const start = changetype<Column>(Link.at(link).value);
      for (let column = start; column.lastRow !== row; column = column.parent) {
        const last = column.last + VALUE;
        column.lastRow = row;
        column.last = last;
        store<usize>(factor.rowOf(last), offset);
        store<usize>(lastByRow + column.index * VALUE, last);
        reached[reachedCount] = changetype<i32>(column);
        reachedCount += i32(column.update !== 0);
      }
      store<usize>(entries + (usize(link - changetype<i32>(links)) >> 1), start.last);
    }
    for (let r = 0; r < reachedCount; r++) {
      const column = changetype<Column>(reached[r]);
      const last = factor.rowOf(column.last);
      let update = column.update;
      let j = factor.rowOf(column.first);
      do {
        j += WORD;
        store<usize>(update, load<usize>(lastByRow + load<usize>(j)));
        update += WORD;
      } while (j < last);
      column.update = update;
    }
  }
}
