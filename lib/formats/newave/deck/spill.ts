/** Byte offsets from 0. The second is not included. */
export type Columns = readonly [from: number, to: number];

/** How far from a field to look for the rest of its number. */
const REACH = 20;
const NUMERALS = /^[-+\d.,eEdD]*$/;
const HEAD = /[-+]?[\d.]*(?:\d,)?$/;
const TAIL = /^(?:[\d.]|,\d|[eEdD][-+]?\d|[-+](?![A-Za-z]))*/;

/**
 * The number as it was typed, if part of it lies outside its field, so that the field alone would give another value.
 * The column on each side of a field is taken to be blank, but within the `packed` columns it belongs to the next field.
 */
export function spillFrom(line: string, [from, to]: Columns, packed?: Columns): string | undefined {
  if (isBlank(line[from - 1]) && isBlank(line[to])) return undefined;
  const field = line.slice(from, to);
  const value = field.trim();
  if (!NUMERALS.test(value)) return undefined;
  const [before, after] = [line.slice(Math.max(from - REACH, 0), from), line.slice(to, to + REACH)];
  const [touchesLeft, touchesRight] = [!isBlank(line[from]), !isBlank(line[to - 1])];
  const hasNeighbour = (column: number) => packed !== undefined && packed[0] < column && column < packed[1];

  // A number may touch its neighbour only by filling its own field, and no name starts with digits joined to a word.
  const ownsLeft = !hasNeighbour(from) || (touchesLeft && !touchesRight);
  const ownsRight = !hasNeighbour(to) || /^\d+[A-Za-z]{2}/.test(after);
  // Past a blank, only what stands alone can be this field's: a longer word is the next field's own spill.
  const stray = value === "" ? /^[-+]?\d[\d.]*$/ : /^[-+\d.]$/;
  const strayIn = (word = "") => (stray.test(word) ? word : "");
  const head = !ownsLeft ? "" : touchesLeft ? HEAD.exec(before)?.[0] : strayIn(before.split(/\s/).at(-1));
  const tail = !ownsRight ? "" : touchesRight ? TAIL.exec(after)?.[0] : strayIn(after.split(/\s/)[0]);

  const typed = `${head}${field}${tail}`.trim();
  // A zero or a point that changes nothing does no harm.
  return typed === value || (value !== "" && Number(typed) === Number(value)) ? undefined : typed;
}

const isBlank = (character = " "): boolean => character.trim() === "";
