import type { Grid } from "../physics/grid.js";
import { accumulate, type Monthly } from "../physics/monthly.js";
import { evaporatedVolume } from "../physics/plant-physics.js";
import { areaRangeOf } from "./extremes.js";

/** A plant's lake and all those upstream, taken as one. It can do whatever they can, and more. All is in hm³. */
export interface Pool {
  initial: number;
  /** The most that reaches it in each month, after withdrawals and evaporation. */
  readonly gain: number[];
  /** What it must hold and what it can hold at each month's end. */
  readonly floor: number[];
  readonly ceiling: number[];
  /** What it would hold if it released nothing that it could keep. */
  readonly fullest: number[];
}

/** By plant. A withdrawal that the plan leaves unsupplied, in m³/s, stays in the river. */
export function poolsOf({ hydroPlants, months, zeros }: Grid, waterShortfall: readonly Monthly[]): Pool[] {
  const pools = hydroPlants.map((plant, index): Pool => {
    const gain = zeros.slice();
    const [smallest, largest] = areaRangeOf(plant);
    for (let month = 0; month < gain.length; month++) {
      const depth = plant.evaporation[month];
      const flow = plant.netInflow[month] + waterShortfall[index][month];
      gain[month] = months[month].volumePerFlow * flow - evaporatedVolume(depth, depth > 0 ? smallest : largest);
    }
    const { initialVolume: initial, minVolume, maxVolume } = plant;
    return { initial, gain, floor: minVolume.slice(), ceiling: maxVolume.slice(), fullest: zeros.slice() };
  });
  hydroPlants.forEach(({ downstream }, plant) => {
    const { initial, gain, floor, ceiling, fullest } = pools[plant];
    for (let month = 0, held = initial; month < gain.length; month++)
      fullest[month] = held = Math.min(held + gain[month], ceiling[month]);
    if (downstream < 0) return;
    const below = pools[downstream];
    below.initial += initial;
    accumulate(below.gain, gain);
    accumulate(below.floor, floor);
    // Water cannot climb, so the lakes upstream hold no more than their own river brings.
    accumulate(below.ceiling, fullest);
  });
  return pools;
}

/**
 * The least that a pool must pay for falling short of these releases, at these R$/hm³. Where prices never rise, it is
 * best to release as soon as possible and fall short as late as possible, so each price counts as the lowest so far.
 */
export function leastShortageCost(pool: Pool, releases: Monthly, prices: Monthly): number {
  const { gain, floor, ceiling } = pool;
  const reserve = floor.slice();
  for (let month = floor.length - 2; month >= 0; month--)
    reserve[month] = Math.min(Math.max(floor[month], reserve[month + 1] - gain[month + 1]), ceiling[month]);

  let cost = 0;
  for (let month = 0, held = pool.initial, price = Infinity; month < gain.length; month++) {
    held += gain[month];
    if (releases[month] > 0) {
      const released = Math.min(Math.max(held - reserve[month], 0), releases[month]);
      price = Math.min(price, prices[month]);
      cost += price * (releases[month] - released);
      held -= released;
    }
    held = Math.min(held, ceiling[month]);
  }
  return cost;
}

/** The least that a pool must pay, at these R$/hm³, for the water that keeps it at its floor when it releases none. */
export function leastTopUpCost({ initial, gain, floor, ceiling }: Pool, prices: Monthly): number {
  let cost = 0;
  for (let month = 0, held = initial, price = Infinity; month < gain.length; month++) {
    held = Math.min(held + gain[month], ceiling[month]);
    price = Math.min(price, prices[month]);
    cost += price * Math.max(floor[month] - held, 0);
    held = Math.max(held, floor[month]);
  }
  return cost;
}
