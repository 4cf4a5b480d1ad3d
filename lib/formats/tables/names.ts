import { distance } from "fastest-levenshtein";
import { restoreText } from "./cell-text.js";
import { type Cell, quoted, refuse } from "./sheet.js";

export interface Named {
  readonly id: string;
  readonly name?: string;
  readonly code?: number;
  /** Other names that it goes by. */
  readonly aliases?: readonly string[];
}

/** Lower case, without accents, and with one space for each run of punctuation. */
export function fold(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}

/** The items that a text may name: the one with exactly that id, or else all that match by id, code, name or alias. */
export function matcher<Item extends Named>(items: readonly Item[]): (text: string) => Item[] {
  const byId = new Map(items.map((item) => [item.id, item]));
  const byKey = new Map<string, Item[]>();
  for (const item of items) {
    for (const key of new Set(spellingsOf(item).map(keyOf))) if (key) byKey.set(key, [...(byKey.get(key) ?? []), item]);
  }
  return (text) => {
    const exact = byId.get(text) ?? byId.get(restoreText(text));
    return exact ? [exact] : (byKey.get(keyOf(text)) ?? []);
  };
}

/** The one item that a cell names. A near miss is suggested, never taken. */
export function finder<Item extends Named>(items: readonly Item[], noun: string): (cell: Cell) => Item {
  const match = matcher(items);
  return (cell) => {
    const found = match(cell.text);
    if (found.length === 1) return found[0];
    if (found.length > 1) {
      refuse(cell, `${quoted(cell)} names more than one ${noun}; use an id: ${found.map(({ id }) => id).join(", ")}`);
    }
    if (!cell.text) refuse(cell, `names no ${noun}`);
    const hint = nearMiss(items, keyOf(cell.text.slice(0, 100)));
    return refuse(cell, `${quoted(cell)} is no ${noun} of the case${hint ? `; did you mean "${hint.id}"?` : ""}`);
  };
}

/** A wrong hint is worse than none, so only one item may be near, and a wrong digit is no slip of the pen. */
function nearMiss<Item extends Named>(items: readonly Item[], key: string): Item | undefined {
  const digitsOf = (text: string) => text.replace(/\D/g, "");
  const isNear = (other: string) => digitsOf(other) === digitsOf(key) && distance(key, other) <= key.length / 4;
  const near = items.filter((item) => spellingsOf(item).map(keyOf).some(isNear));
  return near.length === 1 ? near[0] : undefined;
}

function spellingsOf({ id, name = "", code, aliases = [] }: Named): string[] {
  return [id, name, String(code ?? ""), ...aliases];
}

function keyOf(text: string): string {
  const folded = fold(text).replace(/^uhe /, "");
  return /^\d+( 0+)?$/.test(folded) ? String(Number.parseInt(folded, 10)) : folded.replaceAll(" ", "");
}
