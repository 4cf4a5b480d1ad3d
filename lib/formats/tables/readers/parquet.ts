import { parquetMetadata, parquetRead, type SchemaElement } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import {
  type CellValue,
  checkCellCount,
  isFilled,
  type NamedBytes,
  refuse,
  type Sheet,
  SheetCell,
  stemOf,
} from "../sheet.js";
import { midnightWarning } from "./grid.js";
import { checkPages } from "./parquet-pages.js";

/** What pandas calls an index that has no name. In CSV, it leaves that heading empty. */
const UNNAMED_INDEX = /^__index_level_\d+__$/;

/** Reads a flat Parquet table as one sheet, whose first row holds the columns' names. */
export async function readParquet({ name, bytes }: NamedBytes): Promise<Sheet[]> {
  const file = new Uint8Array(bytes).buffer;
  if (Buffer.from(bytes.subarray(-4)).toString() !== "PAR1") throw new Error("its end is missing");
  const metadata = parquetMetadata(file);
  const columns = metadata.schema.slice(1);
  const nested = columns.find((column) => column.num_children || column.repetition_type === "REPEATED");
  if (nested) refuse({ place: `${name}, column ${nested.name}` }, "holds lists or records; save a flat table");
  checkCellCount(name, Number(metadata.num_rows) * columns.length);
  checkPages(name, file, metadata);
  // The library knows a date or a decimal only by the older of the two marks that a writer may give it.
  for (const column of columns) {
    const { logical_type: type } = column;
    if (type?.type === "DATE") column.converted_type = "DATE";
    if (type?.type === "DECIMAL") Object.assign(column, { converted_type: "DECIMAL", scale: type.scale });
  }

  let records: unknown[][] = [];
  await parquetRead({ file, metadata, compressors, onComplete: (read) => (records = read) });
  if (records.length !== Number(metadata.num_rows)) throw new Error("it does not hold the rows that it declares");
  const header = columns.map(
    (column, index) => new SheetCell(`${name}, header`, index, UNNAMED_INDEX.test(column.name) ? null : column.name),
  );
  const body = records.map((record, row) => {
    const place = `${name}, row ${row + 1}`;
    return columns.map((column, index) => new SheetCell(place, index, valueIn(record[index], column)));
  });
  const rows = [header, ...body].filter((row) => row.some(isFilled));
  return [{ name: stemOf(name), place: name, rows, warnings: midnightWarning(rows) }];
}

function valueIn(value: unknown, { type }: SchemaElement): CellValue {
  if (value === undefined) throw new Error("a value is missing from its page");
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  // pandas and NumPy mark an absent figure with NaN.
  if (typeof value === "number") return Number.isNaN(value) ? null : type === "FLOAT" ? asTyped(value) : value;
  if (value === null || value instanceof Date || typeof value === "string" || typeof value === "boolean") return value;
  return "#BINARY";
}

/** The shortest decimal that gives a single-precision number: 0.1, not 0.10000000149. */
function asTyped(value: number): number {
  return (
    [6, 7, 8].map((digits) => Number(value.toPrecision(digits))).find((near) => Math.fround(near) === value) ?? value
  );
}
