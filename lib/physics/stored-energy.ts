import type { Grid } from "./grid.js";
import { type Monthly, monthly } from "./monthly.js";

/** hm³ in a month of 1 m³/s. The sector uses this one figure for every month. */
export const VOLUME_PER_FLOW = 2.63;

/**
 * The sector's EARM, in MW-month by subsystem and then by month: each reservoir's useful water times the
 * productivity of all the plants that it would pass, each at its mean level as it empties.
 */
export function storedEnergy({ hydroPlants, subsystems, zeros }: Grid, volumes: readonly Monthly[]): number[][] {
  const energy = subsystems.map(() => zeros.slice());
  const productivityToSea = hydroPlants.map(() => zeros);
  for (let plant = hydroPlants.length - 1; plant >= 0; plant--) {
    const { data, physics, subsystem, downstream, minVolume, maxTurbined } = hydroPlants[plant];
    const { deadVolume, meanTailraceLevel } = data;
    const floors = monthly(deadVolume, minVolume);
    const tailraces = monthly(meanTailraceLevel, zeros);
    const toSea = (downstream < 0 ? zeros : productivityToSea[downstream]).slice();
    const [stored, levels] = [energy[subsystem], volumes[plant]];
    let [forebay, tailrace] = [0, 0];
    for (let month = 0; month < zeros.length; month++) {
      const volume = Math.max(levels[month], floors[month]);
      // Most plants are the same from month to month, and their curves need only one reading.
      if (month === 0 || levels[month] !== levels[month - 1] || floors[month] !== floors[month - 1])
        forebay = physics.forebay.meanBetween(floors[month], volume);
      if (meanTailraceLevel !== undefined) tailrace = tailraces[month];
      else if (month === 0 || maxTurbined[month] !== maxTurbined[month - 1])
        tailrace = physics.tailrace.at(maxTurbined[month] / 2);
      if (maxTurbined[month] > 0)
        toSea[month] += physics.productivity * Math.max(physics.netHead(forebay, tailrace), 0);
      stored[month] += ((volume - floors[month]) * toSea[month]) / VOLUME_PER_FLOW;
    }
    productivityToSea[plant] = toSea;
  }
  return energy;
}

/** The same with every reservoir full. */
export function storageCapacity(grid: Grid): number[][] {
  return storedEnergy(
    grid,
    grid.hydroPlants.map(({ maxVolume }) => maxVolume),
  );
}
