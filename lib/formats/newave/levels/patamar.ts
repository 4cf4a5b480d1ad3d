import { SIZE_LIMITS } from "../../../case/size-limits.js";
import type { Deck } from "../deck/deck.js";
import type { DeckFile, DeckLine } from "../deck/file.js";
import type { ByLevel } from "./levels.js";

/** The factors of each key line, by its numbers joined with a blank. */
export type Factors = ReadonlyMap<string, ByLevel>;

export interface Patamar {
  /** Shares of the month, as the deck rounds them. */
  readonly durations: ByLevel;
  /** By subsystem. */
  readonly load: Factors;
  /** By the subsystems that a flow leaves and enters. */
  readonly exchange: Factors;
  /** By subsystem and block of non-simulated generation. */
  readonly fixed: Factors;
}

/** Where a row's twelve values stand. */
const DURATIONS = { first: 6, step: 8 };
const FACTORS = { first: 8, step: 7 };
const VALUE_WIDTH = 6;
/** Allows for the rounding of a mean that should be 1. */
const TOLERANCE = 0.005;

/** Reads patamar.dat. Nothing if the deck has a single level. */
export function readPatamar(deck: Deck): Patamar | undefined {
  const file = deck.text("patamar");
  const count = file.skip(2).next("the number of load levels");
  const levels = count.integer(0, 4, "the number of load levels", 1, SIZE_LIMITS.loadLevels);
  if (levels === 1) return undefined;

  const start = file.skip(3).peek() ?? count;
  const durations = readRows(deck, file, levels, DURATIONS, "the durations");
  const monthOffOne = (factors?: ByLevel) =>
    deck.study
      .map((month) => durations.reduce((sum, shares, level) => sum + shares[month] * (factors?.[level][month] ?? 1), 0))
      .findIndex((mean) => Math.abs(mean - 1) > TOLERANCE);
  if (monthOffOne() >= 0) throw start.error(`the durations of ${deck.study.label(monthOffOne())} do not add up to 1`);

  const readFactors = (headerLines: number, keyNumbers: number, what: string): Factors => {
    const factors = new Map<string, ByLevel>();
    file.skip(headerLines);
    // The last block of a file may end without its 9999.
    for (let key = nextRow(file); key && !key.isEnd; key = nextRow(file)) {
      const words = key.text(0).split(/\s+/);
      const numbers = Array.from({ length: keyNumbers }, (_, at) => key.parse(words[at], `the key of ${what}`));
      if (!numbers.every((number) => Number.isInteger(number) && number < 1000))
        throw key.error(`expected the key line of ${what}`);
      if (factors.has(numbers.join(" "))) throw key.error(`${what} of ${numbers.join(", ")} are given twice`);
      const rows = readRows(deck, file, levels, FACTORS, what);
      const month = monthOffOne(rows);
      if (month >= 0) deck.notes.warnings.push(`${key.place}: ${what} of ${deck.study.label(month)} do not average 1`);
      factors.set(numbers.join(" "), rows);
    }
    return factors;
  };
  return {
    durations,
    load: readFactors(4, 1, "the load factors"),
    exchange: readFactors(5, 2, "the exchange factors"),
    fixed: readFactors(4, 2, "the factors of non-simulated generation"),
  };
}

function nextRow(file: DeckFile): DeckLine | undefined {
  while (file.peek()?.isBlank) file.skip(1);
  return file.peek() && file.next("a row");
}

/** A row for each level and year, or for each level alone if dger.dat says that all years are alike. */
function readRows(deck: Deck, file: DeckFile, levels: number, columns: typeof FACTORS, what: string): ByLevel {
  const { study, settings } = deck;
  const nextSet = () => Array.from({ length: levels }, (_, level) => file.next(`${what} of level ${level + 1}`));
  const sets = new Map<number, DeckLine[]>();
  const yearAhead = () => Number(/^ {0,4}((?:19|2\d)\d\d)\s/.exec(file.peek()?.content ?? "")?.[1]);
  if (!settings.levelsVaryByYear && !yearAhead()) {
    return nextSet().map((line) => {
      const words = line.text(0).split(/\s+/);
      const values = Array.from({ length: 12 }, (_, at) => line.parse(words[at], `value ${at + 1} of ${what}`));
      if (values.some((value) => value < 0)) throw line.error(`${what} must be at least 0`);
      return study.map((_, __, month) => values[month - 1]);
    });
  }
  for (let year = yearAhead(); year; year = yearAhead()) {
    if (sets.has(year)) throw file.next(what).error(`${what} of ${year} are given twice`);
    sets.set(year, nextSet());
  }
  return Array.from({ length: levels }, (_, level) =>
    study.map((index, year, month) => {
      const line = sets.get(year)?.[level];
      if (!line) throw file.next(`${what} of ${year}`).error(`expected the rows of ${year} for ${what}`);
      const column = columns.first + columns.step * (month - 1);
      return line.number(column, column + VALUE_WIDTH, `${what} in ${study.label(index)}`, 0);
    }),
  );
}
