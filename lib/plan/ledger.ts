import type { Grid, GridGroup } from "../physics/grid.js";
import type { Monthly } from "../physics/monthly.js";
import type { Period } from "../physics/periods.js";
import { describeMiss } from "./limit-words.js";
import { LIMITS, type Limit, type Place } from "./limits.js";
import { groupPenaltiesOf, isCharged, penaltiesOf } from "./penalties.js";
import type { LimitMiss, Plan } from "./plan.js";

/** Less than this, in MW, m³/s or hm³, is what the barrier or rounding leaves: it is charged but not listed. */
export const NOTICEABLE = 0.01;

interface Miss extends Place {
  readonly amount: number;
  /** R$, discounted. */
  readonly cost: number;
}

/** What an audit has found so far: costs, errors, and the limits that are missed. */
export class Ledger {
  readonly costBreakdown: Plan["costBreakdown"] = {
    thermal: 0,
    deficit: 0,
    surplus: 0,
    water: 0,
    outflow: 0,
    finalVolume: 0,
  };
  readonly residuals: Plan["residuals"] = { waterBalance: 0, powerBalance: 0, loopLaw: 0, limits: 0 };
  /** Of soft limits, and of hard ones. */
  readonly misses: Miss[] = [];
  private readonly breaches: Miss[] = [];
  private readonly penalties = new Map<Period, Partial<Record<Limit, Monthly>>>();

  constructor(private readonly grid: Grid) {
    if (grid.case.groupLimits?.length) this.costBreakdown.groupLimits = 0;
  }

  get cost(): number {
    return Object.values(this.costBreakdown).reduce((sum, part) => sum + part);
  }

  get missedLimits(): LimitMiss[] {
    return this.describe(this.misses.toSorted((left, right) => right.cost - left.cost));
  }

  /** The hard limits that are broken, largest first. They have no price, so the cost says nothing of them. */
  get brokenLimits(): LimitMiss[] {
    return this.describe(this.breaches.toSorted((left, right) => right.amount - left.amount));
  }

  error(residual: keyof Plan["residuals"], size: number): void {
    if (!(size <= 0)) this.residuals[residual] = Math.max(this.residuals[residual], size);
  }

  /** Holds a series of a period against a limit's bounds. */
  check(period: Period, limit: Limit, id: string, values: Monthly, bounds: Monthly): void {
    const { side } = LIMITS[limit];
    for (let month = 0; month < values.length; month++) {
      const amount = side * (bounds[month] - values[month]);
      if (!(amount <= 0)) this.miss(period, limit, id, month, amount);
    }
  }

  miss(period: Period, limit: Limit, id: string, month: number, amount: number): void {
    if (amount <= 0) return;
    const penalties = this.penalties.get(period) ?? penaltiesOf(period);
    this.penalties.set(period, penalties);
    const price = penalties[limit]?.[month];
    const place = { limit, id, month: period.firstMonth + month, level: period.level };
    this.enter(place, amount, LIMITS[limit].penalty, price === undefined ? undefined : price * amount);
  }

  /** Of the months that one payment covers, each miss is listed, and the worst carries the cost. */
  checkGroup(period: Period, group: GridGroup, values: Monthly): void {
    const { firstMonth, level } = period;
    const prices = groupPenaltiesOf(period, group);
    const amounts = values.map((value, month) => Math.max(group.min[month] - value, value - group.max[month]));
    for (let month = 0, unpaid = 0, worst = 0; month < values.length; month++) {
      if (amounts[month] > amounts[worst]) worst = month;
      if (!isCharged(period, group, firstMonth + month)) continue;
      for (; unpaid <= month; unpaid++) {
        if (amounts[unpaid] <= 0) continue;
        const limit = values[unpaid] < group.min[unpaid] ? "groupMin" : "groupMax";
        const cost = prices && (unpaid === worst ? prices[month] * amounts[worst] : 0);
        this.enter({ limit, id: group.id, month: firstMonth + unpaid, level }, amounts[unpaid], "groupLimits", cost);
      }
      worst = month + 1;
    }
  }

  /** A miss is a cost where its limit is soft, and an error where it is hard. */
  private enter(place: Place, amount: number, part?: keyof Plan["costBreakdown"], cost?: number): void {
    const isSoft = part !== undefined && cost !== undefined;
    if (isSoft) this.costBreakdown[part] = (this.costBreakdown[part] ?? 0) + cost;
    else this.error("limits", amount);
    if (amount >= NOTICEABLE) (isSoft ? this.misses : this.breaches).push({ ...place, amount, cost: cost ?? 0 });
  }

  private describe(misses: readonly Miss[]): LimitMiss[] {
    return misses.map((miss) => describeMiss(this.grid, miss, miss.amount));
  }
}
