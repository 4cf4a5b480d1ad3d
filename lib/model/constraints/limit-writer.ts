import { eachMonth, type Grid } from "../../physics/grid.js";
import { type Monthly, scaled } from "../../physics/monthly.js";
import type { LimitMiss } from "../../plan/plan.js";
import type { ProgramBuilder, Quantity, Row } from "../program/builder.js";

export type Limit = LimitMiss["limit"];

/** A limit of one plant, line or subsystem in one month. */
export interface Place {
  readonly limit: Limit;
  readonly id: string;
  readonly month: number;
}

/** How large a limit is, in its own unit, in each month of its series. */
export type Sizes = (month: number) => number;

/** Decides which limits a model lets give way, and at what price. A series shorter than the horizon is its last months. */
export interface LimitPolicy {
  /** False when the aim is only to break the hard limits least. */
  readonly countsCost: boolean;
  givesWay(limit: Limit): boolean;
  /** R$ for each unit of the quantity by which a limit that gives way is missed. */
  priceShortfall(limit: Limit, id: string, shortfall: Quantity, sizes: Sizes): Monthly;
  /** Told of a quantity whose lower (+1) or upper (−1) bound stands for a limit. */
  noteBound?(limit: Limit, id: string, quantity: Quantity, side: number, sizes: Sizes): void;
}

/** By soft limit, R$ for missing it by one unit (hm³, m³/s or MW) in each month, discounted. A hard one is absent. */
export function penaltiesOf(grid: Grid): Partial<Record<Limit, Monthly>> {
  const { outflow, water, finalVolume, surplus } = grid.case.penalties ?? {};
  const charged = (penalty: number | undefined, amount?: "volumePerFlow" | "hours"): Monthly | undefined =>
    penalty === undefined
      ? undefined
      : eachMonth(grid, (month) => penalty * (amount ? month[amount] : 1) * month.discount);
  return {
    minOutflow: charged(outflow, "volumePerFlow"),
    water: charged(water, "volumePerFlow"),
    finalVolume: charged(finalVolume),
    surplus: charged(surplus, "hours"),
  };
}

/** The limits as the case states them. */
export function statedLimits(grid: Grid): LimitPolicy {
  const penalties = penaltiesOf(grid);
  return {
    countsCost: true,
    givesWay: (limit) => penalties[limit] !== undefined,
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
    if (!policy.givesWay(limit)) return undefined;
    const quantity = builder.filler(row, sign);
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

  /** Holds a quantity above (+1) or below (−1) its finite bounds by a row, which unlike its own bounds can give way. */
  hold(limit: Limit, id: string, quantity: Quantity, side: number, bounds: Monthly, typicalSize: number): void {
    const row = this.atLeast(limit, id, scaled(bounds, side), typicalSize);
    if (row) this.builder.term(row, quantity, side);
  }

  /**
   * A quantity's own bounds for a lower (+1) or upper (−1) limit. One that gives way is moved out to `widest` in each
   * month where it lies inside that, and `finish` then holds the quantity by a row.
   */
  bounds(limit: Limit, id: string, side: number, stated: Monthly, widest: number): LimitBounds {
    if (!this.policy.givesWay(limit)) return { own: stated, finish() {} };
    const isInside = (bound: number): boolean => side * bound > side * widest;
    return {
      own: stated.map((bound) => (isInside(bound) ? widest : bound)),
      finish: (quantity, typicalSize) => {
        const held = stated.map((bound) => (isInside(bound) ? bound : -side * Infinity));
        this.hold(limit, id, quantity, side, held, typicalSize);
      },
    };
  }
}

interface LimitBounds {
  readonly own: Monthly;
  finish(quantity: Quantity, typicalSize: number): void;
}
