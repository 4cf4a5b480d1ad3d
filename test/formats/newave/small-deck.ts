import { importDeck } from "../../../lib/formats/newave/import-deck.js";
import { row } from "./columns.js";
import { hydroFiles } from "./hydro-files.js";

export type Files = Record<string, string | Uint8Array | undefined>;
type Field = [number, string | number];

/** A file: so many lines of titles, then the rows. */
export const titled = (titles: number, ...rows: string[]) => [...Array(titles).fill(" XXX"), ...rows, ""].join("\n");

/** The rows of 2024, from November, and of 2025. */
export function monthly(value: number): string[] {
  const months = Array.from({ length: 12 }, (_, month): Field => [14 + 8 * month, `${value}.`]);
  return [row([4, 2024], ...months.slice(10)), row([4, 2025], ...months)];
}

/** A study of 14 months from 2024-11. A change is the value, or the text from column 21, of a line. */
export function dger(changes: Record<number, number | string> = {}): string {
  const values = { 4: 2, 6: 11, 7: 2024, 21: "1931   0", 22: 1, 26: " 12.0", 33: 1, 41: 1, 51: 1, 87: 1, ...changes };
  const lines = Array.from({ length: 89 }, (_, index) => (values as typeof changes)[index + 2] ?? 0);
  const labels = { 87: "REST. TURBINAMENTO", 89: "REST.ELETRI ESPECIAIS" };
  const rows = lines.map((value, index) => (labels[index + 2] ?? "SETTING").padEnd(21) + String(value).padStart(4));
  return titled(0, "SMALL DECK", ...rows);
}

export function arquivos(changes: Record<number, string> = {}, length = 37): string {
  const first = ["dger", "sistema", "confhd", "modif", "conft", "term", "clast", "exph", "expt", "patamar"];
  const later: Record<number, string> = { 18: "manutt", 23: "c_adic", 28: "dsvagua", 31: "agrint", 36: "ree" };
  const names = Array.from({ length }, (_, at) => changes[at + 1] ?? `${first[at] ?? later[at + 1] ?? "absent"}.dat`);
  return titled(0, ...names.map((name) => `${"FILE".padEnd(28)}: ${name}`));
}

export function sistema({ separator = "", tiers = [[5000, 1]], extraExchanges = [] as string[] } = {}): string {
  const costs = tiers.map(([cost], tier): Field => [26 + 8 * tier, cost.toFixed(2)]);
  const depths = tiers.map(([, depth], tier): Field => [56 + 6 * tier, depth.toFixed(3)]);
  const real = (code: number, name: string) => row([4, code], [15, name.padEnd(10)], [18, 0], ...costs, ...depths);
  const load = (code: number, value: number) => [row([4, code]), ...monthly(value), `POS ${monthly(9)[1].slice(4)}`];
  return [
    titled(3, row([4, tiers.length])),
    titled(3, real(1, "SUDESTE"), real(2, "SUL"), row([4, 11], [15, "NOFICT1   "], [18, 1]), " 999"),
    titled(3, "   1  11", ...monthly(300), separator, ...monthly(200)),
    titled(0, "  11   2", ...monthly(400), separator, ...monthly(400), ...extraExchanges, " 999"),
    titled(3, ...load(1, 1000), ...load(2, 500), " 999"),
    titled(3, "   1    1  PCH", ...monthly(30), "   1    2  EOL", ...monthly(70), "   2    ", ...monthly(20), " 999"),
  ].join("");
}

export const conft = (code: number, name: string, subsystem: number, status: string) =>
  row([5, code], [18, name.padEnd(12)], [25, subsystem], [32, status], [39, code]);

function term(code: number, capacity: string, minimums: number[]): string {
  const fields = minimums.map((value, month): Field => [51 + 7 * month, value.toFixed(2)]);
  return row([4, code], [24, capacity], [29, "100."], [37, "10.00"], [44, "020.00"], ...fields);
}

export const clast = (...overrides: string[]) =>
  titled(
    2,
    row([5, 1], [29, "Nuclear   "], [37, "30.00"], [45, "35.00"]),
    row([5, 2], [29, "Gas Natura"], [37, "1200.50"], [45, "1300.50"]),
    row([5, 3], [29, "Biomassa  "], [37, "0.00"], [45, "0.00"]),
    " 9999",
  ) + titled(2, ...overrides);

export function expt(code: number, keyword: string, value: number, from: number[], to: number[] = []): string {
  const dates: Field[] = [22, 27, 30, 35].map((end, at) => [end, [...from, ...to][at] ?? ""]);
  return row([4, code], [10, keyword], [19, value.toFixed(2)], ...dates);
}

export const manutt = (code: number, start: string, days: number, power: number) =>
  row([20, code], [26, "2 NAME"], [48, start], [52, days], [62, power.toFixed(2)]);

export function smallDeck(): Record<string, string | Uint8Array> {
  const minimums = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 110, 120, 130];
  return {
    "caso.dat": "arquivos.dat\n",
    "arquivos.dat": arquivos(),
    "dger.dat": dger(),
    "sistema.dat": sistema(),
    "c_adic.dat": titled(2, " 999"),
    "ree.dat": titled(3, "   1 SUDESTE        1", "   2 SUL            2", " 999"),
    "patamar.dat": titled(2, "  1"),
    "conft.dat": titled(2, conft(1, "ATOMO", 1, "EX"), conft(2, "CHAMA", 2, "EE"), conft(3, "BAGACO", 1, "NC")),
    "term.dat": titled(2, term(1, "1000.", minimums), term(2, "999", minimums), term(3, "50.", minimums)),
    "clast.dat": clast(),
    "expt.dat": titled(2, expt(2, "POTEF", 600, [12, 2024])),
    "manutt.dat": titled(2),
    ...hydroFiles(),
  };
}

export function fileSetOf(files: Files): Map<string, Uint8Array> {
  const bytesOf = (content: string | Uint8Array) =>
    typeof content === "string" ? Buffer.from(content, "latin1") : content;
  return new Map(Object.entries(files).flatMap(([name, file]) => (file === undefined ? [] : [[name, bytesOf(file)]])));
}

/** Imports the small deck with some files replaced, or removed by `undefined`. */
export function importSmall(changes: Files = {}, options: Parameters<typeof importDeck>[1] = {}) {
  return importDeck(fileSetOf({ ...smallDeck(), ...changes }), options);
}
