// ONS's workbook of monthly natural flows: a block for each post, a row for each year, and the months across.

import { monthLabel } from "../../case/calendar.js";
import type { PublishedFlow } from "../sector/flows.js";
import type { PlantKey } from "../sector/plants.js";
import { fold } from "../tables/names.js";
import { numberReader } from "../tables/numbers.js";
import { type Cell, isFilled, quoted, refuse, type Sheet } from "../tables/sheet.js";
import { inflowsFrom, type PublishedFile } from "./published-file.js";

const MONTHS = "jan fev mar abr mai jun jul ago set out nov dez";
const POST = /^(.+)\((\d{1,3})\)$/;
const YEAR = /^(19|20)\d\d$/;
const STATISTIC = /^(min|med|max)/;

export function monthlyFlows(sheets: readonly Sheet[]): PublishedFile | undefined {
  const found = sheets.flatMap((sheet) => {
    const at = sheet.rows.slice(0, 20).findIndex((row) => januaryOf(row) >= 2);
    const january = at < 0 ? 0 : januaryOf(sheet.rows[at]);
    const [post, year] = sheet.rows[at + 1]?.slice(january - 2) ?? [];
    return at >= 0 && post && POST.test(post.text) && YEAR.test(year.text) ? [{ sheet, at, january }] : [];
  });
  if (found.length === 0) return undefined;
  const [{ sheet, at, january }, other] = found;
  if (other) refuse(other.sheet, `has the same table as the sheet ${sheet.name}; save the one to use by itself`);
  return {
    title: "ONS's workbook of monthly natural flows",
    inflows(input) {
      const rows = sheet.rows.slice(at + 1).filter((row) => januaryOf(row) !== january);
      const flows = flowsOf(rows.map((row) => row.slice(january - 2, january + 12)));
      return { ...inflowsFrom(input, { ...flows, source: sheet.place, warnings: sheet.warnings }), isObserved: true };
    },
  };
}

function januaryOf(row: readonly Cell[]): number {
  const column = row.findIndex(({ text }) => /^jan$/i.test(text));
  const headings = column < 0 ? [] : row.slice(column, column + 12).map(({ text }) => fold(text));
  return headings.join(" ") === MONTHS ? column : -1;
}

function flowsOf(rows: readonly Cell[][]): { figures: PublishedFlow[]; skipped: string[] } {
  const readNumber = numberReader(rows.flatMap((row) => row.slice(2)));
  const figures: PublishedFlow[] = [];
  const nameless: Cell[] = [];
  const seen = new Set<string>();
  let key: PlantKey | undefined;
  for (const [heading, year, ...flows] of rows) {
    const isStatistic = STATISTIC.test(fold(year.text));
    if (isStatistic) key = undefined;
    if (isStatistic || ![year, ...flows].some(isFilled)) continue;
    if (!YEAR.test(year.text)) refuse(year, `${quoted(year)} is not a year`);
    if (isFilled(heading)) {
      const named = POST.exec(heading.text) ?? refuse(heading, `${quoted(heading)} is not a post such as "FURNAS (6)"`);
      key = { post: Number(named[2]), place: heading.place };
    }
    if (!key) {
      nameless.push(heading);
      continue;
    }
    if (seen.has(`${key.post} ${year.text}`)) refuse(year, `post ${key.post} has ${year.text} twice`);
    seen.add(`${key.post} ${year.text}`);
    for (const [month, cell] of flows.entries()) {
      if (isFilled(cell)) figures.push({ key, month: monthLabel(`${year.text}-01`, month), natural: readNumber(cell) });
    }
  }
  const skipped = nameless.length > 0 ? [`${nameless.length} rows of no post (the first at ${nameless[0].place})`] : [];
  return { figures, skipped };
}
