import { Curve } from "../../../physics/curve.js";
import type { Deck } from "../deck/deck.js";
import { DeckFile, type DeckLine } from "../deck/file.js";

const INDEX_KEY = "HIDRELETRICA-CADASTRO-RESERVATORIO-CURVAJUSANTE";
const FAMILY = "HIDRELETRICA-CURVAJUSANTE";
const COUNT = `${FAMILY}-POLINOMIOPORPARTES`;
const SEGMENT = `${COUNT}-SEGMENTO`;
/** m³/s by which a segment may start away from the end of the one before. */
const JOIN_TOLERANCE = 1;

/** A plant's tailrace curve for one level of the next lake downstream. */
export interface TailraceFamily {
  readonly downstreamLevel: number;
  /** By rising outflow. Each holds up to its `validUpTo`. */
  readonly segments: readonly Curve[];
}

interface Draft {
  readonly line: DeckLine;
  readonly code: number;
  downstreamLevel?: number;
  count?: number;
  readonly segments: { line: DeckLine; from: number; curve: Curve }[];
}

/** polinjus.csv: by plant code, its families from the lowest level up. Empty if the file is absent or not wanted. */
export function readTailraceFamilies(deck: Deck): Map<number, TailraceFamily[]> {
  const file = fileOf(deck);
  const drafts = new Map<string, Draft>();
  for (const { line, keyword, fields } of file?.records() ?? []) {
    if (![FAMILY, COUNT, SEGMENT].includes(keyword)) continue;
    const figure = (position: number, what: string) => line.parse(fields[position], what);
    const code = figure(0, "the plant's code");
    const key = `${code} ${figure(1, "the family's number")}`;
    const draft = drafts.get(key) ?? { line, code, segments: [] };
    drafts.set(key, draft);
    if (keyword === FAMILY) draft.downstreamLevel = figure(2, "the level downstream");
    else if (keyword === COUNT) draft.count = figure(2, "the number of segments");
    else {
      const coefficients = [0, 1, 2, 3, 4].map((power) => figure(5 + power, `coefficient ${power}`));
      const curve = new Curve(coefficients, figure(4, "the greatest outflow"));
      draft.segments.push({ line, from: figure(3, "the least outflow"), curve });
    }
  }
  if (file && drafts.size === 0)
    deck.notes.warnings.push(
      `${file.name} has no curve in fields split by semicolons, so the tailraces are the registry's`,
    );
  const families = new Map<number, TailraceFamily[]>();
  for (const draft of drafts.values()) families.set(draft.code, [...(families.get(draft.code) ?? []), familyOf(draft)]);
  for (const own of families.values()) own.sort((one, other) => one.downstreamLevel - other.downstreamLevel);
  return families;
}

function familyOf({ line, code, downstreamLevel, count, segments }: Draft): TailraceFamily {
  const family = `this tailrace family of plant ${code}`;
  if (downstreamLevel === undefined) throw line.error(`${family} has no ${FAMILY} row`);
  if (segments.length === 0) throw line.error(`${family} has no segments`);
  if (segments.length !== (count ?? segments.length))
    throw line.error(`${family} should have ${count} segments, and has ${segments.length}`);
  const sorted = segments.toSorted((one, other) => one.from - other.from);
  for (const [index, { line, from, curve }] of sorted.entries()) {
    const end = sorted[index - 1]?.curve.validUpTo ?? from;
    if (curve.validUpTo < from)
      throw line.error(`the segment ends at ${curve.validUpTo} m³/s, before its start at ${from}`);
    if (Math.abs(from - end) > JOIN_TOLERANCE)
      throw line.error(`the segment starts at ${from} m³/s, but the one before it ends at ${end}`);
  }
  return { downstreamLevel, segments: sorted.map(({ curve }) => curve) };
}

/** Interpolates between the two families around the next lake's level. Outside them, takes the nearest. */
export function tailraceLevel(families: readonly TailraceFamily[], downstreamLevel: number, outflow: number): number {
  const levelIn = ({ segments }: TailraceFamily) =>
    (segments.find(({ validUpTo }) => outflow <= validUpTo) ?? segments[segments.length - 1]).at(outflow);
  const upper = families.find((family) => family.downstreamLevel > downstreamLevel);
  const lower = families.findLast((family) => family.downstreamLevel <= downstreamLevel);
  if (!upper || !lower) return levelIn(lower ?? families[0]);
  const weight = (downstreamLevel - lower.downstreamLevel) / (upper.downstreamLevel - lower.downstreamLevel);
  return (1 - weight) * levelIn(lower) + weight * levelIn(upper);
}

export const tailraceFileName = (deck: Deck) => deck.indexedNames().get(INDEX_KEY) ?? "polinjus.csv";

function fileOf(deck: Deck): DeckFile | undefined {
  if (deck.physicalOnly) return undefined;
  const name = deck.indexedNames().get(INDEX_KEY);
  const file = deck.folder.find(tailraceFileName(deck));
  if (name && !file)
    deck.notes.warnings.push(`indices.csv names ${name}, which is absent, so the tailraces are the registry's`);
  return file && new DeckFile(file.name, file.bytes);
}
