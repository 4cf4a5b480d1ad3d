import { SIZE_LIMITS } from "../../../case/size-limits.js";
import type { DeckFile } from "./file.js";
import { Study } from "./study.js";

export type Settings = ReturnType<typeof readSettings>;

/** The later lines move between versions of NEWAVE, so they are found by their labels. */
const LAST_FIXED_LINE = 84;
/** The limits of modif.dat that count under each value of their switch. */
const TURBINE_LIMITS: ("TURBMINT" | "TURBMAXT")[][] = [[], ["TURBMINT", "TURBMAXT"], ["TURBMAXT"], ["TURBMINT"]];

/** Reads dger.dat, where a line's number gives its meaning. Older decks stop before the later switches. */
export function readSettings(dger: DeckFile) {
  const integer = (line: number, what: string, least: number, most: number) =>
    dger.line(line, what).integer(21, 25, what, least, most);
  const lineOf = (key: number | RegExp) =>
    typeof key === "number"
      ? dger.lines[key - 1]
      : dger.lines.slice(LAST_FIXED_LINE).find((line) => key.test(line.text(0, 21).toUpperCase()));
  const option = (key: number | RegExp) => lineOf(key)?.optionalInteger(21, 25, "the switch") ?? 0;
  const years = integer(4, "the number of years", 1, SIZE_LIMITS.months / 12);
  const month = integer(6, "the first month", 1, 12);
  const firstYear = integer(7, "the first year", 1900, 2200);
  const postsLine = dger.line(21, "the first year of the inflow record").packed(21, 29);
  return {
    title: dger.line(1, "the title").name(0, 200),
    study: new Study(firstYear, month, years),
    staticYears: option(8) + option(9),
    firstRecordYear: integer(21, "the first year of the inflow record", 1800, 2200),
    posts: postsLine.optionalInteger(25, 29, "the switch for 600 posts", 0, 1) ? 600 : 320,
    initialStorageFromPlants: integer(22, "the source of the initial storage", 0, 1) === 1,
    initialStorageLine: dger.line(24, "the initial storage"),
    annualDiscountRate: dger.line(26, "the discount rate").number(21, 26, "the discount rate", 0, 100) / 100,
    maintenanceYears: integer(33, "the years of thermal maintenance", 0, years + 2),
    usesWithdrawals: integer(41, "the switch for withdrawals", 0, 9) > 0,
    usesAdditionalLoad: integer(51, "the switch for additional load", 0, 9) > 0,
    ignoresMinimumFlows: option(63) > 0,
    levelsVaryByYear: option(40) > 0,
    turbineLimits: TURBINE_LIMITS[option(/TURBINAM/)] ?? [],
    /** Whether each file of limits counts. The switch of curva.dat is that of VMINP too. */
    uses: {
      curva: option(43) > 0,
      agrint: option(47) > 0,
      adterm: option(55) > 0,
      ghmin: option(57) > 0,
      re: option(64) > 0,
    },
    /** Whether vazpast.dat holds flows by post, for the policy or the final simulation. A 1 means energies by REE. */
    usesRecentFlows: [21, 26].some((column) => lineOf(34)?.figure(column, column + 4, "the switch") === "2"),
    /** A 2 means that alpha and lambda vary by month. */
    usesConstantRisk: option(61) === 1,
    usesElectricalFormulas: option(/ELETRI.*ESPECIA/) > 0,
    /** The line of a switch, by its number or its label, if it is on. */
    lineIfOn: (key: number | RegExp) => (option(key) > 0 ? lineOf(key) : undefined),
  };
}
