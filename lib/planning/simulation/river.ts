import type { Grid, GridPlant } from "../../physics/grid.js";
import type { Period } from "../../physics/periods.js";
import { largestWhere, Outlet } from "./outlet.js";
import type { MonthlyRelease } from "./schedule.js";

/** One plant in one month: it starts as scheduled, and each step bends it to what can be done. */
class SimulatedMonth {
  endVolume: number;
  waterShortfall: number;
  /** One for each load level. */
  readonly outlets: readonly Outlet[];
  private readonly plant: GridPlant;

  constructor(
    private readonly grid: Grid,
    periods: readonly Period[],
    plant: number,
    private readonly month: number,
    readonly startVolume: number,
    release: MonthlyRelease,
  ) {
    this.plant = grid.hydroPlants[plant];
    this.endVolume = startVolume;
    this.waterShortfall = this.isWaterSoft ? release.waterShortfall : 0;
    this.outlets = periods
      .filter(({ firstMonth, months }) => month >= firstMonth && month < firstMonth + months.length)
      .map((period) => new Outlet(period, plant, month, this, release.byLevel.get(period.level) ?? release));
  }

  get outflow(): number {
    return this.mean(({ outflow }) => outflow);
  }

  /** Over the month's hours. */
  mean(figure: (outlet: Outlet) => number): number {
    return this.outlets.reduce((sum, outlet) => sum + outlet.share * figure(outlet), 0);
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

  private get isWaterSoft(): boolean {
    return this.grid.case.penalties?.water !== undefined;
  }

  /** Withdrawals that were to go unserved are served before any water is spilled. */
  private spillOverflow(excess: number): void {
    const served = Math.min(excess, this.waterShortfall);
    this.waterShortfall -= served;
    for (const outlet of this.outlets) outlet.overflow(excess - served);
  }

  /** Every level gives up the same share of its flow, so the month keeps the shape that it was scheduled with. */
  private reduceReleases(lacking: number): void {
    let left = lacking;
    for (const flow of ["spilled", "turbined"] as const) {
      const scheduled = this.mean((outlet) => outlet[flow]);
      const held = Math.min(left, scheduled);
      if (held > 0) for (const outlet of this.outlets) outlet.holdBack(flow, held / scheduled);
      left -= held;
    }
  }
}

/** By hydro plant in the grid's order, then by month. */
export type Rivers = readonly (readonly SimulatedMonth[])[];

/** Runs the releases down each cascade, from its head to the sea. */
export function moveWater(grid: Grid, periods: readonly Period[], releases: readonly MonthlyRelease[][]): Rivers {
  const fromUpstream = grid.hydroPlants.map(() => new Float64Array(grid.months.length));
  return grid.hydroPlants.map((plant, index) => {
    let volume = plant.initialVolume;
    return releases[index].map((release, month) => {
      const simulated = new SimulatedMonth(grid, periods, index, month, volume, release);
      simulated.balance(fromUpstream[index][month]);
      for (const outlet of simulated.outlets) outlet.fitTurbines();
      if (plant.downstream >= 0) fromUpstream[plant.downstream][month] += simulated.outflow;
      volume = simulated.endVolume;
      return simulated;
    });
  });
}

/** By hydro plant, then by month of the period. */
export function outletsIn(period: Period, rivers: Rivers): Outlet[][] {
  return rivers.map((months) => months.flatMap(({ outlets }) => outlets.filter((outlet) => outlet.period === period)));
}
