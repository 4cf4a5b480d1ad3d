import type { Monthly } from "../../physics/monthly.js";
import type { Square } from "./scaled-program.js";
import type { Quantity } from "./series.js";

/** A separable quadratic objective that is being written, in the scaled variables. */
export class Objective {
  constant = 0;
  readonly squares: Square[] = [];

  /**
   * @param slopes Zeros, one a variable.
   * @param costUnit R$ for each unit of the objective.
   */
  constructor(
    readonly slopes: Float64Array,
    private readonly offsets: Float64Array,
    private readonly scales: Float64Array,
    private readonly costUnit: number,
  ) {}

  /** Adds weight × price × quantity, in R$. */
  add({ first, length }: Quantity, prices: Monthly, weight: number): void {
    const { offsets, scales, slopes } = this;
    const unit = this.costUnit / weight;
    let fixed = 0;
    for (let month = 0, at = first; month < length; month++, at++) {
      fixed += offsets[at] * prices[month];
      slopes[at] += (scales[at] * prices[month]) / unit;
    }
    this.constant += fixed / unit;
  }

  /** Adds weight × curvature × quantity² / 2, in R$. `inRow` gives a month's like term in a row, if it has one. */
  addSquare(
    { first, length, isFixed }: Quantity,
    curvatures: Monthly,
    weight: number,
    inRow?: (month: number) => Square["inRow"],
  ): void {
    const { offsets, scales, slopes } = this;
    const unit = this.costUnit / weight;
    for (let month = 0, at = first; month < length; month++, at++) {
      const curvature = curvatures[month] / unit;
      this.constant += (curvature * offsets[at] ** 2) / 2;
      if (isFixed) continue;
      slopes[at] += curvature * offsets[at] * scales[at];
      this.squares.push({ variable: at, curvature: curvature * scales[at] ** 2, inRow: inRow?.(month) });
    }
  }
}
