// AssemblyScript. Horner's rule, at two points at a time.
import { Floats } from "../../wasm/kernels/arrays";
import { allocate } from "../../wasm/kernels/memory";
import { addTimes, both } from "../../wasm/kernels/pairs";

/** A polynomial. Nearly all real ones are quartics, whose coefficients are kept ready for each derivative. */
@unmanaged
export class Curve {
  private value0: v128;
  private value1: v128;
  private value2: v128;
  private value3: v128;
  private value4: v128;
  private slope1: v128;
  private slope2: v128;
  private slope3: v128;
  private curvature0: v128;
  private curvature1: v128;
  private curvature2: v128;
  private coefficients: Floats;
  private length: i32;

  /** The constant term comes first. */
  set(coefficients: Floats, length: i32): void {
    this.length = length;
    this.coefficients = coefficients;
    this.value0 = both(this.coefficient(0));
    this.value1 = both(this.coefficient(1));
    this.value2 = both(this.coefficient(2));
    this.value3 = both(this.coefficient(3));
    this.value4 = both(this.coefficient(4));
    this.slope1 = both(2 * this.coefficient(2));
    this.slope2 = both(3 * this.coefficient(3));
    this.slope3 = both(4 * this.coefficient(4));
    this.curvature0 = both(2 * this.coefficient(2));
    this.curvature1 = both(6 * this.coefficient(3));
    this.curvature2 = both(12 * this.coefficient(4));
  }

  get isQuartic(): bool {
    return this.length <= 5;
  }

  @inline
  value(isQuartic: bool, x: v128): v128 {
    if (!isQuartic) return this.derivative(0, x);
    const cubic = addTimes(this.value2, addTimes(this.value3, this.value4, x), x);
    return addTimes(this.value0, addTimes(this.value1, cubic, x), x);
  }

  @inline
  slope(isQuartic: bool, x: v128): v128 {
    if (!isQuartic) return this.derivative(1, x);
    return addTimes(this.value1, addTimes(this.slope1, addTimes(this.slope2, this.slope3, x), x), x);
  }

  @inline
  curvature(isQuartic: bool, x: v128): v128 {
    if (!isQuartic) return this.derivative(2, x);
    return addTimes(this.curvature0, addTimes(this.curvature1, this.curvature2, x), x);
  }

  private derivative(order: i32, x: v128): v128 {
    let sum = both(0);
    for (let power = this.length - 1; power >= order; power--) {
      const multiple = order === 0 ? 1 : order === 1 ? power : power * (power - 1);
      sum = addTimes(both(multiple * this.coefficients[power]), sum, x);
    }
    return sum;
  }

  private coefficient(power: i32): f64 {
    return power < this.length ? this.coefficients[power] : 0;
  }
}

/** Its coefficients lie in `constants`, from `first` on. */
export function createCurve(constants: Floats, first: i32, length: i32): Curve {
  const curve = changetype<Curve>(allocate(offsetof<Curve>()));
  curve.set(constants.from(first), length);
  return curve;
}
