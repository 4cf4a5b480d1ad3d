import type { Grid, GridPlant } from "../../physics/grid.js";
import type { Adjustment } from "../../plan/plan.js";
import type { Release } from "./schedule.js";

/** Halvings that take any range down to the last digit of a double. */
const HALVINGS = 54;

/** The largest value in a range for which `holds` does, or else the range's low end. */
function largestWhere(low: number, high: number, holds: (value: number) => boolean): number {
  if (holds(high)) return high;
  let [good, bad] = [low, high];
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = (good + bad) / 2;
    if (holds(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

/** One plant in one month: it starts as scheduled, and each step bends it to what can be done. */
class SimulatedMonth {
  endVolume: number;
  turbined: number;
  spilled: number;
  waterShortfall: number;
  /** m³/s by which it left the schedule. */
  readonly adjustments: Record<Adjustment["cause"], number> = { overflow: 0, shortage: 0, turbines: 0, curtailment: 0 };

  constructor(
    private readonly grid: Grid,
    private readonly plant: GridPlant,
    private readonly month: number,
    private readonly startVolume: number,
    release: Release,
  ) {
    this.endVolume = startVolume;
    this.turbined = release.turbined;
    this.spilled = release.spilled;
    this.waterShortfall = this.isWaterSoft ? release.waterShortfall : 0;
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

  /** Closes the water balance: spills what does not fit, and holds back what is not there. */
  balance(fromUpstream: number): void {
    const { physics, netInflow, evaporation, minVolume, maxVolume } = this.plant;
    const { month, startVolume } = this;
    const arriving = fromUpstream + netInflow[month];
    /** m³/s left over if the month ends at this volume. */
    const spare = (endVolume: number): number => {
      const kept = physics.retained(startVolume, endVolume, evaporation[month]);
      return arriving + this.waterShortfall - this.outflow - kept / this.grid.months[month].volumePerFlow;
    };

    const [floor, ceiling] = [minVolume[month], maxVolume[month]];
    this.spillOverflow(Math.max(spare(ceiling), 0));
    this.reduceReleases(Math.max(-spare(floor), 0));
    // Where a shortfall has no price, a reservoir that starts below its floor just stays short of it.
    const lowest = this.isWaterSoft ? floor : Math.min(floor, startVolume);
    this.waterShortfall += Math.max(-spare(lowest), 0);
    this.endVolume = largestWhere(lowest, ceiling, (volume) => spare(volume) >= 0);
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

  private get isWaterSoft(): boolean {
    return this.grid.case.penalties?.water !== undefined;
  }

  private get leastTurbined(): number {
    const { minTurbined, maxSpilled } = this.plant;
    const least = Math.max(minTurbined[this.month], this.outflow - maxSpilled[this.month]);
    return Math.min(Math.max(least, 0), this.turbined);
  }

  /** Withdrawals that were to go unserved are served before any water is spilled. */
  private spillOverflow(excess: number): void {
    const served = Math.min(excess, this.waterShortfall);
    this.waterShortfall -= served;
    this.spilled += excess - served;
    this.adjustments.overflow = excess - served;
  }

  private reduceReleases(lacking: number): void {
    const fromSpill = Math.min(lacking, this.spilled);
    const fromTurbines = Math.min(lacking - fromSpill, this.turbined);
    this.spilled -= fromSpill;
    this.turbined -= fromTurbines;
    this.adjustments.shortage = fromSpill + fromTurbines;
  }

  /** The outflow stays as it is, so neither this reservoir nor any below it feels the change. */
  private divert(cause: Adjustment["cause"], turbined: number): void {
    this.adjustments[cause] = this.turbined - turbined;
    this.spilled += this.turbined - turbined;
    this.turbined = turbined;
  }

  private operateAt(turbined: number): GridPlant["physics"] {
    const { physics } = this.plant;
    physics.operate(this.startVolume, this.endVolume, turbined, this.outflow - turbined);
    return physics;
  }
}

/** By hydro plant in the grid's order, then by month. */
export type Rivers = readonly (readonly SimulatedMonth[])[];

/** Runs the releases down each cascade, from its head to the sea. */
export function moveWater(grid: Grid, releases: readonly (readonly Release[])[]): Rivers {
  const fromUpstream = grid.hydroPlants.map(() => new Float64Array(grid.months.length));
  return grid.hydroPlants.map((plant, index) => {
    let volume = plant.initialVolume;
    return releases[index].map((release, month) => {
      const simulated = new SimulatedMonth(grid, plant, month, volume, release);
      simulated.balance(fromUpstream[index][month]);
      simulated.fitTurbines();
      if (plant.downstream >= 0) fromUpstream[plant.downstream][month] += simulated.outflow;
      volume = simulated.endVolume;
      return simulated;
    });
  });
}
