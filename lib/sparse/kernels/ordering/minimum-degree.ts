// AssemblyScript.
import { Integers } from "../../../wasm/kernels/arrays";
import { outOfMemory } from "../../../wasm/kernels/memory";
import { MOST_VALUES } from "../core/factor";
import { BucketQueue } from "./bucket-queue";
import { ITEM, Node } from "./node";
import { QuotientGraph } from "./quotient-graph";

/** A variable with a list this long, and a degree this many times the pivot's, is a hub: its update can wait. */
const HUB_LENGTH = 16;
const HUB_DEGREE_RATIO = 2;

/**
 * Writes a graph's nodes into `order` by approximate minimum degree (Amestoy, Davis and Duff, 1996).
 * Nodes that became indistinguishable (twins) come out together, and so form the factor's supernodes.
 *
 * It departs from the paper twice. Pivots are ranked by the fill that their degree implies. And a hub, whose long list
 * would be scanned once for each neighbour, keeps a stale list and an optimistic degree until it could be the pivot.
 */
export function minimumDegree(graph: QuotientGraph, order: Integers): void {
  const size = graph.size;
  const queue = BucketQueue.create(size);
  for (let k = 0; k < size; k++) {
    const node = graph.node(k);
    node.degree = node.length;
    queue.insert(node, node.degree);
  }
  let valueCount: i64 = 0;
  for (let count = 0; count < size; ) {
    const pivot = queue.pop();
    if (pivot.stale) {
      pivot.degree = graph.measureDegree(pivot);
      queue.insert(pivot, pivot.degree);
      continue;
    }
    let height = eliminate(graph, queue, pivot, size - count);
    let twin = pivot;
    do {
      order[count++] = twin.index;
      valueCount += height--;
      twin = twin.nextTwin;
    } while (twin !== pivot);
    // Refuse a factor that is too large now, in a fraction of the time that laying it out would take.
    if (valueCount > MOST_VALUES) outOfMemory();
  }
}

/** Eliminates one of the `remaining` nodes with its twins, and ranks its neighbours anew. Returns its column's height. */
function eliminate(graph: QuotientGraph, queue: BucketQueue, pivot: Node, remaining: i32): i32 {
  const front = pivot.weight + graph.formElement(pivot);
  const end = pivot.end;
  for (let p = pivot.start; p < end; p += ITEM) {
    const variable = Node.at(p);
    queue.remove(variable);
    if (variable.length > HUB_LENGTH && variable.degree > HUB_DEGREE_RATIO * front) {
      variable.stale = true;
    } else {
      const bound = variable.stale ? remaining : variable.degree;
      variable.degree = min(graph.update(variable, pivot), bound);
    }
  }

  // Only now are the weights final, since an update may merge its variable into another.
  const eliminated = pivot.weight;
  pivot.weight = 0;
  for (let p = pivot.start; p < end; p += ITEM) {
    const variable = Node.at(p);
    const weight = variable.weight;
    if (weight === 0) continue;
    const joined = front - eliminated - weight;
    const estimate = variable.degree + (variable.stale ? -eliminated : joined);
    variable.degree = min(estimate, remaining - eliminated - weight);
    queue.insert(variable, fillScore(variable.degree, joined, weight));
  }
  return front;
}

/**
 * Estimates the fill from eliminating a variable when `joined` of its neighbours already form a clique, with a discount
 * for each twin that goes with it (Rothberg and Eisenstat, 1998). The outer root puts it on the scale of a degree.
 */
function fillScore(degree: i32, joined: i32, weight: i32): i32 {
  return i32(sqrt<f32>((f32(degree - joined) * f32(degree + joined)) / sqrt<f32>(f32(weight))));
}
