import type { Grid } from "../physics/grid.js";

/** What a grid does, in physical units. Each list is by element in the grid's order, then by month. */
export interface Operation {
  readonly volume: number[][];
  readonly turbined: number[][];
  readonly spilled: number[][];
  readonly waterShortfall: number[][];
  readonly thermal: number[][];
  readonly flow: number[][];
  readonly deficit: number[][];
  readonly surplus: number[][];
}

/** Undiscounted, by element in the grid's order and then by month. */
export interface Prices {
  /** R$/MWh. */
  readonly marginalCost: number[][];
  /** R$/hm³. */
  readonly waterValue: number[][];
  /** R$/MWh. */
  readonly congestion: number[][];
}

export function zeroPrices({ subsystems, hydroPlants, lines, zeros }: Grid): Prices {
  const none = (): number[] => zeros.slice();
  return { marginalCost: subsystems.map(none), waterValue: hydroPlants.map(none), congestion: lines.map(none) };
}
