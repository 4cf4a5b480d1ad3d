import { SIZE_LIMITS } from "../size-limits.js";
import { type Fault, LISTS, listOf, lookUp, monthCountOf } from "./fault.js";

const overLimit = (count: number, things: string, limit: number) =>
  `${count.toLocaleString("en")} ${things} is over the limit of ${limit.toLocaleString("en")}`;

/** What makes a case too large to look at any further. */
export function sizeFaults(input: unknown): Fault[] {
  const faults: Fault[] = [];
  const months = lookUp(input, "horizon", "months");
  if (typeof months === "number" && Number.isFinite(months) && months > SIZE_LIMITS.months) {
    faults.push({ path: ["horizon", "months"], cause: overLimit(months, "months", SIZE_LIMITS.months) });
  }
  let elements = 0;
  for (const list of LISTS) {
    const { length } = listOf(input, list);
    if (length > SIZE_LIMITS[list])
      faults.push({ path: [list], cause: overLimit(length, "entries", SIZE_LIMITS[list]) });
    elements += length;
  }
  if (faults.length > 0) return faults;

  for (const subsystem of listOf(input, "subsystems")) elements += listOf(subsystem, "deficitTiers").length;
  const monthCount = monthCountOf(input) ?? 1;
  const products = [
    [elements, "plants, lines, subsystems and deficit tiers", SIZE_LIMITS.elementMonths],
    [listOf(input, "hydroPlants").length, "hydro plants", SIZE_LIMITS.hydroPlantMonths],
  ] as const;
  for (const [count, things, limit] of products) {
    if (count * monthCount <= limit) continue;
    const product = `${count.toLocaleString("en")} ${things} × ${monthCount} months`;
    return [{ path: [], cause: `${product} = ${overLimit(count * monthCount, "in all", limit)}` }];
  }
  return [];
}
