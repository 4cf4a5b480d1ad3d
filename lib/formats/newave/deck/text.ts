import { isUtf8 } from "node:buffer";
import { InputError } from "../../../case/input-error.js";

/** Far more than any file of a real deck has. It bounds the memory that a wrong file can take. */
const MAX_LINES = 200_000;

/** The rows of a deck's text file, with one character for each column. */
export function rowsOf(name: string, bytes: Uint8Array): string[] {
  const rows = decode(bytes).split(/\r{0,2}\n|\r/, MAX_LINES + 1);
  if (rows.length > MAX_LINES) {
    throw new InputError([{ place: name, cause: `it has more than the limit of ${MAX_LINES} lines` }]);
  }
  if (rows.at(-1) === "") rows.pop();
  return rows.map((row, index) => {
    const letters = asLetters(row);
    return letters === row ? row : bestAligned(row, letters, rows.slice(Math.max(index - 3, 0), index + 4));
  });
}

/** Bytes that are valid UTF-8 as its letters, and any other text as it is. */
export function asLetters(text: string): string {
  if (!/[\xC2-\xF4]/.test(text) || /[\u0100-\uFFFF]/.test(text)) return text;
  const bytes = Buffer.from(text, "latin1");
  return isUtf8(bytes) ? bytes.toString("utf8") : text;
}

/**
 * NEWAVE counts columns in bytes, but an editor that saves UTF-8 aligns them by letters. The rows nearby show which way
 * a row was aligned.
 */
function bestAligned(bytes: string, letters: string, nearby: string[]): string {
  const wordEnds = (row: string) => [...row.slice(0, 300).matchAll(/\S(?!\S)/g)].map(({ index }) => index);
  const columns = new Set(nearby.filter((row) => asLetters(row) === row).flatMap(wordEnds));
  const fit = (row: string) => wordEnds(row).filter((end) => columns.has(end)).length;
  return fit(letters) > fit(bytes) ? letters : bytes;
}

/** Without the byte-order mark and the DOS end of file that editors add. */
function decode(bytes: Uint8Array): string {
  const utf16 = { 65534: "utf-16le", 65279: "utf-16be" }[(bytes[0] << 8) | bytes[1]];
  const text = utf16 ? new TextDecoder(utf16).decode(bytes) : Buffer.from(bytes).toString("latin1");
  const unmarked = text.startsWith("\xEF\xBB\xBF") ? text.slice(3) : text;
  return unmarked.endsWith("\x1A") ? unmarked.slice(0, -1) : unmarked;
}
