import type { DeckLine } from "../deck/file.js";

/** Rows by the number that each starts with, which must not repeat. */
export function byCode(lines: Iterable<DeckLine>, codeEnd: number, what: string): Map<number, DeckLine> {
  const rows = new Map<number, DeckLine>();
  for (const line of lines) {
    const code = line.integer(1, codeEnd, what, 1);
    const earlier = rows.get(code);
    if (earlier) throw line.error(`${what} ${code} is already on line ${earlier.lineNumber}`);
    rows.set(code, line);
  }
  return rows;
}
