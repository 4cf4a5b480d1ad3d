import { SIZE_LIMITS } from "../../../case/size-limits.js";
import type { DeckFile } from "./file.js";
import { Study } from "./study.js";

export type Settings = ReturnType<typeof readSettings>;

/** Reads dger.dat, where a line's number gives its meaning. Older decks stop before the later switches. */
export function readSettings(dger: DeckFile) {
  const integer = (line: number, what: string, least: number, most: number) =>
    dger.line(line, what).integer(21, 25, what, least, most);
  const option = (line: number) => dger.lines[line - 1]?.optionalInteger(21, 25, "the switch") ?? 0;
  const years = integer(4, "the number of years", 1, SIZE_LIMITS.months / 12);
  const month = integer(6, "the first month", 1, 12);
  return {
    title: dger.line(1, "the title").name(0, 200),
    study: new Study(integer(7, "the first year", 1900, 2200), month, years),
    staticYears: option(8) + option(9),
    firstRecordYear: integer(21, "the first year of the inflow record", 1800, 2200),
    posts: dger.line(21, "the number of posts").optionalInteger(25, 29, "the switch for 600 posts", 0, 1) ? 600 : 320,
    initialStorageFromPlants: integer(22, "the source of the initial storage", 0, 1) === 1,
    initialStorageLine: dger.line(24, "the initial storage"),
    annualDiscountRate: dger.line(26, "the discount rate").number(21, 26, "the discount rate", 0, 100) / 100,
    maintenanceYears: integer(33, "the years of thermal maintenance", 0, years + 2),
    usesWithdrawals: integer(41, "the switch for withdrawals", 0, 9) > 0,
    usesAdditionalLoad: integer(51, "the switch for additional load", 0, 9) > 0,
    ignoresMinimumFlows: option(63) > 0,
    /** 0 neither TURBMAXT nor TURBMINT, 1 both, 2 the first alone, 3 the second alone. */
    usesTurbineLimits: option(87),
    isOn: (line: number) => option(line) > 0,
  };
}
