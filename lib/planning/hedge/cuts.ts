import type { Case, Cut } from "../../case/case.js";

/** What the later months cost from one state of the reservoirs. Lists are by hydro plant, in the case's order. */
export interface CostPoint {
  /** hm³. */
  readonly volumes: readonly number[];
  /** R$. */
  readonly cost: number;
  /** R$/hm³. */
  readonly waterValues: readonly number[];
}

/** R$ at other volumes, along a point's tangent. */
export function costAlong({ cost, volumes, waterValues }: CostPoint, others: readonly number[]): number {
  return waterValues.reduce((sum, value, plant) => sum - value * (others[plant] - volumes[plant]), cost);
}

/** The weighted mean of points at the same volumes. The weights add up to 1. */
export function meanPoint(points: readonly CostPoint[], weights: readonly number[]): CostPoint {
  const meanOf = (figure: (point: CostPoint) => number) =>
    points.reduce((sum, point, index) => sum + weights[index] * figure(point), 0);
  const { volumes } = points[0];
  return {
    volumes,
    cost: meanOf(({ cost }) => cost),
    waterValues: volumes.map((_, plant) => meanOf(({ waterValues }) => waterValues[plant])),
  };
}

/** The highest of some points' tangents at other volumes, as a point there. */
export function highestAt(volumes: readonly number[], points: readonly CostPoint[]): CostPoint {
  const highest = points.reduce((best, each) => (costAlong(each, volumes) > costAlong(best, volumes) ? each : best));
  return { volumes, cost: costAlong(highest, volumes), waterValues: highest.waterValues };
}

/**
 * Points of rising storage, mended so that each one's tangent is the highest there. Head makes a plan's cost not quite
 * convex, and a lake about to flood has a negative value. So no water value is left to rise with storage or to fall
 * below zero, and each cost but the last gives way as far as it must.
 */
export function madeConvex(points: readonly CostPoint[]): CostPoint[] {
  const [driest, wettest] = [points[0], points[points.length - 1]];
  const mended: CostPoint[] = [];
  for (let index = points.length - 1; index >= 0; index--) {
    const { volumes, cost, waterValues: own } = points[index];
    const wetter = mended[0] ?? { ...wettest, waterValues: own.map(() => 0) };
    const waterValues = own.map((value, plant) =>
      wettest.volumes[plant] > driest.volumes[plant] ? Math.max(value, wetter.waterValues[plant]) : 0,
    );
    const rise = cost - (points[index + 1] ?? wettest).cost;
    const [least, most] = [wetter, { ...wetter, waterValues }].map((tangent) => costAlong(tangent, volumes));
    mended.unshift({ volumes, waterValues, cost: Math.min(Math.max(wetter.cost + rise, least), most) });
  }
  return mended;
}

/** Each point's tangent, as a cut. */
export function cutsThrough({ hydroPlants }: Case, points: readonly CostPoint[]): Cut[] {
  const noWater = hydroPlants.map(() => 0);
  return points.map((point) => {
    const values = hydroPlants.map(({ id }, plant) => [id, point.waterValues[plant]] as const);
    return {
      constant: costAlong(point, noWater),
      waterValues: Object.fromEntries(values.filter(([, value]) => value > 0)),
    };
  });
}
