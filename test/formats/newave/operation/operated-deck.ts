import { row } from "../columns.js";
import { modif } from "../hydro-files.js";
import { arquivos, dger, type Files, importSmall, titled } from "../small-deck.js";

const twelve = (end: number, step: number, text: string) =>
  Array.from({ length: 12 }, (_, month): [number, string] => [end + step * month, text]);
const yearly = (yearEnd: number, end: number, step: number, values: number[]) =>
  [2024, 2025].flatMap((year) =>
    values.map((value, level) => row([yearEnd, level ? "" : year], ...twelve(end, step, value.toFixed(4)))),
  );
const factors = (key: string, ...values: number[]) => [key, ...yearly(7, 14, 7, values)];

export const patamar = (durations = [0.2, 0.3, 0.5]) =>
  [
    titled(2, "  3"),
    titled(3, ...yearly(4, 12, 8, durations)),
    titled(4, ...factors("   1", 1.2, 1.2, 0.8), ...factors("   2", 1, 1, 1), "9999"),
    titled(5, ...factors("   1  11", 0.5, 0.5, 1.5), ...factors("  11   1", 1.5, 1.5, 0.5)),
    titled(0, ...factors("  11   2", 0.9999, 0.9999, 0.9999), ...factors("   2  11", 1, 1, 1), "9999"),
    titled(4, ...factors("   1  2", 2, 2, 0), ...factors("   1   1", 1, 1, 1), ...factors("   2  1", 1, 1, 1)),
  ].join("");

export const curva = (rule = " 001 011 001", percentage = "30.0") =>
  [
    titled(1, rule),
    titled(2, " 001       2000.00", " 002       3000.00", " 999"),
    titled(3, "   2", ...[2024, 2025].map((year) => row([4, year], ...twelve(11, 6, percentage))), "9999", "NOTES"),
  ].join("");

export const switches = (changes = {}) => dger({ 40: 1, 43: 1, 47: 1, 55: 1, 57: 1, 64: 1, 89: 1, ...changes });
export const ghmin = (...rows: string[]) => titled(2, ...rows, "999");
export const formula = (text: string, least = "-1.1e30") =>
  `RE ; 7 ; ${text}\nRE-LIM-FORM-PER-PAT ; 7; 2024/11; 2025/12; 0; ${least}; 500\n`;

/** The files that give the small deck three load levels and every kind of limit. */
export function operatingFiles(): Record<string, string> {
  return {
    "arquivos.dat": arquivos({ 29: "penalid.dat", 30: "curva.dat", 32: "adterm.dat", 33: "ghmin.dat", 37: "re.dat" }),
    "dger.dat": switches(),
    "patamar.dat": patamar(),
    "agrint.dat":
      titled(3, "   4   1  11  1.0000", "   4   2  11  0.5000", "   9  11   1  1.0000", " 999") +
      titled(
        3,
        "   4          12 2024    100.    200.    300.    999.     INTO THE  NODE",
        "   4   2 2025            150.     -1.    150.",
        "   9   6 2025  6 2025     50.     50.     50.",
        " 999",
      ),
    "re.dat":
      titled(2, "  1     1   2", "  2     5   3", "999") +
      titled(2, "  1 10 2024 11 2024 0    250.00      CASCADE", "  2 12 2024 12 2024 1 0.00", "999"),
    "indices.csv": "& key; ; file\nRESTRICAO-ELETRICA-ESPECIAL; ; Formulas.csv\n",
    "formulas.csv": [
      "&RE; number; formula",
      "RE ;  20;  1.0ener_interc(2,11) + 0.5ger_usih(5)+ ger_usit(1)",
      "RE-HORIZ-PER ; 20;2024/12;2025/01",
      ...[1, 2, 3].map((level) => `RE-LIM-FORM-PER-PAT ; 20; 2024/11; 2025/06; ${level}; -1.1e30; ${level}000.00`),
    ].join("\n"),
    "ghmin.dat": ghmin(
      "  1  12 2024  0    40.0",
      "  1   2 2025  1    90.0",
      "  1   3 2025  0     0.0",
      "  1   1 POS   0   999.0",
    ),
    "curva.dat": curva(),
    "modif.dat": modif(
      ...["USINA 1", "VAZMIN 25", "VMINP 11 2024 20 '%'", "TURBMAXT 11 2024 100", "TURBMAXT 1 2025 99999"],
      ...["TURBMINT 12 2024 50", "TURBMINT 12 2024 60", "TURBMINT 1 2025 30 20 10", "TURBMINT 2 2025 0"],
      ...["USINA 3", "VOLMAX 55 '%'", "VMINP 1 2025 400 'h'"],
    ),
    "adterm.dat": titled(
      2,
      "    2  CHAMA         2",
      row([34, "0.00"], [46, "0.00"], [58, "0.00"]),
      row([34, "900.00"], [46, "100.00"], [58, "0.00"]),
      " 9999",
    ),
    "penalid.dat": titled(
      2,
      ...[" desvio        5100.00", " VAZMIN        3000.00", " TURBMN        2000.00", " TURBMX        1000.00"],
      ...[" GHMIN         1500.00                1", " GHMIN         2500.00                2"],
      ...[" ELETRI        3500.00", " VOLMIN        1800.00"],
    ),
  };
}

export const importOperated = (changes: Files = {}, options = {}) =>
  importSmall({ ...operatingFiles(), ...changes }, options);

/** An element's field in each load level of a month. */
export const inLevels = (element, field: string, month: number) =>
  ["heavy", "medium", "light"].map((level) => inMonth(element.byLevel?.[level]?.[field] ?? element[field], month));

export const inMonth = (series, month: number) => (Array.isArray(series) ? series[month] : series);
