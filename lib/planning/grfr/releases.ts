// One month's releases, and the ways in which HCBI moves them.
import type { Grid } from "../../physics/grid.js";
import { type Period, periodsOf } from "../../physics/periods.js";
import type { Plan } from "../../plan/plan.js";
import { moveWater } from "../simulation/river.js";

/** MW. A correction stops this near to its aim. */
const POWER_TOLERANCE = 0.01;
const MOST_HALVINGS = 30;

/** m³/s. As in GRFR, the turbines take all the outflow that they can, unless a correction has set them a ceiling. */
interface Decision {
  readonly outflow: number;
  readonly ceiling: number;
  readonly waterShortfall: number;
}

interface PlantMonth extends Decision {
  readonly turbined: number;
  readonly volume: number;
  readonly power: number;
}

/** Picks plants by their index in the grid. */
type Choice = (plant: number) => boolean;

export class Releases {
  /** In the grid's order. */
  readonly plants: readonly PlantMonth[];

  /** The first month of a plan, on a grid of that month alone and without load levels. */
  static of(grid: Grid, plan: Plan): Releases {
    const decisions = grid.hydroPlants.map(({ position }) => {
      const { turbined, spilled, waterShortfall } = plan.hydroPlants[position];
      const outflow = Math.max(turbined[0] + spilled[0], 0);
      return { outflow, ceiling: Infinity, waterShortfall: Math.max(waterShortfall[0], 0) };
    });
    return new Releases(grid, periodsOf(grid), decisions);
  }

  private constructor(
    readonly grid: Grid,
    private readonly periods: readonly Period[],
    decisions: readonly Decision[],
  ) {
    const run = (wanted: readonly Decision[]): PlantMonth[] => {
      const releases = wanted.map(({ outflow, ceiling, waterShortfall }) => {
        const turbined = Math.min(outflow, ceiling);
        return [{ turbined, spilled: outflow - turbined, waterShortfall, byLevel: new Map() }];
      });
      return moveWater(grid, periods, releases).map(([{ outlets, outflow, endVolume, waterShortfall }], plant) => {
        const [{ turbined, power }] = outlets;
        return { ceiling: wanted[plant].ceiling, outflow, waterShortfall, turbined, power, volume: endVolume };
      });
    };
    // The first run spills what overflows, and the second offers it to the turbines.
    this.plants = run(run(decisions));
  }

  /** MW. */
  powerOf(isChosen: Choice): number {
    return this.plants.reduce((sum, { power }, plant) => (isChosen(plant) ? sum + power : sum), 0);
  }

  /** Brings some plants' power as near to a target as their water allows. Spill is the last resort, and the first undone. */
  withPower(isChosen: Choice, target: number): Releases {
    const sign = Math.sign(target - this.powerOf(isChosen));
    const lacking = (releases: Releases) => sign * (target - releases.powerOf(isChosen));
    const stepped = (from: Releases, step: (share: number) => Releases) =>
      lacking(from) > POWER_TOLERANCE ? farEnough(step, lacking) : from;
    if (sign < 0) {
      const refilled = stepped(this, (share) => this.refilled(isChosen, share));
      return stepped(refilled, (share) => refilled.spilling(isChosen, share));
    }
    const unspilled = stepped(this, (share) => this.unspilled(isChosen, share));
    return stepped(unspilled, (share) => unspilled.drawnDown(isChosen, share));
  }

  /** Each reservoir fills the same share of its empty room. */
  private refilled(isChosen: Choice, share: number): Releases {
    const roomOf = (plant: number) => this.grid.hydroPlants[plant].maxVolume[0] - this.plants[plant].volume;
    return this.moved(isChosen, -1, (plant) => share * roomOf(plant), this.spareOutflows());
  }

  /** Each reservoir gives the same share of its water, as far as its turbines take it. */
  private drawnDown(isChosen: Choice, share: number): Releases {
    const idle = this.grid.hydroPlants.map(({ maxTurbined }, plant) => maxTurbined[0] - this.plants[plant].outflow);
    return this.moved(isChosen, 1, (plant) => share * this.usableVolume(plant), idle);
  }

  /** Each plant spills the same share of its turbines' limit. */
  private spilling(isChosen: Choice, share: number): Releases {
    return this.changed(isChosen, (plant, { turbined, outflow }) => {
      const { minTurbined, maxTurbined, maxSpilled } = this.grid.hydroPlants[plant];
      return { ceiling: Math.max(turbined - share * maxTurbined[0], minTurbined[0], outflow - maxSpilled[0], 0) };
    });
  }

  private unspilled(isChosen: Choice, share: number): Releases {
    return this.changed(isChosen, (plant, { ceiling }) => ({
      ceiling: ceiling + share * this.grid.hydroPlants[plant].maxTurbined[0],
    }));
  }

  /** Each outflow changes by its own reservoir's hm³ and by the changes above it, up to a limit in m³/s. */
  private moved(isChosen: Choice, sign: number, volumeOf: (plant: number) => number, limits: number[]): Releases {
    const fromUpstream = limits.map(() => 0);
    return this.changed(isChosen, (plant, { outflow }) => {
      const wanted = fromUpstream[plant] + volumeOf(plant) / this.grid.months[0].volumePerFlow;
      const change = Math.max(Math.min(wanted, limits[plant]), 0);
      const { downstream } = this.grid.hydroPlants[plant];
      if (downstream >= 0) fromUpstream[downstream] += change;
      return { outflow: outflow + sign * change };
    });
  }

  /** m³/s that each plant can hold back and leave its own minimum outflow, and every one below it, met. */
  private spareOutflows(): number[] {
    const { hydroPlants, months } = this.grid;
    const spare = hydroPlants.map(({ minOutflow, minTurbined }, plant) =>
      Math.max(this.plants[plant].outflow - Math.max(minOutflow[0], minTurbined[0]), 0),
    );
    const spareAbove = spare.map(() => 0);
    for (const [plant, { downstream }] of hydroPlants.entries())
      if (downstream >= 0) spareAbove[downstream] += spare[plant];
    for (let plant = spare.length - 1; plant >= 0; plant--) {
      const { downstream } = hydroPlants[plant];
      if (downstream < 0 || spare[plant] === 0) continue;
      const bearable = spare[downstream] + this.usableVolume(downstream) / months[0].volumePerFlow;
      spare[plant] *= Math.min(bearable / spareAbove[downstream], 1);
    }
    return spare;
  }

  private usableVolume(plant: number): number {
    const { minVolume, minFinalVolume } = this.grid.hydroPlants[plant];
    return Math.max(this.plants[plant].volume - Math.max(minVolume[0], minFinalVolume), 0);
  }

  private changed(isChosen: Choice, change: (plant: number, now: PlantMonth) => Partial<Decision>): Releases {
    const decisions = this.plants.map((now, plant) => (isChosen(plant) ? { ...now, ...change(plant, now) } : now));
    return new Releases(this.grid, this.periods, decisions);
  }
}

/** The releases at the share of a step, from 0 to 1, where nothing is lacking; or at the whole step if that is too little. */
function farEnough(at: (share: number) => Releases, lacking: (releases: Releases) => number): Releases {
  let [low, high, releases] = [0, 1, at(1)];
  if (lacking(releases) > 0) return releases;
  for (let halving = 0; halving < MOST_HALVINGS && Math.abs(lacking(releases)) > POWER_TOLERANCE; halving++) {
    const middle = (low + high) / 2;
    releases = at(middle);
    if (lacking(releases) > 0) low = middle;
    else high = middle;
  }
  return releases;
}
