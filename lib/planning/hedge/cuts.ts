import type { Case, Cut } from "../../case/case.js";
import { valueAt } from "../../case/series.js";

/** What the later months cost from one state of the reservoirs. Lists are by hydro plant, in the case's order. */
export interface CostPoint {
  /** hm³. */
  readonly volumes: readonly number[];
  /** R$. */
  readonly cost: number;
  /** R$/hm³. */
  readonly waterValues: readonly number[];
}

/** Every reservoir at one share of the range that a month allows it. */
export function volumesAt({ hydroPlants }: Case, month: number, share: number): number[] {
  return hydroPlants.map(({ minVolume, maxVolume }) => {
    const least = valueAt(minVolume, month);
    return least + share * (valueAt(maxVolume, month) - least);
  });
}

/** R$ at other volumes, along a point's tangent. */
export function costAlong({ cost, volumes, waterValues }: CostPoint, others: readonly number[]): number {
  return waterValues.reduce((sum, value, plant) => sum - value * (others[plant] - volumes[plant]), cost);
}

/** A cut through each point, for the water left at the end of a month. */
export function cutsThrough({ hydroPlants }: Case, month: number, given: readonly CostPoint[]): Cut[] {
  const canMove = hydroPlants.map(({ minVolume, maxVolume }) => valueAt(maxVolume, month) > valueAt(minVolume, month));
  // A lake that is about to flood has a negative value, which a cut would carry down to its very bottom.
  const points = given.map((point) => ({
    ...point,
    waterValues: point.waterValues.map((value, plant) => (canMove[plant] ? Math.max(value, 0) : 0)),
  }));
  const noWater = hydroPlants.map(() => 0);
  return points.map((point) => {
    // Head makes the cost not quite convex, so a tangent may pass above another point.
    const excess = Math.max(...points.map(({ volumes, cost }) => costAlong(point, volumes) - cost));
    const values = hydroPlants.map(({ id }, plant) => [id, point.waterValues[plant]] as const);
    return {
      constant: costAlong(point, noWater) - excess,
      waterValues: Object.fromEntries(values.filter(([, value]) => value > 0)),
    };
  });
}
