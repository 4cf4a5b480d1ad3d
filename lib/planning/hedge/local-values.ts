import { type CostPoint, costAlong } from "./cuts.js";

/** For each MWh, a reservoir's water may follow the system's storage up to this many times the typical value. */
const MOST_RATIO = 3;

/**
 * Points of rising storage, in which the part of a water value that is far above the others' is the same throughout.
 * That part averts a penalty on the plant's own river. If it fell from cut to cut, a plan could fill that one small
 * lake to reach a wetter cut, and then spend all the other lakes' water as if it were plentiful.
 * @param energies By hydro plant, the MWh that a hm³ makes.
 */
export function withLocalValuesFixed(points: readonly CostPoint[], energies: readonly number[]): CostPoint[] {
  const last = points.length - 1;
  const capacities = energies.map((energy, plant) => energy * (points[last].volumes[plant] - points[0].volumes[plant]));
  const localValues = points.map(({ waterValues }) => {
    const most = MOST_RATIO * Math.max(typicalValue(waterValues, energies, capacities), 0);
    return waterValues.map((value, plant) => Math.max(value - most * energies[plant], 0));
  });
  const changes = localValues.map((own) => own.map((value, plant) => localValues[last >> 1][plant] - value));

  const fixed: CostPoint[] = [];
  let costChange = 0;
  for (let index = last; index >= 0; index--) {
    const { volumes, cost, waterValues } = points[index];
    if (index < last) {
      const meanChange = changes[index].map((change, plant) => (change + changes[index + 1][plant]) / 2);
      costChange = costAlong(
        { volumes: points[index + 1].volumes, cost: costChange, waterValues: meanChange },
        volumes,
      );
    }
    fixed.unshift({
      volumes,
      cost: cost + costChange,
      waterValues: waterValues.map((value, plant) => value + changes[index][plant]),
    });
  }
  return fixed;
}

/** R$/MWh: the median over the energy that the reservoirs can store. */
function typicalValue(waterValues: readonly number[], energies: readonly number[], capacities: readonly number[]) {
  const reservoirs = capacities
    .flatMap((capacity, plant) => (capacity > 0 ? [{ capacity, value: waterValues[plant] / energies[plant] }] : []))
    .sort((left, right) => left.value - right.value);
  let left = reservoirs.reduce((sum, { capacity }) => sum + capacity, 0) / 2;
  for (const { capacity, value } of reservoirs) {
    left -= capacity;
    if (left <= 0) return value;
  }
  return 0;
}
