// AssemblyScript.

/** A node starts as a variable, becomes an element when eliminated, and is absorbed once another stands for it. */
export const VARIABLE = 0;
export const ELEMENT = 1;
export const ABSORBED = 2;

/** The bytes of one item in a list of nodes. */
export const ITEM: u32 = 4;

@unmanaged
export class Node {
  /** A variable lists its variables and elements, and never needs more room. An element lists its variables. */
  start: usize;
  end: usize;
  state: u8;
  /** Set for a variable whose list has missed an update. */
  stale: bool;
  /** Set for a variable that is to wait until all the others are eliminated. */
  isSeparator: bool;
  /** How many indistinguishable nodes a variable stands for; zero for all but variables. */
  weight: i32;
  /** The graph's `round`, for the pivot's variables and for the elements whose `outside` is known. */
  reached: i32;
  /** The graph's `scan`, for the nodes in the list that was scanned last. */
  listed: i32;
  /** The weight of an element's variables that are not the pivot's. */
  outside: i32;
  degree: i32;
  /** The element that absorbed this node, or the variable that it merged into. */
  parent: Node;
  /** The nodes that a variable stands for, as a ring. */
  nextTwin: Node;
  /** The next node in the queue's bucket, and the address of whatever points to this one there. */
  next: usize;
  pointer: usize;
  /** Its index in the original matrix. */
  index: i32;

  @inline
  get length(): i32 {
    return i32((this.end - this.start) / ITEM);
  }

  @inline
  static at(item: usize): Node {
    return changetype<Node>(load<usize>(item));
  }

  /** Writes this node as an item, and returns the address of the next. */
  @inline
  listAt(item: usize): usize {
    store<usize>(item, changetype<usize>(this));
    return item + ITEM;
  }

  @inline
  absorbInto(parent: Node): void {
    this.state = u8(ABSORBED);
    this.parent = parent;
  }

  @inline
  mergeInto(twin: Node): void {
    twin.weight += this.weight;
    this.weight = 0;
    const next = twin.nextTwin;
    twin.nextTwin = this.nextTwin;
    this.nextTwin = next;
    this.absorbInto(twin);
  }
}
