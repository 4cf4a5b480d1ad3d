import { monthLabel } from "../../lib/case/calendar.js";
import type { Case } from "../../lib/case/case.js";
import { printable } from "../../lib/case/printable.js";

/** Keeps a long list from pushing the answer off the screen. */
const MOST_LINES_SHOWN = 8;
const MOST_ROWS_SHOWN = 5;
const MOST_LETTERS_SHOWN = 48;
const LINE_WIDTH = 100;

/** A number with its thousands grouped, and never a negative zero. */
export function figure(value: number, decimals = 0): string {
  const [whole, fraction] = Math.abs(value).toFixed(decimals).split(".");
  const digits = whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "");
  return value < 0 && /[1-9]/.test(digits) ? `-${digits}` : digits;
}

/** A change, with a plus sign where it shows as a rise. */
export function signed(change: number, decimals = 0): string {
  const digits = figure(change, decimals);
  return change > 0 && /[1-9]/.test(digits) ? `+${digits}` : digits;
}

export const percentage = (part: number, whole: number): string => (whole > 0 ? figure((100 * part) / whole, 1) : "-");

export function count(amount: number, noun: string): string {
  return `${figure(amount)} ${noun}${amount === 1 ? "" : "s"}`;
}

export function words(camelCase: string): string {
  return camelCase.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

export function title({ name, horizon: { start, months } }: Pick<Case, "name" | "horizon">): string {
  return `${name}: ${count(months, "month")}, ${start} to ${monthLabel(start, months - 1)}`;
}

/** A long sentence broken between words, with its later lines indented. */
export function wrapped(sentence: string): string[] {
  const [first, ...rest] = sentence.split(/ (?![^(]*\))/);
  const lines = [first];
  for (const word of rest) {
    if (lines[lines.length - 1].length + word.length < LINE_WIDTH) lines[lines.length - 1] += ` ${word}`;
    else lines.push(`  ${word}`);
  }
  return lines;
}

/** The sections that have any lines, with a blank line between them. */
export function joinSections(sections: readonly string[][]): string[] {
  return sections.filter((section) => section.length > 0).flatMap((section, at) => (at ? ["", ...section] : section));
}

/** The first lines of a list under its heading, and which document has the rest. Nothing if the list is empty. */
export function shortList(heading: string, lines: readonly string[], document: string): string[] {
  if (lines.length === 0) return [];
  const shown = lines.slice(0, MOST_LINES_SHOWN);
  const hidden = lines.length - shown.length;
  if (hidden > 0) shown.push(`and ${figure(hidden)} more, listed in the ${document} (--out)`);
  return [heading, ...shown.map((line) => `  ${line}`)];
}

/** A deck's name for a group limit may spell out all its terms. */
export function clipped(name: string): string {
  const letters = [...name];
  return letters.length > MOST_LETTERS_SHOWN ? `${letters.slice(0, MOST_LETTERS_SHOWN - 1).join("")}…` : name;
}

/** The first rows of a table, and how many more there are. Nothing if it has no rows. */
export function shortTable(header: string[], rows: readonly string[][]): string[] {
  if (rows.length === 0) return [];
  const hidden = rows.length - MOST_ROWS_SHOWN;
  return [...table([header, ...rows.slice(0, MOST_ROWS_SHOWN)]), ...(hidden > 0 ? [`and ${figure(hidden)} more`] : [])];
}

/** Lines up rows of cells: the first column to the left, and the others, which hold figures, to the right. */
export function table(rows: readonly string[][]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  return cells.map((row) =>
    row
      .map((cell, column) => (column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column])))
      .join("  ")
      .trimEnd(),
  );
}
