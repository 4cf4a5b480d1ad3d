import type { DeckFile, DeckLine } from "../deck/file.js";
import type { Study } from "../deck/study.js";
import type { Registration, UnitSet } from "./registry.js";

/** A plant's block in exph.dat. Dates are positions in the study. */
export interface Expansion {
  readonly line: DeckLine;
  filling?: { from: number; months: number; filledPercentage: number };
  readonly units: { line: DeckLine; from: number; power: number; set: number }[];
}

/** The blocks by plant code. */
export function readExpansions(file: DeckFile | undefined, study: Study): Map<number, Expansion> {
  const expansions = new Map<number, Expansion>();
  if (!file) return expansions;
  const dateAt = (line: DeckLine, column: number, what: string) => {
    const month = line.integer(column, column + 2, `the month ${what}`, 1, 12);
    return study.indexOf(line.integer(column + 3, column + 7, `the year ${what}`, 1900), month);
  };
  for (file.skip(3); file.peek(); ) {
    if (file.peek()?.isBlank) {
      file.skip(1);
      continue;
    }
    const rows = [...file.block("a plant's block")];
    if (rows.length === 0) continue;
    const [first] = rows;
    const code = first.integer(0, 4, "the plant's code", 1);
    if (expansions.has(code)) throw first.error(`plant ${code} already has a block`);
    const expansion: Expansion = { line: first, units: [] };
    expansions.set(code, expansion);
    if (first.text(18, 25) !== "") {
      expansion.filling = {
        from: dateAt(first, 18, "in which filling starts"),
        months: first.integer(31, 33, "the months of filling"),
        filledPercentage: first.optionalNumber(37, 42, "the % already filled", 0, 100) ?? 0,
      };
    }
    for (const line of rows) {
      if ((line.optionalInteger(0, 4, "the plant's code") ?? code) !== code) {
        throw line.error(`starts another plant, but no 9999 has closed the block of plant ${code}`);
      }
      if (line === first && line.text(44, 58) === "") continue;
      expansion.units.push({
        line,
        from: dateAt(line, 44, "in which the unit enters"),
        power: line.number(52, 58, "the unit's power", 0),
        set: line.integer(63, 65, "the unit's set", 1, 5) - 1,
      });
    }
  }
  return expansions;
}

/** The first month in which a new plant's reservoir works: after its filling, or else with its first unit. */
export function firstWorkingMonth(expansion: Expansion | undefined): number {
  if (expansion?.filling) return expansion.filling.from + expansion.filling.months;
  return (expansion?.units ?? []).reduce((first, { from }) => Math.min(first, from), Infinity);
}

/** The units that a plant has at the start, and those that it gains, each with its first month. */
export function unitsOf(
  status: string,
  record: Registration,
  final: Registration,
  expansion: Expansion | undefined,
): (UnitSet & { from: number })[] {
  const entries = status === "EX" ? [] : (expansion?.units ?? []);
  const gained = entries.map(({ line, from, power, set }) => {
    if (final.sets[set].flow === 0) throw line.error(`the registry has no rated flow for set ${set + 1} of this plant`);
    return { ...final.sets[set], units: 1, power, from };
  });
  const existing = record.sets.slice(0, status === "NE" ? 0 : record.setCount).map((set, index) => {
    // The registry describes the finished plant. So its count includes the new units, unless modif.dat gives the count
    // at the start.
    const toCome = set.units === final.sets[index].units ? entries.filter((entry) => entry.set === index).length : 0;
    return { ...set, units: Math.max(set.units - toCome, 0), from: -Infinity };
  });
  return [...existing, ...gained].filter(({ units }) => units > 0);
}
