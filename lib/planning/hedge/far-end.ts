import type { Case, Cut } from "../../case/case.js";
import { withRecordedInflows } from "../../case/inflow-record.js";
import { mapSeries } from "../../case/map-series.js";
import { valueAt } from "../../case/series.js";
import { gridOf } from "../../physics/grid.js";
import { type CostPoint, costAlong, cutsThrough, madeConvex } from "./cuts.js";
import { energyPerVolume, volumesAt } from "./storage.js";

/** The plans that value the final water look at least this far from the case's start. */
const LEAST_MONTHS = 24;
/** When a dry season ends, water above this share of the useful volume is taken to be spilt by the next rains. */
const AMPLE_STORAGE = 0.5;
const MERIT_ORDER_STEPS = 5;

/**
 * The case up to a far month that a slightly longer hedge would share, with a future cost there in place of its final
 * volumes. That is the end of a dry season, unless the case has a future cost of its own for some later month.
 */
export function toFarEnd(whole: Case, hedgeMonths: number): Case {
  if (whole.futureCost?.length && whole.horizon.months > hedgeMonths) return whole;
  const months = monthsToDrySeasonEnd(whole, Math.max(LEAST_MONTHS, hedgeMonths + 1));
  const far = withoutFinalVolumes(overMonths(whole, months));
  return { ...far, futureCost: meritOrderCuts(far) };
}

export function withoutFinalVolumes(input: Case): Case {
  return { ...input, hydroPlants: input.hydroPlants.map(({ minFinalVolume: _, ...plant }) => plant) };
}

/** The case over any number of months. Its last year repeats, and its last month stands for those that it lacks. */
function overMonths(input: Case, months: number): Case {
  const extend = (values: unknown[]) =>
    Array.from({ length: months }, (_, month) => {
      const earlier = month - 12 * Math.max(Math.ceil((month + 1 - values.length) / 12), 0);
      return values[earlier < 0 ? values.length - 1 : earlier];
    });
  return { ...mapSeries(input, extend), horizon: { ...input.horizon, months } };
}

/** The first count of months, from `least` on, after which lakes that evened out a mean year's inflows would be lowest. */
export function monthsToDrySeasonEnd(whole: Case, least: number): number {
  const year = overMonths(whole, 12);
  const { hydroPlants } = whole.inflowRecordStart ? withRecordedInflows(year, "mean") : year;
  const energies = energyPerVolume(whole);
  const inflows = Array.from({ length: 12 }, (_, month) =>
    hydroPlants.reduce((sum, { inflow }, plant) => sum + energies[plant] * valueAt(inflow, month), 0),
  );
  const mean = inflows.reduce((sum, inflow) => sum + inflow) / 12;
  const storage = inflows.map((_, month) =>
    inflows.slice(0, month + 1).reduce((sum, inflow) => sum + inflow - mean, 0),
  );
  const first = storage.indexOf(Math.min(...storage)) + 1;
  return first + 12 * Math.ceil((least - first) / 12);
}

/** A mild ending: as storage falls from ample to empty, water is worth what ever dearer thermal plants would charge. */
function meritOrderCuts(input: Case): Cut[] {
  const last = input.horizon.months - 1;
  const shares = Array.from({ length: MERIT_ORDER_STEPS }, (_, step) => (step + 0.5) / MERIT_ORDER_STEPS);
  const offers = gridOf(input)
    .thermalPlants.flatMap(({ minGeneration, maxGeneration, cost, quadraticCost }) => {
      const range = maxGeneration[last] - minGeneration[last];
      const priceAt = (share: number) => cost[last] + quadraticCost[last] * (minGeneration[last] + share * range);
      return shares.map((share) => ({ power: range / shares.length, price: Math.max(priceAt(share), 0) }));
    })
    .sort((left, right) => right.price - left.price);
  const capacity = offers.reduce((sum, { power }) => sum + power, 0);
  const energies = energyPerVolume(input);
  // Each point's tangent prices one step of storage, from that step's top downwards.
  const points: CostPoint[] = [];
  for (let step = MERIT_ORDER_STEPS; step >= 0; step--) {
    let dearer = 0;
    const isMarginal = ({ power }: { power: number }) => {
      dearer += power;
      return dearer > ((step + 0.5) / MERIT_ORDER_STEPS) * capacity;
    };
    const price = offers.find(isMarginal)?.price ?? 0;
    const volumes = volumesAt(input, last, ((step + 1) / MERIT_ORDER_STEPS) * AMPLE_STORAGE);
    const cost = points.length > 0 ? costAlong(points[0], volumes) : 0;
    points.unshift({ volumes, cost, waterValues: energies.map((energy) => energy * price) });
  }
  return cutsThrough(input, madeConvex(points));
}
