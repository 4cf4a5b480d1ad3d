import { eachMonth, type Grid } from "../physics/grid.js";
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
