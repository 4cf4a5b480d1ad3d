import type { GroupLimit } from "../../../case/group-limit.js";
import { SIZE_LIMITS } from "../../../case/size-limits.js";
import type { Period } from "../deck/period.js";
import { compact } from "../deck/study.js";
import type { ByLevel, Levels } from "../levels/levels.js";

type Bound = NonNullable<GroupLimit["min"]> | null;

/** One row of a file of limits. Without a level it holds in all. */
export interface BoundRow {
  readonly period: Period;
  readonly level?: number;
  readonly value: number;
}

/** The strictest of the rows in force in each level and month, which is infinite where there is none. */
export function strictestOf(side: "min" | "max", rows: readonly BoundRow[], levels: Levels): ByLevel {
  const stricter = side === "min" ? Math.max : Math.min;
  return levels.map((level, month) =>
    rows
      .filter(({ period: [first, last], level: own = level }) => own === level && first <= month && month <= last)
      .reduce((bound, { value }) => stricter(bound, value), stricter()),
  );
}

/** A series of bounds as a case writes it: an infinite one is null. */
export function boundOf(values: readonly number[]): Bound {
  const written = [compact(values)].flat().map((value) => (Number.isFinite(value) ? value : null));
  return written.length === 1 ? written[0] : written;
}

/** A limit with its bounds in each level, and with their mean for the months that are planned without levels. */
export function limitOf(
  { name, ...fields }: Pick<GroupLimit, "id" | "terms" | "penalty"> & { name: string },
  { min, max }: { min?: ByLevel; max?: ByLevel },
  levels: Levels,
): GroupLimit {
  return {
    ...fields,
    name: name.slice(0, SIZE_LIMITS.textLength),
    ...(min && { min: boundOf(levels.meanOf(min)) }),
    ...(max && { max: boundOf(levels.meanOf(max)) }),
    ...levels.byLevel({ min, max }, boundOf),
  };
}

/** Whether the limit bounds anything, in some month or level. */
export function hasBound(limit: GroupLimit): boolean {
  const bounds = [limit, ...Object.values(limit.byLevel ?? {})].flatMap(({ min, max }) => [min, max].flat());
  return bounds.some((bound) => typeof bound === "number");
}
