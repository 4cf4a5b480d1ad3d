/** A polynomial, constant term first, that follows its tangent past `validUpTo`. */
export class Curve {
  /** Without trailing zeros. */
  readonly coefficients: readonly number[];

  constructor(
    coefficients: readonly number[],
    readonly validUpTo = Infinity,
  ) {
    let { length } = coefficients;
    while (length > 0 && coefficients[length - 1] === 0) length--;
    this.coefficients = coefficients.slice(0, length);
  }

  at(x: number): number {
    const { coefficients } = this;
    const edge = Math.min(x, this.validUpTo);
    let value = 0;
    let slope = 0;
    for (let power = coefficients.length - 1; power >= 0; power--) {
      slope = slope * edge + value;
      value = value * edge + coefficients[power];
    }
    return value + slope * (x - edge);
  }

  /** The mean of the polynomial itself between two points, in a form that holds when they coincide. */
  meanBetween(low: number, high: number): number {
    let mean = 0;
    let powerSum = 0;
    let lowPower = 1;
    for (let power = 0; power < this.coefficients.length; power++) {
      powerSum = powerSum * high + lowPower;
      lowPower *= low;
      mean += (this.coefficients[power] * powerSum) / (power + 1);
    }
    return mean;
  }
}
