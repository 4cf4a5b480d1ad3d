// The hard ceilings of agrint.dat and re.dat. Each file lists its groups, and then their limits by period.
import type { GroupLimit } from "../../../case/group-limit.js";
import type { DeckFile, DeckLine } from "../deck/file.js";
import { periodAt } from "../deck/period.js";
import { type BoundRow, limitOf, strictestOf } from "./bounds.js";
import { type Context, type DeckTerm, flowTerm, hydroTerm, sumOf } from "./terms.js";

interface Layout {
  readonly id: string;
  readonly title: string;
  readonly headerLines: number;
  /** The column at which a row's group number ends. */
  readonly numberEnd: number;
  readonly termsOf: (line: DeckLine) => DeckTerm[];
  readonly boundsOf: (line: DeckLine) => BoundRow[];
  readonly commentOf: (line: DeckLine) => string;
}

const NO_LIMIT = -1;
const PLANTS_IN_A_ROW = 10;

export function exchangeGroups(context: Context): GroupLimit[] {
  const { deck, levels } = context;
  return readGroups(context, deck.switchedText("agrint"), {
    id: "exchange-group",
    title: "exchange group",
    headerLines: 3,
    numberEnd: 4,
    termsOf: (line) => {
      const ends = [line.integer(5, 8, "the subsystem"), line.integer(9, 12, "the subsystem")];
      return [flowTerm(context, line, ends, line.number(13, 20, "the coefficient", 0))];
    },
    boundsOf: (line) => {
      const period = periodAt(line, [6, 14], deck.study, true);
      return levels.ids.flatMap((_, level) => {
        const value = line.number(22 + 8 * level, 29 + 8 * level, `the limit of level ${level + 1}`);
        if (value < 0 && value !== NO_LIMIT)
          throw line.error(`a limit must be at least 0, or -1 for none, not ${value}`);
        return value === NO_LIMIT ? [] : [{ period, level, value }];
      });
    },
    // Some decks have more columns of limits than they have levels.
    commentOf: (line) => line.name(22).replace(/^([-\d.]+(\s+|$))+/, ""),
  });
}

export function plantGroups(context: Context): GroupLimit[] {
  const { deck, levels } = context;
  return readGroups(context, deck.switchedText("re"), {
    id: "plant-group",
    title: "plant group",
    headerLines: 2,
    numberEnd: 3,
    termsOf: (line) =>
      Array.from({ length: PLANTS_IN_A_ROW }, (_, at) =>
        line.optionalInteger(6 + 4 * at, 9 + 4 * at, "the plant"),
      ).flatMap((code) => (code ? [hydroTerm(context, code)] : [])),
    boundsOf: (line) => {
      const level = line.integer(20, 21, "the load level", 0, levels.count);
      const value = line.number(22, 37, "the limit", 0);
      return [{ period: periodAt(line, [4, 12], deck.study), value, ...(level > 0 && { level: level - 1 }) }];
    },
    commentOf: (line) => line.name(37),
  });
}

function readGroups(context: Context, file: DeckFile | undefined, layout: Layout): GroupLimit[] {
  if (!file) return [];
  const { title, headerLines } = layout;
  const numberOf = (line: DeckLine) => line.integer(0, layout.numberEnd, `the ${title}`, 1);
  const groups = new Map<number, { terms: DeckTerm[]; rows: BoundRow[]; comment: string }>();
  for (const line of file.skip(headerLines).block(`the ${title}s`)) {
    const group = groups.get(numberOf(line)) ?? { terms: [], rows: [], comment: "" };
    group.terms.push(...layout.termsOf(line));
    groups.set(numberOf(line), group);
  }
  for (const line of file.skip(headerLines).block(`the limits of the ${title}s`)) {
    const group = groups.get(numberOf(line));
    if (!group) throw line.error(`${title} ${numberOf(line)} is not listed at the top of the file`);
    group.rows.push(...layout.boundsOf(line));
    group.comment ||= layout.commentOf(line).replace(/\s+/g, " ");
  }
  return [...groups].map(([number, group]) => {
    const { terms, words } = sumOf(context, `${title} ${number} (${file.name})`, group.terms);
    const name = group.comment && group.comment !== words ? `${group.comment}: ${words}` : words;
    const max = strictestOf("max", group.rows, context.levels);
    return limitOf({ id: `${layout.id}-${number}`, name, terms }, { max }, context.levels);
  });
}
