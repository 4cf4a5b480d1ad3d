import type { Case } from "../../case/case.js";
import { windowOf } from "../../case/window.js";
import { gridOf } from "../../physics/grid.js";
import { monthly } from "../../physics/monthly.js";
import type { ByPlant } from "./model.js";

/** How a case's plants lie on their rivers, and what their water is worth. Plants are in the case's order. */
export class Rivers {
  /** Each plant and the one below it, or −1. A plant comes after all those upstream of it. */
  private readonly plants: Int32Array;
  private readonly below: Int32Array;
  /** For each subsystem that has hydro plants, the MW that 1 m³/s of each plant's incremental inflow makes there. */
  private readonly productivities: ByPlant[];
  /** Working space for `keepAbove`. */
  private readonly arriving: ByPlant;

  constructor(input: Case) {
    const { hydroPlants, zeros } = gridOf(windowOf(input, 0, 1));
    this.plants = Int32Array.from(hydroPlants, ({ position }) => position);
    this.below = Int32Array.from(hydroPlants, ({ downstream }) => hydroPlants[downstream]?.position ?? -1);
    this.arriving = new Float64Array(hydroPlants.length);
    const own = hydroPlants.map(({ data, physics, minVolume, maxVolume, maxTurbined }) => {
      const forebay = physics.forebay.meanBetween(minVolume[0], maxVolume[0]);
      const [tailrace] = monthly(data.meanTailraceLevel ?? physics.tailrace.at(maxTurbined[0] / 2), zeros);
      return maxTurbined[0] > 0 ? physics.productivity * Math.max(physics.netHead(forebay, tailrace), 0) : 0;
    });
    this.productivities = [...new Set(hydroPlants.map(({ subsystem }) => subsystem))].map((subsystem) => {
      const toSea = new Float64Array(own.length);
      for (let index = own.length - 1; index >= 0; index--) {
        const here = hydroPlants[index].subsystem === subsystem ? own[index] : 0;
        toSea[this.plants[index]] = here + (toSea[this.below[index]] ?? 0);
      }
      return toSea;
    });
  }

  natural(incremental: ByPlant, flows: ByPlant = new Float64Array(incremental.length)): ByPlant {
    const { plants, below } = this;
    flows.set(incremental);
    for (let index = 0; index < plants.length; index++)
      if (below[index] >= 0) flows[below[index]] += flows[plants[index]];
    return flows;
  }

  /** Raises incremental inflows, in place, until no natural flow is under its floor. */
  keepAbove(floors: ByPlant, incremental: ByPlant): void {
    const { plants, below } = this;
    const arriving = this.arriving.fill(0);
    for (let index = 0; index < plants.length; index++) {
      const plant = plants[index];
      incremental[plant] = Math.max(incremental[plant], floors[plant] - arriving[plant]);
      if (below[index] >= 0) arriving[below[index]] += arriving[plant] + incremental[plant];
    }
  }

  /** The sector's ENA: MW that a month's inflows would make at mean heads, in each subsystem that has hydro plants. */
  energies(incremental: ByPlant): number[] {
    return this.productivities.map((productivity) => {
      let energy = 0;
      for (let plant = 0; plant < incremental.length; plant++) energy += productivity[plant] * incremental[plant];
      return energy;
    });
  }
}
