import type { GridPlant } from "../../physics/grid.js";
import type { Period } from "../../physics/periods.js";
import type { Adjustment } from "../../plan/plan.js";
import type { Release } from "./schedule.js";

/** Halvings that take any range down to the last digit of a double. */
const HALVINGS = 54;
/** MW. A narrower range of power is rounding. */
const LEAST_RANGE = 1e-6;

/** The largest value in a range for which `holds` does, or else the range's low end. */
export function largestWhere(low: number, high: number, holds: (value: number) => boolean): number {
  if (holds(high)) return high;
  let [good, bad] = [low, high];
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = (good + bad) / 2;
    if (holds(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

/** hm³ in a reservoir as a month begins and ends. */
export interface Volumes {
  readonly startVolume: number;
  readonly endVolume: number;
}

/** One plant's turbines and spillway in one load level of a month, or in the whole of a month that has none. */
export class Outlet {
  turbined: number;
  spilled: number;
  /** Of the month's hours. */
  readonly share: number;
  /** m³/s by which it left the schedule. */
  readonly adjustments: Record<Adjustment["cause"], number> = { overflow: 0, shortage: 0, turbines: 0, curtailment: 0 };
  private readonly plant: GridPlant;
  /** Counted from the period's first. */
  private readonly month: number;

  constructor(
    readonly period: Period,
    plant: number,
    month: number,
    private readonly volumes: Volumes,
    release: Release,
  ) {
    this.plant = period.hydroPlants[plant];
    this.month = month - period.firstMonth;
    this.share = period.shares[this.month];
    this.turbined = release.turbined;
    this.spilled = release.spilled;
  }

  get outflow(): number {
    return this.turbined + this.spilled;
  }

  /** MW. */
  get power(): number {
    return this.operateAt(this.turbined).power;
  }

  /** MW that cannot be curtailed without breaking a limit on turbined flow or on spill. */
  get firmPower(): number {
    return Math.min(this.operateAt(this.leastTurbined).power, this.power);
  }

  /** m³/s that go from the turbines to the spillway for each MW curtailed. It is exact where spill raises the tailrace. */
  get flowPerPower(): number {
    const range = this.power - this.firmPower;
    return range > LEAST_RANGE ? (this.turbined - this.leastTurbined) / range : 0;
  }

  overflow(excess: number): void {
    this.spilled += excess;
    this.adjustments.overflow = excess;
  }

  /** Holds back this share of one of its two flows. */
  holdBack(flow: "turbined" | "spilled", share: number): void {
    this.adjustments.shortage += share * this[flow];
    this[flow] *= 1 - share;
  }

  /** Spills what the turbines cannot take, by their flow, their head or their generators. */
  fitTurbines(): void {
    const maxTurbined = this.plant.maxTurbined[this.month];
    const maxGeneration = this.plant.maxGeneration[this.month];
    const usable = largestWhere(0, Math.min(this.turbined, maxTurbined), (turbined) => {
      const physics = this.operateAt(turbined);
      const hasHead = !this.plant.data.turbineLimit || physics.head >= physics.headNeeded(turbined / maxTurbined);
      return hasHead && physics.power <= maxGeneration;
    });
    this.divert("turbines", usable);
  }

  /** Spills the water behind this share of the power that is not firm. */
  curtail(share: number): void {
    const wanted = this.power - share * (this.power - this.firmPower);
    const isWanted = (turbined: number) => this.operateAt(turbined).power <= wanted;
    this.divert("curtailment", largestWhere(this.leastTurbined, this.turbined, isWanted));
  }

  private get leastTurbined(): number {
    const { minTurbined, maxSpilled } = this.plant;
    const least = Math.max(minTurbined[this.month], this.outflow - maxSpilled[this.month]);
    return Math.min(Math.max(least, 0), this.turbined);
  }

  /** The outflow stays as it is, so neither this reservoir nor any below it feels the change. */
  private divert(cause: Adjustment["cause"], turbined: number): void {
    this.adjustments[cause] = this.turbined - turbined;
    this.spilled += this.turbined - turbined;
    this.turbined = turbined;
  }

  private operateAt(turbined: number): GridPlant["physics"] {
    const { physics } = this.plant;
    physics.operate(this.volumes.startVolume, this.volumes.endVolume, turbined, this.outflow - turbined);
    return physics;
  }
}
