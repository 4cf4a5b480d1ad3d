import type { Case } from "../../case/case.js";
import { valueAt } from "../../case/series.js";
import { FirstGuess } from "../../model/first-guess.js";
import { gridOf, naturalFlowsOf } from "../../physics/grid.js";
import { ENERGY_PER_VOLUME } from "../../physics/plant-physics.js";

/** Every reservoir at one share of the range that a month allows it. */
export function volumesAt({ hydroPlants }: Case, month: number, share: number): number[] {
  return hydroPlants.map(({ minVolume, maxVolume }) => {
    const least = valueAt(minVolume, month);
    return least + share * (valueAt(maxVolume, month) - least);
  });
}

/** By hydro plant, in the case's order: the MWh that a hm³ makes on its way to the sea. */
export function energyPerVolume(input: Case): number[] {
  const grid = gridOf(input);
  const { productivityToSea } = new FirstGuess(grid, naturalFlowsOf(grid));
  const energies = grid.hydroPlants.map(() => 0);
  for (const [plant, { position }] of grid.hydroPlants.entries())
    energies[position] = ENERGY_PER_VOLUME * productivityToSea[plant];
  return energies;
}

/** Gives the share of the energy that the reservoirs could hold in a month, for their volumes. */
export function storageShareIn(input: Case, month: number): (volumes: readonly number[]) => number {
  const energies = energyPerVolume(input);
  const energyOf = (volumes: readonly number[]) =>
    volumes.reduce((sum, volume, plant) => sum + volume * energies[plant], 0);
  const [empty, full] = [0, 1].map((share) => energyOf(volumesAt(input, month, share)));
  return (volumes) => (full > empty ? (energyOf(volumes) - empty) / (full - empty) : 0);
}
