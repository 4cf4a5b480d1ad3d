// AssemblyScript. Bare addresses that index like arrays: they know no length and check no bounds.
import { allocateElements } from "./memory";

@unmanaged
export class Integers {
  [key: number]: i32;

  static zeros(count: i32): Integers {
    return changetype<Integers>(allocateElements(count, 4));
  }

  @inline
  @operator("[]")
  read(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + (usize(index) << 2));
  }

  @inline
  @operator("[]=")
  write(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + (usize(index) << 2), value);
  }
}

@unmanaged
export class Floats {
  [key: number]: f64;

  static zeros(count: i32): Floats {
    return changetype<Floats>(allocateElements(count, 8));
  }

  @inline
  @operator("[]")
  read(index: i32): f64 {
    return load<f64>(this.address(index));
  }

  @inline
  @operator("[]=")
  write(index: i32, value: f64): void {
    store<f64>(this.address(index), value);
  }

  @inline
  address(index: i32): usize {
    return changetype<usize>(this) + (usize(index) << 3);
  }

  /** The elements from `index` on. */
  @inline
  from(index: i32): Floats {
    return changetype<Floats>(this.address(index));
  }

  /** Elements `index` and `index + 1`. */
  @inline
  pair(index: i32): v128 {
    return v128.load(this.address(index));
  }

  @inline
  setPair(index: i32, pair: v128): void {
    v128.store(this.address(index), pair);
  }

  /** A pair of a vector of this size, with zero for what lies past its end. */
  @inline
  pairOf(size: i32, index: i32): v128 {
    if (index + 1 < size) return this.pair(index);
    return index < size ? v128.load64_zero(this.address(index)) : f64x2.splat(0);
  }

  @inline
  setPairOf(size: i32, index: i32, pair: v128): void {
    if (index < size) this.setLanes(index, pair, index + 1 < size);
  }

  /** Sets element `index`, and also `index + 1` if `isWhole`. For the last pair of a series of odd length. */
  @inline
  setLanes(index: i32, pair: v128, isWhole: bool): void {
    if (isWhole) v128.store(this.address(index), pair);
    else v128.store64_lane(this.address(index), pair, 0);
  }
}
