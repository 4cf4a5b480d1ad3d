// AssemblyScript.
import { Integers } from "../../../wasm/kernels/arrays";
import { allocate } from "../../../wasm/kernels/memory";

/** One item of a linked list. A list is known by its first link's address, which is zero if it is empty. */
@unmanaged
export class Link {
  next: i32;
  value: i32;

  /** The first of `count` unused links. */
  static reserve(count: i32): Link {
    return changetype<Link>(allocate(count * offsetof<Link>()));
  }

  /** Puts a value at the front of lists[key] in this unused link, and returns the next unused one. */
  @inline
  push(lists: Integers, key: i32, value: i32): Link {
    this.next = lists[key];
    this.value = value;
    lists[key] = changetype<i32>(this);
    return changetype<Link>(changetype<usize>(this) + offsetof<Link>());
  }

  @inline
  static at(address: i32): Link {
    return changetype<Link>(address);
  }
}
