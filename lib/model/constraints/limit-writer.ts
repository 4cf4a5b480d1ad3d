import type { Grid } from "../../physics/grid.js";
import { type Monthly, scaled } from "../../physics/monthly.js";
import { LIMITS, type Limit } from "../../plan/limits.js";
import { penaltiesOf } from "../../plan/penalties.js";
import type { ProgramBuilder, Quantity, Row } from "../program/builder.js";

/** How large a limit is, in its own unit, in each month of its series. */
export type Sizes = (month: number) => number;

/** Decides which limits are soft in a model, and at what price. A series shorter than the horizon is its last months. */
export interface LimitPolicy {
  /** False when the aim is only to break the hard limits least. */
  readonly countsCost: boolean;
  isSoft(limit: Limit): boolean;
  /** R$ for each unit of the quantity by which a soft limit is missed. */
  priceShortfall(limit: Limit, id: string, shortfall: Quantity, sizes: Sizes): Monthly;
  /** Told of a quantity whose lower (+1) or upper (−1) bound stands for a limit, which a diagnosis may name. */
  noteBound?(limit: Limit, id: string, quantity: Quantity, side: number, sizes: Sizes): void;
}

/** The limits as the case states them. */
export function statedLimits(grid: Grid): LimitPolicy {
  const penalties = penaltiesOf(grid);
  return {
    countsCost: true,
    isSoft: (limit) => penalties[limit] !== undefined,
    priceShortfall: (limit, _, { length }) => (penalties[limit] ?? grid.zeros).slice(-length),
  };
}

/** Writes limits into a program as its policy has them: hard, or with a priced shortfall. */
export class LimitWriter {
  constructor(
    private readonly builder: ProgramBuilder,
    readonly policy: LimitPolicy,
  ) {}

  /** Adds sign × a priced shortfall to a row, and returns that quantity, unless the limit is hard. */
  shortfall(limit: Limit, id: string, row: Row, sign: number, sizes: Sizes): Quantity | undefined {
    const { builder, policy } = this;
    if (!policy.isSoft(limit)) return undefined;
    const quantity = builder.elastic(row, sign);
    builder.cost(quantity, policy.priceShortfall(limit, id, quantity, sizes));
    return quantity;
  }

  /** Starts the row Σ terms ≥ bound for the caller to add the terms, unless no month has a finite bound. */
  atLeast(limit: Limit, id: string, bounds: Monthly, typicalSize: number | Monthly): Row | undefined {
    if (!bounds.some(Number.isFinite)) return undefined;
    const row = this.builder.equation(bounds, typicalSize);
    const slack = this.builder.slack(row);
    const sizes: Sizes = (month) =>
      Math.max(Math.abs(bounds[month]), typeof typicalSize === "number" ? typicalSize : typicalSize[month]);
    this.policy.noteBound?.(limit, id, slack, 1, sizes);
    this.shortfall(limit, id, row, 1, sizes);
    return row;
  }

  /** Bounds a quantity by a row, which unlike the variable's own bounds can be soft. */
  hold(limit: Limit, id: string, quantity: Quantity, bounds: Monthly, typicalSize: number): void {
    const { side } = LIMITS[limit];
    const row = this.atLeast(limit, id, scaled(bounds, side), typicalSize);
    if (row) this.builder.term(row, quantity, side);
  }

  /**
   * A quantity's own bounds for a limit. A soft one is moved out to `widest` in each
   * month where it lies inside that, and `finish` then holds the quantity by a row.
   */
  bounds(limit: Limit, id: string, stated: Monthly, widest: number): LimitBounds {
    if (!this.policy.isSoft(limit)) return { own: stated, finish() {} };
    const { side } = LIMITS[limit];
    const isInside = (bound: number): boolean => side * bound > side * widest;
    return {
      own: stated.map((bound) => (isInside(bound) ? widest : bound)),
      finish: (quantity, typicalSize) => {
        const held = stated.map((bound) => (isInside(bound) ? bound : -side * Infinity));
        this.hold(limit, id, quantity, held, typicalSize);
      },
    };
  }
}

interface LimitBounds {
  readonly own: Monthly;
  finish(quantity: Quantity, typicalSize: number): void;
}
