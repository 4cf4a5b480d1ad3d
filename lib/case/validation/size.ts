import { SIZE_LIMITS } from "../size-limits.js";
import { entriesOf, type Fault, LEVELLED_LISTS, LISTS_WITH_IDS, listOf, lookUp, monthCountOf } from "./fault.js";

const overLimit = (count: number, things: string, limit: number) =>
  `${count.toLocaleString("en")} ${things} is over the limit of ${limit.toLocaleString("en")}`;

/** What makes a case too large to look at any further. */
export function sizeFaults(input: unknown): Fault[] {
  const faults: Fault[] = [];
  const months = lookUp(input, "horizon", "months");
  if (typeof months === "number" && Number.isFinite(months) && months > SIZE_LIMITS.months) {
    faults.push({ path: ["horizon", "months"], cause: overLimit(months, "months", SIZE_LIMITS.months) });
  }
  const limitLength = (list: readonly unknown[], path: Fault["path"], limit: number) => {
    if (list.length > limit) faults.push({ path, cause: overLimit(list.length, "entries", limit) });
  };
  for (const list of LISTS_WITH_IDS) limitLength(listOf(input, list), [list], SIZE_LIMITS[list]);
  limitLength(listOf(input, "futureCost"), ["futureCost"], SIZE_LIMITS.cuts);
  if (faults.length > 0) return faults;
  for (const [index, limit] of listOf(input, "groupLimits").entries())
    limitLength(listOf(limit, "terms"), ["groupLimits", index, "terms"], SIZE_LIMITS.terms);
  return faults.length > 0 ? faults : productFaults(input);
}

/** A month with load levels counts once for each of them. */
function productFaults(input: unknown): Fault[] {
  const total = (list: string, count: (element: unknown) => number) =>
    listOf(input, list).reduce((sum: number, element) => sum + count(element), 0);
  const tiers = total("subsystems", (subsystem) => listOf(subsystem, "deficitTiers").length);
  const terms = total("groupLimits", (limit) => listOf(limit, "terms").length);
  const elements = LEVELLED_LISTS.reduce((sum, list) => sum + listOf(input, list).length, tiers + terms);
  const waterValues = total("futureCost", (cut) => entriesOf(cut, "waterValues").length);

  const months = monthCountOf(input) ?? 1;
  const stated = lookUp(input, "loadLevelMonths");
  const levelMonths = typeof stated === "number" && stated >= 0 ? Math.min(stated, months) : months;
  const periods = months + levelMonths * Math.max(listOf(input, "loadLevels").length - 1, 0);
  const span = periods > months ? `${periods} months and load levels` : `${months} months`;

  const kinds = terms > 0 ? ", deficit tiers, group limits and terms" : " and deficit tiers";
  const products = [
    [elements, `plants, lines, subsystems${kinds}`, waterValues, SIZE_LIMITS.elementMonths],
    [listOf(input, "hydroPlants").length, "hydro plants", 0, SIZE_LIMITS.hydroPlantMonths],
  ] as const;
  for (const [count, things, extra, limit] of products) {
    const size = count * periods + extra;
    if (size <= limit) continue;
    const cuts = extra > 0 ? ` + ${extra.toLocaleString("en")} water values in cuts` : "";
    const product = `${count.toLocaleString("en")} ${things} × ${span}${cuts}`;
    return [{ path: [], cause: `${product} = ${overLimit(size, "in all", limit)}` }];
  }
  return [];
}
