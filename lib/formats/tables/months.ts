import { fold } from "./names.js";
import { type Cell, dateOfSerial, quoted, refuse, timeNearMidnight } from "./sheet.js";

const MONTH_NAMES = [
  "janeiro january enero",
  "fevereiro february febrero",
  "marco march marzo",
  "abril april",
  "maio may mayo",
  "junho june junio",
  "julho july julio",
  "agosto august",
  "setembro september septiembre",
  "outubro october octubre",
  "novembro november noviembre",
  "dezembro december diciembre",
].map((names) => names.split(" "));

const TIME = /[T ]\d\d?:\d\d.*$/;

/** A cell's month when read day first, and when read month first. For most forms the two agree. */
type Readings = readonly [dayFirst?: string, monthFirst?: string];

/** Reads months as YYYY-MM. Whether 01/02/2025 is in February is settled by the other `cells`, or refused. */
export function monthReader(cells: Iterable<Cell>): (cell: Cell) => string {
  const distinct = new Map(Array.from(cells, (cell) => [cell.text, cell]));
  const dates = [...distinct.values()].map(readings).filter(([dayFirst, monthFirst]) => dayFirst ?? monthFirst);
  const possible = [0, 1].filter((order) => dates.every((date) => date[order]));
  // A monthly table has one date a month, which rules out the order that would put two in the same.
  const monthly = possible.filter((order) => new Set(dates.map((date) => date[order])).size === dates.length);
  const orders = monthly.length > 0 ? monthly : possible;
  const checkMidnight = midnightChecker([...distinct.values()].filter(looksLikeMonth));

  const read = (cell: Cell) => {
    const date = readings(cell);
    const [dayFirst, monthFirst] = date;
    if (!dayFirst || !monthFirst || dayFirst === monthFirst) {
      return dayFirst ?? monthFirst ?? refuse(cell, `${quoted(cell)} is not a month; write 2025-02, 02/2025 or fev/25`);
    }
    const settled = orders.length === 1 ? date[orders[0]] : undefined;
    const doubt = `it may be in ${dayFirst} or ${monthFirst}, and no other date settles it; write it as YYYY-MM`;
    return settled ?? refuse(cell, `${quoted(cell)} is ambiguous: ${doubt}`);
  };
  return (cell) => checkMidnight(cell, read(cell));
}

/**
 * 30 April at 23:59:30 may be the end of April, or 1 May saved early. It is taken for April only among other times of
 * that day, or where every date ends at 23:59 or 23:59:59, as people write an end.
 */
function midnightChecker(dates: readonly Cell[]): (cell: Cell, month: string) => string {
  const areEnds = dates.every(({ text }) => /^23:59(:00|:59)?$/.test(timeNearMidnight(text) ?? ""));
  const dayOf = ({ text }: Cell) => text.replace(TIME, "");
  const daysWithHours = new Set(dates.filter(({ text }) => /[T ](0?[1-9]|1\d):/.test(text)).map(dayOf));
  return (cell, month) => {
    if (areEnds || !timeNearMidnight(cell.text) || daysWithHours.has(dayOf(cell))) return month;
    const [year, number] = month.split("-").map(Number);
    const lastDay = new Date(Date.UTC(year, number, 0)).getUTCDate();
    if (!new RegExp(`(^|\\D)${lastDay}(\\D|$)|^\\d{6}${lastDay}$`).test(dayOf(cell))) return month;
    const next = new Date(Date.UTC(year, number)).toISOString().slice(0, 7);
    const doubt = `it may be the end of ${month}, or the start of ${next} saved early; write it as YYYY-MM`;
    return refuse(cell, `${quoted(cell)} is ambiguous: ${doubt}`);
  };
}

export function looksLikeMonth(cell: Cell): boolean {
  return readings(cell).some(Boolean);
}

function readings({ text, countsFrom1904 }: Cell): Readings {
  if (text.length > 40) return [];
  const date = text.replace(TIME, "").replace(/^(\d{4})M?(\d\d)(\d\d)?$/, "$1 $2 $3");
  const parts = (fold(date).match(/\d+|[a-z]+/g) ?? []).filter((part) => part !== "de");
  if (parts.length === 3 && parts.every((part) => /^\d/.test(part)) && parts[0].length <= 2) {
    const [first, second, year] = parts;
    return [label(year, second, first), label(year, first, second)];
  }
  const month = parts.length === 1 ? monthOfSerial(parts[0], countsFrom1904) : monthOfParts(parts);
  return [month, month];
}

function monthOfParts(parts: string[]): string | undefined {
  const [first, second, third] = parts;
  if (parts.length === 0 || parts.length > 3) return undefined;
  if (/^\d{4}$/.test(first)) return label(first, second, third);
  if (parts.length === 3) return /^\d/.test(first) ? label(third, second, first) : label(third, first, second);
  // In 02/03, either number could be the year.
  return /^\d/.test(first) && Number(second) <= 12 ? undefined : label(second, first);
}

/** Reads Excel's serial number for a date. Only a month's first or last day counts, so other numbers rarely match. */
function monthOfSerial(text: string, countsFrom1904?: boolean): string | undefined {
  if (!/^\d{5}$/.test(text)) return undefined;
  const [day, next] = [0, 1].map((offset) => dateOfSerial(Number(text) + offset, countsFrom1904));
  return day.getUTCDate() === 1 || next.getUTCDate() === 1 ? day.toISOString().slice(0, 7) : undefined;
}

function label(yearText: string, monthText: string, dayText = "1"): string | undefined {
  if (!/^(1[89]|2\d)?\d\d$/.test(yearText)) return undefined;
  const year = yearText.length === 4 ? Number(yearText) : Number(yearText) + (Number(yearText) < 70 ? 2000 : 1900);
  const isNamed = (names: string[]) => monthText.length >= 3 && names.some((name) => name.startsWith(monthText));
  const month = /^\d\d?$/.test(monthText) ? Number(monthText) : MONTH_NAMES.findIndex(isNamed) + 1;
  const date = new Date(Date.UTC(year, month - 1, Number(dayText)));
  return date.getUTCFullYear() === year && date.getUTCMonth() === month - 1
    ? date.toISOString().slice(0, 7)
    : undefined;
}
