import writeExcelFile from "write-excel-file/node";
import type { Value, WrittenSheet } from "./case-to-sheets.js";

export function sheetsToXlsx(sheets: readonly WrittenSheet[]): Promise<Uint8Array> {
  const styled = sheets.map(({ name, rows }) => {
    const [header, ...body] = rows;
    const labelWidth = Math.max(...rows.map(([label]) => String(label).length));
    return {
      sheet: name,
      data: [header.map((value) => ({ value: String(value), fontWeight: "bold" as const })), ...body],
      columns: header.map((value, column) => ({
        width: 2 + Math.min(40, Math.max(12, column === 0 ? labelWidth : String(value).length)),
      })),
      stickyRowsCount: 1,
      stickyColumnsCount: 1,
    };
  });
  return writeExcelFile(styled).toBuffer();
}

/** By file name. The byte-order mark is what makes Excel read UTF-8. */
export function sheetsToCsv(sheets: readonly WrittenSheet[]): Map<string, string> {
  return new Map(
    sheets.map(({ name, rows }) => [
      `${name}.csv`,
      `\uFEFF${rows.map((row) => `${row.map(csvField).join(",")}\r\n`).join("")}`,
    ]),
  );
}

function csvField(value: Value): string {
  if (typeof value === "string") return `"${value.replaceAll('"', '""')}"`;
  // A reader could take 1.234 for 1234 with a thousands separator, but not 1.2340.
  return String(value ?? "").replace(/^-?\d{1,3}\.\d{3}$/, "$&0");
}
