import { valueAt } from "../series.js";
import { entriesOf, type Fault, LEVELLED_LISTS, listOf, lookUp, monthCountOf, numbersOf } from "./fault.js";
import { idChecker } from "./references.js";

/** How far from 1 the shares may add up. The last digits let 0.999999 through, which is inexact in binary. */
const SHARE_TOLERANCE = 1.000001e-6;
const NEEDS_LEVELS = "needs loadLevels, and the case has none";

/** Shares that do not make a month, and mentions of levels that the case does not have. */
export function* loadLevelFaults(input: unknown): Generator<Fault> {
  const levels = listOf(input, "loadLevels");
  const isAbsent = lookUp(input, "loadLevels") === undefined;
  if (isAbsent && lookUp(input, "loadLevelMonths")) yield { path: ["loadLevelMonths"], cause: NEEDS_LEVELS };
  yield* shareFaults(levels, monthCountOf(input));

  for (const [index, level] of levels.entries()) {
    const id = lookUp(level, "id");
    // A level's id is a key in cases and plans, and every object already answers to keys such as "constructor".
    if (typeof id === "string" && id in Object.prototype)
      yield { path: ["loadLevels", index, "id"], cause: "this id is reserved; give the level another" };
  }
  const check = idChecker(input, "loadLevels");
  for (const list of LEVELLED_LISTS) {
    for (const [index, element] of listOf(input, list).entries()) {
      const path = [list, index, "byLevel"];
      const entries = entriesOf(element, "byLevel");
      if (levels.length > 0) for (const [id] of entries) yield* check(id, [...path, id]);
      else if (isAbsent && entries.length > 0) yield { path, cause: NEEDS_LEVELS };
    }
  }
}

function* shareFaults(levels: readonly unknown[], monthCount: number | undefined): Generator<Fault> {
  const shares = levels.map((level) => numbersOf(lookUp(level, "share")));
  if (shares.some(({ length }) => length !== 1 && length !== monthCount)) return;
  const length = Math.max(0, ...shares.map((share) => share.length));
  const totals = Array.from({ length }, (_, month) => shares.reduce((sum, share) => sum + valueAt(share, month), 0));
  const months = [...totals.keys()].filter((month) => Math.abs(totals[month] - 1) > SHARE_TOLERANCE);
  if (months.length === 0) return;
  const cause = `the shares add up to ${Number(totals[months[0]].toPrecision(10))}, not 1`;
  yield { path: ["loadLevels"], months: length > 1 ? months : [], cause };
}
