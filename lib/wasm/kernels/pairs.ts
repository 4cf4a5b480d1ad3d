// AssemblyScript. Arithmetic on two doubles at a time.
// Hot loops over pairs are written as do-while: V8 hoists constants only out of a body that is sure to run.

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function add(left: v128, right: v128): v128 {
  return f64x2.add(left, right);
}

export function subtract(left: v128, right: v128): v128 {
  return f64x2.sub(left, right);
}

export function times(left: v128, right: v128): v128 {
  return f64x2.mul(left, right);
}

export function divide(left: v128, right: v128): v128 {
  return f64x2.div(left, right);
}

/** left + factor × right. */
export function addTimes(left: v128, factor: v128, right: v128): v128 {
  return f64x2.add(left, f64x2.mul(factor, right));
}

/** A NaN on the right is passed over. */
export function larger(left: v128, right: v128): v128 {
  return f64x2.pmax(left, right);
}

export function smaller(left: v128, right: v128): v128 {
  return f64x2.pmin(left, right);
}

export function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function largerLane(pair: v128): f64 {
  return max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));
}
