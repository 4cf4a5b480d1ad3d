// The soft limits on one hydro plant's generation and turbined flow.
import type { GroupLimit } from "../../../case/group-limit.js";
import { dateAt } from "../deck/period.js";
import { valuesInLevel } from "../hydro/changes.js";
import type { ByLevel, Levels } from "../levels/levels.js";
import { limitOf } from "./bounds.js";
import type { Context } from "./terms.js";

/** A TURBMAXT of this many m³/s lifts the limit. */
const LIFTED = 99_999;

/** The floors of ghmin.dat. A row holds until the plant's next one for the same level. */
export function minimumGeneration({ deck, levels, prices, hydro }: Context): GroupLimit[] {
  const rows = [...(deck.switchedText("ghmin")?.skip(2).block("the minimum generation") ?? [])]
    .filter((line) => !/^(PRE|POS)$/i.test(line.text(8, 12)))
    .map((line) => ({
      code: line.integer(0, 3, "the plant", 1),
      from: dateAt(line, 5, "the", deck.study),
      level: line.integer(14, 15, "the load level", 0, levels.count),
      value: line.number(16, 24, "the minimum generation", 0),
    }))
    .sort((one, other) => one.from - other.from);
  const strangers = rows.map(({ code }) => code).filter((code) => hydro.ids.get(code) === undefined);
  deck.noteLeftOut("Minimum generation (ghmin.dat) of plants that are not in the study", new Set(strangers));

  return hydro.sites.flatMap(({ code, region }) => {
    const id = hydro.ids.get(code);
    const own = rows.filter((row) => row.code === code);
    if (id === undefined || own.length === 0) return [];
    const floors = levels.map(
      (level, month) => own.findLast((row) => row.from <= month && [0, level + 1].includes(row.level))?.value ?? 0,
    );
    const fields = {
      id: `min-generation-${id}`,
      name: `Minimum generation of ${id}`,
      terms: [{ quantity: "hydroGeneration" as const, id }],
      penalty: prices.ofEnergy("GHMIN", region),
    };
    return [limitOf(fields, { min: withoutZeros(floors, levels) }, levels)];
  });
}

/** TURBMINT and TURBMAXT of modif.dat. Spill neither meets the first nor counts against the second. */
export function turbinedFlows({ deck, levels, prices, hydro }: Context): GroupLimit[] {
  return hydro.sites.flatMap(({ code, region, changes, dated, worksFrom }) => {
    const id = hydro.ids.get(code);
    const keywords = deck.settings.turbineLimits.filter((keyword) => dated[keyword]);
    if (id === undefined) return [];
    return keywords.map((keyword) => {
      const stated = levels.ids.map((_, level) => valuesInLevel(changes, keyword, deck.study, level, levels.count));
      const flows = (absent: number) =>
        levels.map((level, month) => {
          const flow = stated[level][month];
          return month < worksFrom || flow === undefined || flow >= LIFTED ? absent : flow;
        });
      const isFloor = keyword === "TURBMINT";
      const fields = {
        id: `${isFloor ? "min" : "max"}-turbined-${id}`,
        name: `${isFloor ? "Minimum" : "Maximum"} turbined flow of ${id}`,
        terms: [{ quantity: "turbined" as const, id }],
        penalty: prices.ofFlow(isFloor ? "TURBMN" : "TURBMX", region),
      };
      return limitOf(fields, isFloor ? { min: withoutZeros(flows(0), levels) } : { max: flows(Infinity) }, levels);
    });
  });
}

/** A month whose floor is 0 in every level has no floor. */
function withoutZeros(floors: ByLevel, levels: Levels): ByLevel {
  return levels.map((level, month) => (floors.some((series) => series[month] > 0) ? floors[level][month] : -Infinity));
}
