import { type Cell, quoted, refuse } from "./sheet.js";

const DAY_MILLISECONDS = 86_400_000;
const DATE = /^(\d{4}|\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d?)(?:[T ]\d\d?:\d\d.*)?$/;

/** Reads days as YYYY-MM-DD. The day stands before the month, unless one of the `cells` shows that it cannot. */
export function dayReader(cells: Iterable<Cell>): (cell: Cell) => string {
  const dates = new Map(Array.from(new Set(Array.from(cells, ({ text }) => text)), (text) => [text, readings(text)]));
  const needs = (order: number) => [...dates.values()].some((date) => date[order] && !date[1 - order]);
  const order = needs(1) && !needs(0) ? 1 : 0;
  return (cell) => dates.get(cell.text)?.[order] ?? refuse(cell, `${quoted(cell)} is not a day; write 2025-01-31`);
}

export function looksLikeDay({ text }: Cell): boolean {
  return readings(text).some(Boolean);
}

/** Whether one of the series has two days in a month. 01/02 and 01/03 are taken for the first days of two months. */
export function areDaily(series: readonly (readonly Cell[])[]): boolean {
  const dates = series.map((cells) => cells.map(({ text }) => readings(text)).filter((date) => date.some(Boolean)));
  const repeatsMonth = (order: number) =>
    dates.some((ofOne) => {
      const days = new Set(ofOne.map((date) => date[order]));
      return new Set([...days].map((day) => day?.slice(0, 7))).size < days.size;
    });
  const all = dates.flat();
  if (!all.every(([dayFirst]) => dayFirst)) return repeatsMonth(1);
  return repeatsMonth(0) && (repeatsMonth(1) || !all.every(([, monthFirst]) => monthFirst?.endsWith("-01")));
}

export function dayAfter(day: string, days = 1): string {
  return new Date(Date.parse(day) + days * DAY_MILLISECONDS).toISOString().slice(0, 10);
}

/** Of a month given as YYYY-MM. */
export function lastDayOf(month: string): string {
  return new Date(Date.UTC(Number(month.slice(0, 4)), Number(month.slice(5, 7)), 0)).toISOString().slice(0, 10);
}

function readings(text: string): readonly [dayFirst?: string, monthFirst?: string] {
  const [, first, , second, third] = DATE.exec(text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3")) ?? [];
  if (!first) return [];
  if (first.length < 4) return [label(third, second, first), label(third, first, second)];
  const day = label(first, second, third);
  return [day, day];
}

function label(year: string, month: string, day: string): string | undefined {
  const century = year.length === 4 ? "" : Number(year) < 70 ? "20" : "19";
  const text = `${century}${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
  return /^(1[89]|2\d)\d\d-/.test(text) && new Date(text).toJSON()?.startsWith(text) ? text : undefined;
}
