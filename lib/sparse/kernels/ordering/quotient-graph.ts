// AssemblyScript.
import { allocate } from "../../../wasm/kernels/memory";
import { GOLDEN_RATIO } from "../hashing";
import { ABSORBED, ELEMENT, ITEM, Node, VARIABLE } from "./node";

/** Sizes the table that finds indistinguishable variables. A collision only misses a merge, so it can be small. */
const HASH_BITS = 10;

/**
 * A graph under elimination. An eliminated node stays as an element, which stands for the clique of its variables,
 * so that fill is never written out edge by edge.
 */
@unmanaged
export class QuotientGraph {
  size: i32;
  /** Where the next list goes. */
  private free: usize;
  private limit: usize;
  private nodes: usize;
  private round: i32;
  private scan: i32;
  /** By the hash of its list, the last variable updated: the candidate for a merge. */
  private lastWithHash: usize;

  /** A graph with no edges yet. */
  static create(size: i32): QuotientGraph {
    const graph = changetype<QuotientGraph>(allocate(offsetof<QuotientGraph>()));
    graph.size = size;
    graph.nodes = allocate(size * offsetof<Node>());
    graph.lastWithHash = allocate(ITEM << HASH_BITS);
    for (let k = 0; k < size; k++) {
      const node = graph.node(k);
      node.index = k;
      node.weight = 1;
      node.nextTwin = node;
    }
    return graph;
  }

  @inline
  node(k: i32): Node {
    return changetype<Node>(this.nodes + k * offsetof<Node>());
  }

  /** Returns `free`, with room behind it for a list of all the nodes. */
  @inline
  private openList(): usize {
    const longest = usize(this.size + 1) * ITEM;
    if (this.limit - this.free < longest) {
      this.free = allocate(8 * longest);
      this.limit = this.free + 8 * longest;
    }
    return this.free;
  }

  /** The exact degree of a stale variable, which is then no longer stale. */
  measureDegree(variable: Node): i32 {
    const first = this.openList();
    this.refresh(variable);
    const degree = this.gatherNeighbours(variable);
    this.free = first;
    return degree;
  }

  /** Turns the pivot into the element of its neighbours, which absorbs its own elements. Returns its exact degree. */
  formElement(pivot: Node): i32 {
    const first = this.openList();
    const degree = this.gatherNeighbours(pivot);
    for (let p = pivot.start, end = pivot.end; p < end; p += ITEM) {
      const node = Node.at(p);
      if (node.state === ELEMENT) node.absorbInto(pivot);
    }
    pivot.state = u8(ELEMENT);
    pivot.start = first;
    pivot.end = this.free;
    return degree;
  }

  /**
   * Prunes the list of one of the new element's variables, and merges it with the pivot or a twin if nothing tells them
   * apart. Returns a bound on its degree beyond that element.
   */
  update(variable: Node, pivot: Node): i32 {
    if (variable.stale) this.refresh(variable);
    const round = this.round;
    const scan = ++this.scan;
    let kept = variable.start;
    let beyond = 0;
    let hash: u32 = 0;
    for (let p = kept, end = variable.end; p < end; p += ITEM) {
      const node = Node.at(p);
      if (node.state === ELEMENT && node !== pivot) {
        if (node.reached !== round) this.measureOutside(node, round);
        if (node.outside === 0) {
          node.absorbInto(pivot);
          continue;
        }
        beyond += node.outside;
      } else {
        if (node.weight === 0 || node.reached === round) continue;
        beyond += node.weight;
      }
      kept = node.listAt(kept);
      node.listed = scan;
      hash += node.index;
    }
    if (kept === variable.start) {
      variable.mergeInto(pivot);
      return 0;
    }
    variable.end = pivot.listAt(kept);
    pivot.listed = scan;

    const slot = this.lastWithHash + ((hash * GOLDEN_RATIO) >> (32 - HASH_BITS)) * ITEM;
    const twin = Node.at(slot);
    if (load<usize>(slot) && twin.reached === round && this.areTwins(variable, twin)) variable.mergeInto(twin);
    else variable.listAt(slot);
    return beyond;
  }

  /** Replaces the absorbed nodes in a stale list by those that stand for them now. */
  private refresh(variable: Node): void {
    const scan = ++this.scan;
    let kept = variable.start;
    variable.listed = scan;
    for (let p = kept, end = variable.end; p < end; p += ITEM) {
      let node = Node.at(p);
      while (node.state === ABSORBED) {
        if (node.parent.state === ABSORBED) node.parent = node.parent.parent;
        node = node.parent;
      }
      if (node.listed !== scan) kept = node.listAt(kept);
      node.listed = scan;
    }
    variable.end = kept;
    variable.stale = false;
  }

  /** Lists at `free` the variables next to the pivot, directly or through an element, and returns their weight. */
  @inline
  private gatherNeighbours(pivot: Node): i32 {
    const round = ++this.round;
    let free = this.free;
    let degree = 0;
    pivot.reached = round;
    for (let p = pivot.start, end = pivot.end; p < end; p += ITEM) {
      const node = Node.at(p);
      const isElement = node.state === ELEMENT;
      for (let q = isElement ? node.start : p, last = isElement ? node.end : p + ITEM; q < last; q += ITEM) {
        const variable = Node.at(q);
        if (variable.weight === 0) continue;
        const isNew = i32(variable.reached !== round);
        variable.reached = round;
        variable.listAt(free);
        degree += variable.weight & -isNew;
        free += isNew * ITEM;
      }
    }
    this.free = free;
    return degree;
  }

  /** Also drops the variables that have been absorbed. Arithmetic stands in for branches that no processor could predict. */
  @inline
  private measureOutside(element: Node, round: i32): void {
    let kept = element.start;
    let outside = 0;
    for (let p = kept, end = element.end; p < end; p += ITEM) {
      const variable = Node.at(p);
      const weight = variable.weight;
      variable.listAt(kept);
      kept += usize(weight !== 0) * ITEM;
      outside += weight & -i32(variable.reached !== round);
    }
    element.end = kept;
    element.outside = outside;
    element.reached = round;
  }

  /** Whether another node has the list of the variable that was scanned last. */
  private areTwins(variable: Node, other: Node): bool {
    if (other === variable || other.state !== VARIABLE || other.stale || other.length !== variable.length) return false;
    for (let p = other.start; p < other.end; p += ITEM) if (Node.at(p).listed !== this.scan) return false;
    return true;
  }
}
