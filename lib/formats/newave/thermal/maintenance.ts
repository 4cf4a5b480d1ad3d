import type { Deck } from "../deck/deck.js";

const DAY = 86_400_000;

/** Reads manutt.dat: by plant, the average MW under maintenance in each month of the years that it covers. */
export function readMaintenance(deck: Deck): Map<number, number[]> {
  const { study, settings } = deck;
  const outages = new Map<number, number[]>();
  if (settings.maintenanceYears === 0) return outages;
  for (const line of deck.text("manutt").skip(2).rest()) {
    if (line.text(0) === "9999") break;
    const plant = line.packed(17, 33).integer(17, 20, "the plant");
    const date = line.packed(40, 48);
    const day = date.integer(40, 42, "the day", 1, 31);
    const start = Date.UTC(date.integer(44, 48, "the year", 1900), date.integer(42, 44, "the month", 1, 12) - 1, day);
    if (new Date(start).getUTCDate() !== day) throw line.error(`the date ${line.text(40, 48)} does not exist`);
    const end = start + DAY * line.integer(49, 52, "the number of days");
    const power = line.number(55, 62, "the power under maintenance", 0);
    const total = study.map((index, year, month) => {
      if (year >= study.startYear + settings.maintenanceYears) return 0;
      const [opens, closes] = [Date.UTC(year, month - 1), Date.UTC(year, month)];
      const share = Math.max(Math.min(end, closes) - Math.max(start, opens), 0) / (closes - opens);
      return (outages.get(plant)?.[index] ?? 0) + power * share;
    });
    outages.set(plant, total);
  }
  return outages;
}
