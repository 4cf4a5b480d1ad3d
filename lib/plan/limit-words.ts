import { unitOf } from "../case/group-limit.js";
import type { Grid } from "../physics/grid.js";
import { LIMITS, type Place } from "./limits.js";
import type { LimitMiss, Plan } from "./plan.js";

export const figure = (amount: number): string =>
  String(amount >= 100 ? Math.round(amount) : Number(amount.toPrecision(3)));

/** A place as a plan lists it, and as its message opens. */
function locate({ months }: Grid, { limit, id, month, level, scenario }: Place) {
  const { label } = months[month];
  return {
    fields: {
      limit,
      id,
      month: label,
      ...(level !== undefined && { level }),
      ...(scenario !== undefined && { scenario }),
    },
    words: [scenario && `scenario ${scenario}`, id, label, level].filter(Boolean).join(", "),
  };
}

function unitAt(grid: Grid, { limit, id }: Place): LimitMiss["unit"] {
  const { unit } = LIMITS[limit];
  if (unit) return unit;
  const group = grid.case.groupLimits?.find((candidate) => candidate.id === id);
  if (!group) throw new RangeError(`the case has no group limit ${id}`);
  return unitOf(group);
}

export function describeMiss(grid: Grid, place: Place, amount: number): LimitMiss {
  const { name, side, missed = side > 0 ? "short by" : "exceeded by" } = LIMITS[place.limit];
  const { fields, words } = locate(grid, place);
  const unit = unitAt(grid, place);
  return { ...fields, amount, unit, message: `${words}: ${name} ${missed} ${figure(amount)} ${unit}` };
}

export function describeBinding(grid: Grid, place: Place): Plan["opposingLimits"][number] {
  const { fields, words } = locate(grid, place);
  return { ...fields, message: `${words}: held at the ${LIMITS[place.limit].name}` };
}
