import type { Case } from "../../../case/case.js";
import type { GroupLimit } from "../../../case/group-limit.js";
import { hasBound } from "./bounds.js";
import { electricalLimits } from "./formulas.js";
import { exchangeGroups, plantGroups } from "./groups.js";
import { minimumGeneration, turbinedFlows } from "./plants.js";
import { storageFloors } from "./storage.js";
import type { Context } from "./terms.js";

const READERS = [exchangeGroups, plantGroups, electricalLimits, minimumGeneration, turbinedFlows, storageFloors];

/** All the deck's operating limits, over the whole study. */
export function readGroupLimits(context: Context): GroupLimit[] {
  return READERS.flatMap((read) => read(context)).filter(({ terms }) => terms.length > 0);
}

/** The case without the group limits that bound nothing within its horizon. */
export function withoutIdleLimits({ groupLimits = [], ...rest }: Case): Case {
  const bounding = groupLimits.filter(hasBound);
  return { ...rest, ...(bounding.length > 0 && { groupLimits: bounding }) };
}
