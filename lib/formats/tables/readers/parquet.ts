import { type FileMetaData, parquetMetadata, parquetRead, type SchemaElement } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { compressors } from "hyparquet-compressors";
import { checkUnpackedSize } from "../../files/archive.js";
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

/** The library allocates what each page declares, so the pages must agree with the totals that were checked. */
function checkPages(place: string, file: ArrayBuffer, { row_groups: groups, num_rows, schema }: FileMetaData): void {
  const view = new DataView(file);
  let [rows, unpacked] = [0n, 0];
  for (const group of groups) {
    rows += group.num_rows;
    if (group.num_rows < 0n || rows > num_rows) throw new Error("it holds more rows than it declares");
    const isWhole = schema.slice(1).every(({ name }, at) => group.columns[at]?.meta_data?.path_in_schema[0] === name);
    if (!isWhole || group.columns.length !== schema.length - 1)
      throw new Error("its columns are not those that it declares");
    for (const { meta_data: chunk } of group.columns) {
      const reader = { view, offset: Number(chunk?.dictionary_page_offset || chunk?.data_page_offset) };
      const end = reader.offset + Number(chunk?.total_compressed_size);
      let values = 0;
      while (reader.offset < end) {
        const page = parquetHeader(reader);
        const count = (page.data_page_header ?? page.data_page_header_v2)?.num_values ?? 0;
        const sizes = [count, page.compressed_page_size, page.uncompressed_page_size];
        if (!sizes.every((size) => size >= 0)) throw new Error("a page has an impossible size");
        checkCellCount(place, page.dictionary_page_header?.num_values ?? 0);
        values += count;
        unpacked += page.uncompressed_page_size;
        checkUnpackedSize(place, unpacked);
        reader.offset += page.compressed_page_size;
      }
      if (values !== Number(group.num_rows)) throw new Error("a column does not hold the rows that it declares");
    }
  }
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
