import { eachMonth, type Grid, type GridGroup } from "../physics/grid.js";
import { difference, least, type Monthly, product, repeated, scaled } from "../physics/monthly.js";
import { monthlyMean, type Period, periodOf } from "../physics/periods.js";
import { bestPowerPerFlowOf } from "./extremes.js";
import { Ledger } from "./ledger.js";
import type { Place } from "./limits.js";
import { groupPenaltiesOf, penaltiesOf } from "./penalties.js";
import type { PaidPenalty } from "./plan.js";
import { leastShortageCost, leastTopUpCost, type Pool, poolsOf } from "./pools.js";

/**
 * Lower bounds on what soft limits must cost, each as if the rivers were run for it alone. A water shortfall could meet
 * any limit with water that is not there, so the bounds hold for schedules whose other shortfalls are within the plan's.
 */
export class Unavoidable {
  private readonly pools: Pool[];
  private readonly penalties: ReturnType<typeof penaltiesOf>;
  /** hm³ from 1 m³/s in each month. */
  private readonly volumePerFlow: Monthly;

  constructor(
    private readonly grid: Grid,
    private readonly periods: readonly Period[],
    private readonly waterShortfall: readonly Monthly[],
  ) {
    this.pools = poolsOf(grid, waterShortfall);
    this.penalties = penaltiesOf(grid);
    this.volumePerFlow = eachMonth(grid, (month) => month.volumePerFlow);
  }

  /** R$, discounted; 0 where no bound is known. */
  costOf({ limit, id }: Pick<Place, "limit" | "id">): number {
    const { grid, periods, pools } = this;
    if (limit === "groupMin") return this.ofGroupMinimum(id);
    const plant = grid.hydroPlants.findIndex((candidate) => candidate.id === id);
    const prices = this.penalties[limit] ?? grid.zeros;
    if (limit === "minOutflow") {
      const flows = monthlyMean(grid, periods, (period) =>
        periods[period].hydroPlants[plant].minOutflow.map((flow) => Math.max(flow, 0)),
      );
      return this.ofReleases(plant, flows, prices);
    }
    if (limit === "water") {
      const gain = difference(pools[plant].gain, product(this.waterShortfall[plant], this.volumePerFlow));
      return leastTopUpCost({ ...pools[plant], gain }, this.perVolume(prices));
    }
    if (limit === "finalVolume") {
      const last = grid.months.length - 1;
      const reachable = this.greatestSum([{ element: plant, coefficient: repeated(1, last + 1) }], last);
      return prices[last] * Math.max(grid.hydroPlants[plant].minFinalVolume - reachable, 0);
    }
    return 0;
  }

  private ofGroupMinimum(id: string): number {
    const onVolumes = this.grid.volumeGroups.find((group) => group.id === id);
    if (onVolumes) return this.ofVolumes(onVolumes);
    const index = this.grid.levelGroups.findIndex((group) => group.id === id);
    const [{ quantity, element, coefficient }, ...others] = this.grid.levelGroups[index].terms;
    if (others.length > 0 || (quantity !== "turbined" && quantity !== "hydroGeneration")) return 0;
    const perFlow = scaled(
      coefficient,
      quantity === "turbined" ? 1 : bestPowerPerFlowOf(this.grid.hydroPlants[element]),
    );
    return least(perFlow) > 0 ? this.ofTurbines(index, perFlow) : 0;
  }

  /**
   * For a minimum on one plant, to which 1 m³/s turbined adds at most `perFlow`. What the turbines cannot give is missed
   * whatever the river brings. The rest is a release like any other.
   */
  private ofTurbines(index: number, perFlow: Monthly): number {
    const { grid, periods } = this;
    const group = grid.levelGroups[index];
    const [{ quantity, element: plant, coefficient }] = group.terms;
    const prices = product(groupPenaltiesOf(grid, group) ?? grid.zeros, perFlow);
    const meanFlow = (figure: (asked: number, capacity: number) => number): Monthly =>
      monthlyMean(grid, periods, (period) => {
        const { levelGroups, hydroPlants, firstMonth } = periods[period];
        const { maxTurbined, maxGeneration } = hydroPlants[plant];
        return levelGroups[index].min.map((min, month) => {
          const at = firstMonth + month;
          const ceiling = quantity === "turbined" ? Infinity : coefficient[at] * maxGeneration[month];
          return figure(Math.max(min / perFlow[at], 0), Math.min(maxTurbined[month], ceiling / perFlow[at]));
        });
      });
    const beyondTurbines = meanFlow((asked, capacity) => Math.max(asked - capacity, 0));
    return product(prices, beyondTurbines).reduce(
      (sum, cost) => sum + cost,
      this.ofReleases(plant, meanFlow(Math.min), prices),
    );
  }

  private ofVolumes(group: GridGroup): number {
    const { grid } = this;
    const { length } = grid.months;
    const sums = eachMonth(grid, (_, month) => this.greatestSum(group.terms, month));
    const ledger = new Ledger(grid);
    ledger.checkGroup(periodOf(grid, 0, length), { ...group, max: repeated(Infinity, length) }, sums);
    return ledger.cost;
  }

  /**
   * The most that a weighted sum of volumes could be at a month's end, by the lakes' limits and by their pools'. A lake
   * holds its pool less the pools just upstream, so a pool weighs its lake's weight less that of the lake below.
   */
  private greatestSum(terms: readonly { element: number; coefficient: Monthly }[], month: number): number {
    const { hydroPlants } = this.grid;
    const weights = repeated(0, hydroPlants.length);
    for (const { element, coefficient } of terms) weights[element] += coefficient[month];
    let [byLakes, byPools] = [0, 0];
    for (let plant = 0; plant < hydroPlants.length; plant++) {
      const { downstream, minVolume, maxVolume } = hydroPlants[plant];
      const poolWeight = weights[plant] - (downstream < 0 ? 0 : weights[downstream]);
      byLakes += weights[plant] * (weights[plant] > 0 ? maxVolume : minVolume)[month];
      byPools += poolWeight * (poolWeight > 0 ? this.pools[plant].fullest : this.pools[plant].floor)[month];
    }
    return Math.min(byLakes, byPools);
  }

  /** Flows are in m³/s, and prices in R$ for each m³/s. */
  private ofReleases(plant: number, flows: Monthly, prices: Monthly): number {
    return leastShortageCost(this.pools[plant], product(flows, this.volumePerFlow), this.perVolume(prices));
  }

  private perVolume(prices: Monthly): Monthly {
    return prices.map((price, month) => price / this.volumePerFlow[month]);
  }
}

/** What a plan pays for each soft limit that it misses, dearest first, and how much of that no schedule could avoid. */
export function paidPenalties(
  grid: Grid,
  periods: readonly Period[],
  { misses }: Ledger,
  waterShortfall: readonly Monthly[],
): PaidPenalty[] {
  const paid = new Map<string, PaidPenalty>();
  for (const { limit, id, cost } of misses) {
    const key = `${limit} ${id}`;
    if (cost > 0) paid.set(key, { limit, id, cost: cost + (paid.get(key)?.cost ?? 0), unavoidable: 0 });
  }
  if (paid.size === 0) return [];
  const bounds = new Unavoidable(grid, periods, waterShortfall);
  for (const penalty of paid.values()) penalty.unavoidable = Math.min(bounds.costOf(penalty), penalty.cost);
  return [...paid.values()].sort((left, right) => right.cost - left.cost);
}
