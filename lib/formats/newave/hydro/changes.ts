import type { DeckFile, DeckLine } from "../deck/file.js";
import type { Study } from "../deck/study.js";
import type { Registration } from "./registry.js";

/** A line of modif.dat: a keyword, and arguments in free format. */
export interface Change {
  readonly line: DeckLine;
  readonly keyword: string;
  readonly words: readonly string[];
}

const DATED = ["VAZMINT", "VMAXT", "VMINT", "VMINP", "CFUGA", "CMONT", "TURBMAXT", "TURBMINT"] as const;
type DatedKeyword = (typeof DATED)[number];
/** By keyword, the value in force in each month of the study. Volumes are in hm³. */
export type DatedValues = Partial<Record<DatedKeyword, (number | undefined)[]>>;

/** The changes by plant code. */
export function readChanges(file: DeckFile | undefined): Map<number, Change[]> {
  const blocks = new Map<number, Change[]>();
  let block: Change[] | undefined;
  for (const line of file?.skip(2).rest() ?? []) {
    const [first, ...words] = line.content.trim().split(/\s+/);
    const keyword = first.toUpperCase();
    if (/^[A-Z]+[-+.]?\d/.test(keyword))
      throw line.error(`${JSON.stringify(first.slice(0, 40))} needs a blank between its keyword and its number`);
    if (keyword === "USINA") {
      const code = line.parse(words[0], "the plant's code");
      block = blocks.get(code) ?? [];
      blocks.set(code, block);
    } else if (block) block.push({ line, keyword, words });
    else throw line.error("comes before the first USINA line, so it belongs to no plant");
  }
  return blocks;
}

/** The record after its changes, the values that vary by month, and the changes that the model has no place for. */
export function applyChanges(
  original: Registration,
  changes: readonly Change[],
  study: Study,
): { record: Registration; dated: DatedValues; unused: Change[] } {
  const record = structuredClone(original);
  const isDated = ({ keyword }: Change) => DATED.some((dated) => dated === keyword);
  const unused = changes.filter((change) => !isDated(change) && !amend(record, original, change));
  const dated: DatedValues = {};
  for (const keyword of DATED) {
    const read = (change: Change) => (keyword.startsWith("VM") ? volumeOf(change, 2, record) : argument(change, 2));
    if (changes.some((change) => change.keyword === keyword)) dated[keyword] = inForce(changes, keyword, study, read);
  }
  return { record, dated, unused };
}

/** A dated flow in one load level. A row gives one value for each level, or one for all. */
export function valuesInLevel(
  changes: readonly Change[],
  keyword: DatedKeyword,
  study: Study,
  level: number,
  levels: number,
) {
  return inForce(changes, keyword, study, (change) => {
    const hasLevels = change.words.slice(2, 2 + levels).filter((word) => /^[\d.]+$/.test(word)).length === levels;
    return argument(change, hasLevels ? 2 + level : 2);
  });
}

/** A row holds until the next date. Of two with the same date, the later holds. */
function inForce(changes: readonly Change[], keyword: DatedKeyword, study: Study, read: (change: Change) => number) {
  const steps = changes
    .filter((change) => change.keyword === keyword)
    .map((change) => ({ from: dateOf(change, study), value: read(change) }))
    .sort((one, other) => one.from - other.from);
  return study.map((index) => steps.findLast(({ from }) => from <= index)?.value);
}

const SCALARS = new Map<string, "minOutflow" | "forcedOutage" | "plannedOutage" | "productivity" | "loss">([
  ["VAZMIN", "minOutflow"],
  ["TEIF", "forcedOutage"],
  ["IP", "plannedOutage"],
  ["PRODESP", "productivity"],
  ["PERDHIDR", "loss"],
]);

/** False if the keyword changes nothing that the model uses. */
function amend(record: Registration, original: Registration, change: Change): boolean {
  const { keyword } = change;
  const scalar = SCALARS.get(keyword);
  const polynomial = () => [0, 1, 2, 3, 4].map((position) => argument(change, position, -Infinity));
  const set = () => record.sets[wholeArgument(change, 1, 1, record.sets.length) - 1];
  if (scalar) record[scalar] = argument(change, 0);
  else if (keyword === "VOLMIN") record.minVolume = volumeOf(change, 0, original);
  else if (keyword === "VOLMAX") record.maxVolume = volumeOf(change, 0, original);
  else if (keyword === "VOLCOTA") record.forebay = polynomial();
  else if (keyword === "COTAREA") record.area = polynomial();
  else if (keyword === "NUMCNJ") record.setCount = wholeArgument(change, 0, 0, record.sets.length);
  else if (keyword === "NUMMAQ") set().units = wholeArgument(change, 0, 0, 999);
  else if (keyword === "POTEFE" || keyword === "POTEF") set().power = argument(change, 0);
  else return false;
  return true;
}

function argument({ line, keyword, words }: Change, position: number, least = 0): number {
  const what = `value ${position + 1} of ${keyword}`;
  const value = line.parse(words[position], what);
  if (value < least) throw line.error(`${what} must be at least ${least}, not ${value}`);
  return value;
}

function wholeArgument(change: Change, position: number, least: number, most: number): number {
  const value = argument(change, position, least);
  if (Number.isInteger(value) && value <= most) return value;
  const range = `a whole number from ${least} to ${most}`;
  throw change.line.error(`value ${position + 1} of ${change.keyword} must be ${range}, not ${value}`);
}

/** PRE and POS stand for the static years before and after the study, so they hold in none of its months. */
function dateOf(change: Change, study: Study): number {
  const month = wholeArgument(change, 0, 1, 12);
  const year = change.words[1]?.toUpperCase();
  if (year === "PRE" || year === "POS") return study.months;
  return study.indexOf(wholeArgument(change, 1, 1900, 2999), month);
}

function volumeOf(change: Change, position: number, { minVolume, maxVolume }: Registration): number {
  const value = argument(change, position);
  const unit = /^['"]?\s*([h%])/i.exec(change.words.slice(position + 1).join(" "))?.[1];
  if (unit === undefined) throw change.line.error(`${change.keyword} needs its unit after the volume: 'h' or '%'`);
  return unit === "%" ? minVolume + (value / 100) * (maxVolume - minVolume) : value;
}
