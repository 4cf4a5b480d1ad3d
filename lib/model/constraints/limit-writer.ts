import { type Monthly, scaled } from "../../physics/monthly.js";
import type { Period } from "../../physics/periods.js";
import { LIMITS, type Limit, type Place } from "../../plan/limits.js";
import { penaltiesOf } from "../../plan/penalties.js";
import type { ProgramBuilder } from "../program/builder.js";
import { Stage } from "../program/elimination.js";
import type { Quantity, Row } from "../program/series.js";

/** How large a limit is, in its own unit, in each month of its series. */
export type Sizes = (month: number) => number;

/** One element's limit over consecutive months, the first of which is `month`. */
export interface LimitSeries extends Place {
  /** R$ for each unit missed in each of those months, as the case has it. A hard limit has none. */
  readonly penalties?: Monthly;
}

/** Takes the place of the case's costs where the aim is only to break the hard limits least. Every limit is then soft. */
export interface ElasticPolicy {
  /** The price of each unit of the quantity by which a limit is missed. */
  priceShortfall(series: LimitSeries, shortfall: Quantity, sizes: Sizes): Monthly;
  /** Told of a quantity whose lower (+1) or upper (−1) bound stands for a limit, which a diagnosis may name. */
  noteBound(series: LimitSeries, quantity: Quantity, side: number, sizes: Sizes): void;
}

/** Writes a period's limits into a program: hard, or with a priced shortfall. */
export class LimitWriter {
  private readonly penalties: Partial<Record<Limit, Monthly>>;

  constructor(
    private readonly builder: ProgramBuilder,
    private readonly period: Period,
    private readonly policy?: ElasticPolicy,
    private readonly scenario?: string,
  ) {
    this.penalties = penaltiesOf(period);
  }

  get countsCost(): boolean {
    return this.policy === undefined;
  }

  /** An element's limit over the whole period, at the price that the case gives its kind. */
  of(limit: Limit, id: string): LimitSeries {
    const { firstMonth: month, level } = this.period;
    return { limit, id, month, level, scenario: this.scenario, penalties: this.penalties[limit] };
  }

  isSoft({ penalties }: LimitSeries): boolean {
    return penalties !== undefined || this.policy !== undefined;
  }

  noteBound(limit: Limit, id: string, quantity: Quantity, sizes: Sizes): void {
    this.policy?.noteBound(this.of(limit, id), quantity, LIMITS[limit].side, sizes);
  }

  /** Adds sign × a priced shortfall to a row, and returns that quantity, unless the limit is hard. */
  shortfall(series: LimitSeries, row: Row, sign: number, sizes: Sizes): Quantity | undefined {
    if (!this.isSoft(series)) return undefined;
    const quantity = this.builder.elastic(row, sign);
    const prices = this.policy?.priceShortfall(series, quantity, sizes) ?? series.penalties;
    if (prices) this.builder.cost(quantity, prices);
    return quantity;
  }

  /** Starts the row Σ terms ≥ bound for the caller to add the terms, unless no month has a finite bound. */
  atLeast(
    series: LimitSeries,
    bounds: Monthly,
    typicalSize: number | Monthly,
    stage: Stage = Stage.inequality,
  ): Row | undefined {
    if (!bounds.some(Number.isFinite)) return undefined;
    const row = this.builder.equation(bounds, typicalSize);
    const slack = this.builder.slack(row, stage);
    const sizes: Sizes = (month) =>
      Math.max(Math.abs(bounds[month]), typeof typicalSize === "number" ? typicalSize : typicalSize[month]);
    this.policy?.noteBound(series, slack, 1, sizes);
    this.shortfall(series, row, 1, sizes);
    return row;
  }

  /** Bounds a quantity by a row, which unlike the variable's own bounds can be soft. */
  hold(series: LimitSeries, quantity: Quantity, bounds: Monthly, typicalSize: number): void {
    const { side } = LIMITS[series.limit];
    const row = this.atLeast(series, scaled(bounds, side), typicalSize);
    if (row) this.builder.term(row, quantity, side);
  }

  /**
   * A quantity's own bounds for a limit. A soft one is moved out to `widest` in each month where it lies inside that,
   * and `finish` then holds the quantity by a row.
   */
  bounds(limit: Limit, id: string, stated: Monthly, widest: number): LimitBounds {
    const series = this.of(limit, id);
    if (!this.isSoft(series)) return { own: stated, finish() {} };
    const { side } = LIMITS[limit];
    const isInside = (bound: number): boolean => side * bound > side * widest;
    return {
      own: stated.map((bound) => (isInside(bound) ? widest : bound)),
      finish: (quantity, typicalSize) => {
        const held = stated.map((bound) => (isInside(bound) ? bound : -side * Infinity));
        this.hold(series, quantity, held, typicalSize);
      },
    };
  }
}

interface LimitBounds {
  readonly own: Monthly;
  finish(quantity: Quantity, typicalSize: number): void;
}
