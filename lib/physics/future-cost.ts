import type { Grid } from "./grid.js";

/** A cut of the future cost in R$ of the first month, with each water value beside its plant's index in the grid. */
export interface GridCut {
  readonly constant: number;
  readonly waterValues: readonly (readonly [plant: number, value: number])[];
}

export function cutsOf({ case: { futureCost = [], annualDiscountRate = 0, horizon }, hydroPlants }: Grid): GridCut[] {
  if (futureCost.length === 0) return [];
  const discount = (1 + annualDiscountRate) ** (-horizon.months / 12);
  return futureCost.map(({ constant, waterValues }) => ({
    constant: discount * constant,
    waterValues: hydroPlants.flatMap(({ id }, plant) =>
      Object.hasOwn(waterValues, id) && waterValues[id] !== 0 ? [[plant, discount * waterValues[id]] as const] : [],
    ),
  }));
}

/** R$ by one cut, if each plant ends at this volume. */
export function cutValue({ constant, waterValues }: GridCut, finalVolume: (plant: number, value: number) => number) {
  return waterValues.reduce((cost, [plant, value]) => cost - value * finalVolume(plant, value), constant);
}
