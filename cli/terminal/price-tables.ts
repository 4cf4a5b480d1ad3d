import { sum } from "../../lib/case/sums.js";
import { groupSeriesOf, LEAST_PRICE } from "../../lib/plan/group-series.js";
import { levelsOf, nameOf } from "../../lib/plan/names.js";
import type { Plan } from "../../lib/plan/plan.js";
import { clipped, count, figure, shortTable, table } from "./format.js";

/** Each subsystem's marginal cost in each load level. */
export function levelTable(plan: Plan): string[] {
  const { ids, months } = levelsOf(plan);
  if (months === 0) return [];
  const rows = plan.subsystems
    .filter((_, index) => plan.case?.subsystems[index].demand !== undefined)
    .map(({ id, byLevel }) => [
      id,
      ...ids.map((level) => figure(sum(byLevel?.[level].marginalCost ?? []) / months, 2)),
    ]);
  return [
    `Marginal cost by load level, R$/MWh, mean of the ${count(months, "month")} with levels`,
    ...table([["", ...ids.map((level) => nameOf(plan, "loadLevels", level))], ...rows]),
  ];
}

/** Why a plan has no price above 0, if it has none. */
export function zeroPriceAdvice({ subsystems }: Plan): string[] {
  if (subsystems.some(({ marginalCost }) => marginalCost.some((price) => price >= LEAST_PRICE))) return [];
  return [
    "No price is above 0, because water is never scarce in this plan. It knows its inflows in advance, and they are",
    "enough to meet the demand with no fuel beyond the thermal plants' minimums. Real prices come from the risk that",
    "the rain fails: jusante hedge plans against many scenarios at once, and prices that risk.",
  ];
}

/** The lines whose limits cost the most. A month with levels counts by its dearest. */
export function congestionTable({ lines }: Plan): string[] {
  const rows = lines
    .map(({ id, congestionPrice, byLevel = {} }) => ({
      id,
      prices: congestionPrice
        .map((mean, month) =>
          Math.max(mean, ...Object.values(byLevel).map((level) => level.congestionPrice[month] ?? 0)),
        )
        .filter((price) => price >= LEAST_PRICE),
    }))
    .filter(({ prices }) => prices.length > 0)
    .sort((a, b) => sum(b.prices) - sum(a.prices))
    .map(({ id, prices }) => [id, figure(prices.length), figure(Math.max(...prices), 2)]);
  return shortTable(["Most congested lines", "Months at limit", "Highest price, R$/MWh"], rows);
}

/** Their prices have unlike units, so those that bind most often come first. */
export function groupTable(plan: Plan): string[] {
  const groups = groupSeriesOf(plan);
  const rows = groups
    .filter(({ bindingMonths }) => bindingMonths > 0)
    .sort((a, b) => b.bindingMonths - a.bindingMonths || b.highestPrice - a.highestPrice)
    .map(({ id, name, bindingMonths, highestPrice, priceUnit }) => [
      clipped(name || id),
      figure(bindingMonths),
      `${figure(highestPrice, 2)} ${priceUnit}`,
    ]);
  if (groups.length > 0 && rows.length === 0) return [`No group limit binds, of ${figure(groups.length)}.`];
  return shortTable([`Group limits that bind, ${rows.length} of ${groups.length}`, "Months", "Highest price"], rows);
}
