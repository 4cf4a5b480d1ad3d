import { monthIndex, monthLabel } from "../../case/calendar.js";

const locale = () => document.documentElement.lang;

/** Each text stands beside its translation, so that neither can be missing. */
export const say = (english: string, portuguese: string): string => (locale() === "pt-BR" ? portuguese : english);

/** For a search: "Três Marias" is found by "tres". */
export const plain = (text: string) =>
  text
    .normalize("NFD")
    .replace(/\p{Mark}/gu, "")
    .toLowerCase();

const formats = new Map<string, Intl.NumberFormat>();

function format(value: number, options: Intl.NumberFormatOptions): string {
  const key = locale() + JSON.stringify(options);
  const known = formats.get(key) ?? new Intl.NumberFormat(locale(), { signDisplay: "negative", ...options });
  formats.set(key, known);
  return known.format(value);
}

export function figure(value: number, decimals = 0): string {
  return format(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/** Whole when large, and with three digits when small. */
export function amount(value: number): string {
  if (Math.abs(value) >= 100) return figure(value);
  return format(Math.abs(value) < 5e-4 ? 0 : value, { maximumSignificantDigits: 3 });
}

export function tick(value: number): string {
  return format(value, { maximumSignificantDigits: 7, notation: Math.abs(value) >= 1e6 ? "compact" : "standard" });
}

export function money(value: number): string {
  if (Math.abs(value) < 1e6) return `R$ ${figure(value)}`;
  return `R$ ${format(value, { notation: "compact", compactDisplay: locale() === "en" ? "long" : "short", maximumSignificantDigits: 4 })}`;
}

/** From a share, where 1 is all. */
export const percent = (share: number, decimals = 0): string => `${figure(100 * share, decimals)}%`;

export function signed(value: number, show: (size: number) => string): string {
  const size = show(Math.abs(value));
  return /[1-9]/.test(size) ? `${value > 0 ? "+" : "−"}${size}` : size;
}

const MONTHS = ["Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec", "jan fev mar abr mai jun jul ago set out nov dez"];

/** From YYYY-MM. */
export function monthName(label: string): string {
  return `${say(MONTHS[0], MONTHS[1]).split(" ")[monthIndex(label) % 12]}${say(" ", "/")}${label.slice(0, 4)}`;
}

export function monthNames({ start, months }: { start: string; months: number }): string[] {
  return Array.from({ length: months }, (_, offset) => monthName(monthLabel(start, offset)));
}
