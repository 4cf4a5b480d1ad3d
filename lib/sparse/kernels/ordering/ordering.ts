// AssemblyScript. The pivot order: order[k] is the index eliminated k-th, and `position` is its inverse.
import { Integers } from "../../../wasm/kernels/arrays";
import { allocateElements, freeSince, mark } from "../../../wasm/kernels/memory";
import { minimumDegree } from "./minimum-degree";
import { ITEM, Node } from "./node";
import { QuotientGraph } from "./quotient-graph";

/** The first entry that lies outside the matrix, or -1. */
export function firstEntryOutside(size: u32, entryCount: i32, rows: Integers, columns: Integers): i32 {
  for (let entry = 0; entry < entryCount; entry++) {
    if (u32(rows[entry]) >= size || u32(columns[entry]) >= size) return entry;
  }
  return -1;
}

/** Gives the pivots their positions. Returns the first that is repeated or outside, or -1. */
export function placePivots(size: u32, order: Integers, position: Integers): i32 {
  memory.fill(changetype<usize>(position), 0xff, size << 2);
  for (let k = 0; k < i32(size); k++) {
    const index = order[k];
    if (u32(index) >= size || position[index] >= 0) return k;
    position[index] = k;
  }
  return -1;
}

export function orderPivots(
  size: i32,
  entryCount: i32,
  rows: Integers,
  columns: Integers,
  separatorCount: i32,
  separators: Integers,
  order: Integers,
): void {
  const scratch = mark();
  const graph = graphOf(size, entryCount, rows, columns);
  for (let k = 0; k < separatorCount; k++) graph.node(separators[k]).isSeparator = true;
  minimumDegree(graph, order);
  freeSince(scratch);
}

/** An edge for each entry off the diagonal, however often it is repeated. */
function graphOf(size: i32, entryCount: i32, rows: Integers, columns: Integers): QuotientGraph {
  const graph = QuotientGraph.create(size);
  for (let entry = 0; entry < entryCount; entry++) {
    graph.node(rows[entry]).degree++;
    graph.node(columns[entry]).degree++;
  }
  let free = allocateElements(entryCount, 2 * ITEM);
  for (let k = 0; k < size; k++) {
    const node = graph.node(k);
    node.start = free;
    node.end = free;
    free += node.degree * ITEM;
  }
  for (let entry = 0; entry < entryCount; entry++) {
    const row = graph.node(rows[entry]);
    const column = graph.node(columns[entry]);
    row.end = column.listAt(row.end);
    column.end = row.listAt(column.end);
  }
  for (let k = 0; k < size; k++) dropRepeats(graph.node(k));
  return graph;
}

/** Removes repeated neighbours. It marks `listed` with negative numbers, so as not to clash with later scans. */
function dropRepeats(node: Node): void {
  const seen = -1 - node.index;
  let kept = node.start;
  node.listed = seen;
  for (let p = kept, end = node.end; p < end; p += ITEM) {
    const neighbour = Node.at(p);
    neighbour.listAt(kept);
    kept += usize(neighbour.listed !== seen) * ITEM;
    neighbour.listed = seen;
  }
  node.end = kept;
}
