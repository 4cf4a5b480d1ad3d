// ACOMPH, ONS's daily bulletin: a sheet for each basin, and eight columns for each post, the last its natural flow.
import { looksLikeDay } from "../tables/days.js";
import { fold } from "../tables/names.js";
import { isFilled, quoted, refuse, type Sheet } from "../tables/sheet.js";
import { monthlyMeans } from "../updates/daily-figures.js";
import { type DailyEntry, readDays } from "./columns.js";
import { flowsAtPosts, inflowsFrom, type PublishedFile } from "./published-file.js";

/** A bulletin holds this many days, so it never has the whole of a longer month. */
const DAYS = 30;
const HEADER_ROWS = 8;

export function acomph(sheets: readonly Sheet[], source: string): PublishedFile | undefined {
  const basins = sheets.filter((sheet) => ["posto", "natural", "consol"].every((word) => rowWith(sheet, word)));
  if (basins.length === 0) return undefined;
  return {
    title: "ONS's bulletin ACOMPH (natural flows, and levels in m)",
    inflows(input) {
      const skipped = sheets.filter((sheet) => !basins.includes(sheet)).map(({ name }) => `sheet "${name}"`);
      const warnings = basins.flatMap((sheet) => sheet.warnings ?? []);
      const means = monthlyMeans({ source, skipped, warnings, figures: readDays(basins.flatMap(entriesOf)) }, DAYS);
      return { ...inflowsFrom(input, flowsAtPosts(means)), isObserved: true };
    },
  };
}

function rowWith({ rows }: Sheet, word: string) {
  return rows.slice(0, HEADER_ROWS).find((row) => row.some(({ text }) => fold(text) === word));
}

function entriesOf(sheet: Sheet): DailyEntry[] {
  const [posts = [], headings = []] = [rowWith(sheet, "posto"), rowWith(sheet, "natural")];
  const days = sheet.rows.filter(([first]) => looksLikeDay(first));
  if (days.length === 0) refuse(sheet, "has no days in its first column");
  return headings.flatMap((heading, column) => {
    if (fold(heading.text) !== "natural") return [];
    const post = posts[column];
    if (!/^\d{1,3}$/.test(post.text))
      refuse(post, isFilled(post) ? `${quoted(post)} is not a post's number` : "has no post's number");
    return days.map((row) => ({ id: `post ${Number(post.text)}`, day: row[0], value: row[column] }));
  });
}
