import { zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import type { Cell, Table } from "./table.js";

/** Numbers are doubles even where all are whole, so that the files of several runs can be read as one table. */
export function tableToParquet({ header, rows }: Table): Uint8Array {
  const columnData = header.map((name, column) => ({ name, ...typed(rows.map((row) => row[column])) }));
  return new Uint8Array(parquetWriteBuffer({ columnData }));
}

/** By file name. */
export function tablesToParquet(tables: readonly Table[]): Map<string, Uint8Array> {
  return new Map(tables.map((table) => [`${table.name}.parquet`, tableToParquet(table)]));
}

export function tablesToParquetZip(tables: readonly Table[]): Uint8Array {
  return zipSync(Object.fromEntries(tablesToParquet(tables)), { level: 0 });
}

function typed(data: Cell[]) {
  if (data.every((cell) => cell === null || typeof cell === "number")) return { type: "DOUBLE" as const, data };
  if (data.every((cell) => cell === null || cell instanceof Date)) return { type: "TIMESTAMP" as const, data };
  const asText = (cell: Cell) => (cell instanceof Date ? cell.toISOString().slice(0, 10) : (cell?.toString() ?? null));
  return { type: "STRING" as const, data: data.map(asText) };
}
