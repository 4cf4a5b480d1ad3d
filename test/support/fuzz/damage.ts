import { unzipSync, zipSync } from "fflate";
import type { Random } from "../random.js";

const WORDS = [
  ...'0129-., \n\t";{[<&\0',
  "999",
  "9999",
  "1e99",
  "POS",
  "NaN",
  "null",
  "\xFF\xFF\xFF\x7F",
  "\xFF\xFF\xFF\xFF",
];
const NUMBERS = ["0", "-1", "0.5", "9999", "65536", "1048576", "4294967296", "1e15", "1e308", "1e999", "1e-320"];
const REPEATS = [2, 3, 50, 1000];

/** Bytes with one to three faults. In a zip, most lie within one of its files, where no checksum gives them away. */
export function damage(bytes: Uint8Array, random: Random): Uint8Array {
  let text = Buffer.from(bytes).toString("latin1");
  if (text.startsWith("PK\x03\x04") && random.chance(0.8)) {
    const parts = unzipSync(bytes);
    const path = random.pick(Object.keys(parts));
    return zipSync({ ...parts, [path]: damage(parts[path], random) }, { level: 0, mtime: "2025-01-01" });
  }
  for (let faults = random.pick([1, 1, 1, 2, 3]); faults > 0; faults--) text = withFault(text, random);
  return Buffer.from(text, "latin1");
}

function withFault(text: string, random: Random): string {
  const anywhere = Math.floor(random.between(0, text.length));
  // Binary files and fixed columns are mostly padding.
  const at = anywhere + Math.max(text.slice(anywhere).search(/[^\0 ]/), 0);
  const replaced = (length: number, word: string, from = at) => text.slice(0, from) + word + text.slice(from + length);
  const word = random.pick(WORDS);
  const span = text.slice(at, at + random.pick([1, 4, 16, 64]));
  const number = /-?\d[\d.]*/.exec(text.slice(at)) ?? { 0: "", index: 0 };
  const renumbered = (value: string) => replaced(number[0].length, value, at + number.index);
  // A line of XML is a row or a cell, and one of JSON is a field.
  const lines = text.split(/(?<=\n|<\/(?:[\w-]+:)?(?:table-)?(?:row|c|cell)>)/);
  const line = Math.floor(random.between(0, lines.length));
  return random.pick([
    () => text.slice(0, anywhere),
    () => replaced(0, word, anywhere),
    () => replaced(word.length, word),
    () => replaced(1, String.fromCharCode(text.charCodeAt(at) ^ (1 << Math.floor(random.between(0, 8))))),
    () => replaced(1, random.pick([..."0123456789"])),
    () => replaced(span.length, ""),
    () => replaced(span.length, span.repeat(random.pick(REPEATS))),
    () => renumbered(random.pick(NUMBERS)),
    () => renumbered("9".repeat(number[0].length)),
    () => lines.slice(0, line).join(""),
    () => lines.toSpliced(line, 1).join(""),
    () => lines.toSpliced(line, 0, random.pick(lines)).join(""),
    () => lines.toSpliced(line, 1, lines[line].slice(0, 1000).repeat(random.pick(REPEATS))).join(""),
  ])();
}
