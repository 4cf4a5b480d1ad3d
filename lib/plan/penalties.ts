import { monthIndex } from "../case/calendar.js";
import { isOnVolumes } from "../case/group-limit.js";
import { eachMonth, type Grid, type GridGroup } from "../physics/grid.js";
import type { Monthly } from "../physics/monthly.js";
import { LIMIT_NAMES, LIMITS, type Limit, PENALTIES } from "./limits.js";

/** By soft limit, R$ for missing it by one unit (hm³, m³/s or MW) in each month, discounted. A hard one is absent. */
export function penaltiesOf(grid: Grid): Partial<Record<Limit, Monthly>> {
  const prices: Partial<Record<Limit, Monthly>> = {};
  for (const limit of LIMIT_NAMES) {
    const { penalty } = LIMITS[limit];
    const price = penalty && grid.case.penalties?.[penalty];
    if (penalty === undefined || price === undefined) continue;
    const { per } = PENALTIES[penalty];
    prices[limit] = eachMonth(grid, (month) => price * (per ? month[per] : 1) * month.discount);
  }
  return prices;
}

/** The same for a group limit; undefined if it is hard. */
export function groupPenaltiesOf(grid: Grid, { data }: GridGroup): Monthly | undefined {
  const { penalty } = data;
  if (penalty === undefined) return undefined;
  return eachMonth(grid, ({ hours, discount }) => penalty * (isOnVolumes(data) ? 1 : hours) * discount);
}

/** Whether a month pays for a group limit's worst miss since the last payment. Every month does without `chargedIn`. */
export function isCharged({ case: { horizon } }: Grid, { data: { chargedIn } }: GridGroup, month: number): boolean {
  return (
    chargedIn === undefined ||
    month === horizon.months - 1 ||
    (monthIndex(horizon.start) + month) % 12 === chargedIn - 1
  );
}
