import type { Stripes } from "./pattern.js";

/** The indices from `first` up to, but not including, `end`. */
export interface Range {
  readonly first: number;
  readonly end: number;
}

/** Some of a matrix's indices. No stripe joins one part to another, so each can be worked on by its own thread. */
export type Part = readonly Range[];

/** Consecutive stripes of a pattern. */
export interface Stretch extends Stripes {
  /** Picks their values from those of the whole pattern. */
  readonly entries: View;
}

export type View = (whole: Float64Array) => Float64Array;

const WHOLE: View = (whole) => whole;

/** @param length That of the whole. */
export const viewOf = ({ first, end }: Range, length: number): View =>
  first === 0 && end >= length ? WHOLE : (whole) => whole.subarray(first, end);

/** Gives the number of an index's part, or −1. It is quick when an index lies in the same range as the one before. */
export function partFinder(parts: readonly Part[]): (index: number) => number {
  const ranges = parts.flatMap((part, number) => part.map(({ first, end }) => ({ first, end, number })));
  const none = { first: 0, end: 0, number: -1 };
  let last = none;
  let other = none;
  const holds = ({ first, end }: Range, index: number): boolean => index >= first && index < end;
  return (index) => {
    if (holds(last, index)) return last.number;
    [last, other] = [holds(other, index) ? other : (ranges.find((range) => holds(range, index)) ?? none), last];
    return last.number;
  };
}

/** Each part's stripes, by their rows. */
export function stripesByPart(stripes: Stripes, parts: readonly Part[]): Stretch[][] {
  if (parts.length === 1) return [[{ ...stripes, entries: WHOLE }]];
  const { rows, columns, lengths } = stripes;
  const partOf = partFinder(parts);
  const stretches = parts.map((): Stretch[] => []);
  for (let stripe = 0, entry = 0; stripe < rows.length; ) {
    const [first, firstEntry, part] = [stripe, entry, partOf(rows[stripe])];
    while (stripe < rows.length && partOf(rows[stripe]) === part) entry += lengths[stripe++];
    stretches[part].push({
      rows: rows.subarray(first, stripe),
      columns: columns.subarray(first, stripe),
      lengths: lengths.subarray(first, stripe),
      entries: viewOf({ first: firstEntry, end: entry }, Infinity),
    });
  }
  return stretches;
}
