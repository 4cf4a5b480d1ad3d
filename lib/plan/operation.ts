// Each list here is by element in the grid's order, and then by month. `periods` are in the order of `periodsOf`.
import type { Grid } from "../physics/grid.js";
import type { Period } from "../physics/periods.js";

/** What is decided apart in each load level, in MW and m³/s. */
export interface Dispatch {
  readonly turbined: number[][];
  readonly spilled: number[][];
  readonly thermal: number[][];
  readonly flow: number[][];
  readonly deficit: number[][];
  readonly surplus: number[][];
}

/** What a grid does, in physical units. */
export interface Operation {
  readonly volume: number[][];
  readonly waterShortfall: number[][];
  readonly periods: readonly Dispatch[];
}

/** Undiscounted R$/MWh, or for a group limit R$ an hour for each of its units. */
export interface PeriodPrices {
  readonly marginalCost: number[][];
  readonly congestion: number[][];
  readonly levelGroups: number[][];
}

/** Undiscounted. */
export interface Prices {
  /** R$/hm³. */
  readonly waterValue: number[][];
  /** R$ for each of the limit's units. */
  readonly volumeGroups: number[][];
  readonly periods: readonly PeriodPrices[];
}

export const zerosFor = ({ zeros }: Grid, elements: readonly unknown[]): number[][] =>
  elements.map(() => zeros.slice());

/** Nothing runs, and the lakes stay as they begin. */
export function idleOperation(grid: Grid, periods: readonly Period[]): Operation {
  return {
    volume: grid.hydroPlants.map(({ initialVolume }) => grid.zeros.map(() => initialVolume)),
    waterShortfall: zerosFor(grid, grid.hydroPlants),
    periods: periods.map((period) => ({
      turbined: zerosFor(period, grid.hydroPlants),
      spilled: zerosFor(period, grid.hydroPlants),
      thermal: zerosFor(period, grid.thermalPlants),
      flow: zerosFor(period, grid.lines),
      deficit: zerosFor(period, grid.subsystems),
      surplus: zerosFor(period, grid.subsystems),
    })),
  };
}

export function zeroPrices(grid: Grid, periods: readonly Period[]): Prices {
  return {
    waterValue: zerosFor(grid, grid.hydroPlants),
    volumeGroups: zerosFor(grid, grid.volumeGroups),
    periods: periods.map((period) => ({
      marginalCost: zerosFor(period, grid.subsystems),
      congestion: zerosFor(period, grid.lines),
      levelGroups: zerosFor(period, grid.levelGroups),
    })),
  };
}
