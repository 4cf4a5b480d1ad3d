// AssemblyScript.
import { allocate } from "../../../wasm/kernels/memory";
import { ITEM, Node } from "./node";

/** Nodes in buckets by a whole-number score, and separators behind all others. Among equals, the last one in is the first one out. */
@unmanaged
export class BucketQueue {
  private buckets: usize;
  private size: i32;
  private lowest: usize;
  /** Ends every bucket, so that linking and unlinking need no branch. */
  private sentinel: usize;

  /** Scores are below `size`. */
  static create(size: i32): BucketQueue {
    const queue = changetype<BucketQueue>(allocate(offsetof<BucketQueue>()));
    queue.sentinel = allocate(offsetof<Node>());
    queue.buckets = allocate(2 * size * ITEM);
    queue.size = size;
    queue.lowest = queue.buckets;
    for (let score = 0; score < 2 * size; score++) store<usize>(queue.buckets + score * ITEM, queue.sentinel);
    return queue;
  }

  @inline
  insert(node: Node, score: i32): void {
    const bucket = this.buckets + (node.isSeparator ? this.size + score : score) * ITEM;
    const first = Node.at(bucket);
    node.next = changetype<usize>(first);
    node.pointer = bucket;
    first.pointer = changetype<usize>(node) + offsetof<Node>("next");
    node.listAt(bucket);
    this.lowest = min(this.lowest, bucket);
  }

  @inline
  remove(node: Node): void {
    const next = changetype<Node>(node.next);
    next.pointer = node.pointer;
    next.listAt(node.pointer);
  }

  /** Takes out a node of least score. The queue must not be empty. */
  @inline
  pop(): Node {
    let bucket = this.lowest;
    while (load<usize>(bucket) === this.sentinel) bucket += ITEM;
    this.lowest = bucket;
    const node = Node.at(bucket);
    this.remove(node);
    return node;
  }
}
