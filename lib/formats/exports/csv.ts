import { strToU8, zipSync } from "fflate";
import { protectText } from "../tables/cell-text.js";
import type { Cell, Table } from "./table.js";

export const DIALECTS = ["standard", "brazil"] as const;
export type Dialect = (typeof DIALECTS)[number];

/** A spreadsheet that splits a line of the other dialect at its commas would find a formula here. */
const COMMA_BEFORE_FORMULA = /,(?=[\s"\\]*[=+\-@])/g;

/** The byte-order mark is what makes Excel read UTF-8. */
export function tableToCsv({ header, rows }: Table, dialect: Dialect = "standard"): string {
  const [separator, field] = dialect === "brazil" ? [";", brazilianField] : [",", standardField];
  return `\uFEFF${[header, ...rows].map((row) => `${row.map(field).join(separator)}\r\n`).join("")}`;
}

/** By file name. */
export function tablesToCsv(tables: readonly Table[], dialect?: Dialect): Map<string, string> {
  return new Map(tables.map((table) => [`${table.name}.csv`, tableToCsv(table, dialect)]));
}

export function tablesToZip(tables: readonly Table[], dialect?: Dialect): Uint8Array {
  const files = [...tablesToCsv(tables, dialect)].map(([name, text]) => [name, strToU8(text)] as const);
  return zipSync(Object.fromEntries(files), { level: 1 });
}

function standardField(cell: Cell): string {
  if (cell instanceof Date) return cell.toISOString().slice(0, 10);
  return typeof cell === "string" ? quoted(protectText(cell)) : String(cell ?? "");
}

function brazilianField(cell: Cell): string {
  if (cell instanceof Date) return standardField(cell).split("-").reverse().join("/");
  if (typeof cell !== "string") return standardField(cell).replace(".", ",");
  const text = protectText(cell);
  if (text.search(COMMA_BEFORE_FORMULA) < 0) return quoted(text);
  return quoted((text === cell ? JSON.stringify(cell) : text).replace(COMMA_BEFORE_FORMULA, "\\u002c"));
}

function quoted(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}
