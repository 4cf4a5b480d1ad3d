import { PHRASES } from "./phrases.js";

export type Language = "en" | "pt-BR";
export type Phrase = keyof typeof PHRASES;

let chosen: Language = (localStorage.getItem("language") ?? navigator.language).startsWith("pt") ? "pt-BR" : "en";
// The words that the console shares with the reports read the language here, so it is set before anything is drawn.
document.documentElement.lang = chosen;

export const language = (): Language => chosen;

export function chooseLanguage(name: Language): void {
  chosen = name;
  document.documentElement.lang = name;
  localStorage.setItem("language", name);
}

export const say = (phrase: Phrase): string => PHRASES[phrase][chosen === "en" ? 0 : 1];

export const figure = (value: number, digits = 0): string =>
  value.toLocaleString(chosen, {
    signDisplay: "negative",
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });

/** From YYYY-MM. */
export const monthName = (month: string): string =>
  new Date(`${month}-01`).toLocaleString(chosen, { month: "long", year: "numeric", timeZone: "UTC" });

/** In the reader's time zone unless another is given, and always naming it. */
export const moment = (time: string, timeZone?: string): string =>
  new Date(time).toLocaleString(chosen === "en" ? "en-GB" : chosen, {
    day: "numeric",
    month: chosen === "en" ? "short" : "2-digit",
    year: "numeric",
    hour: "2-digit",
    minute: "2-digit",
    timeZoneName: "short",
    timeZone,
  });
