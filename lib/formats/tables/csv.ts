import { isUtf8 } from "node:buffer";
import { CsvError, parse } from "csv-parse/sync";
import { decodeText, withinFile } from "../files/text.js";
import { checkCellCount, isFilled, type NamedBytes, refuse, type Sheet, SheetCell, stemOf } from "./sheet.js";

/** The comma comes last because it also stands in numbers and titles. */
const DELIMITERS = ["\t", ";", "|", ","];

export function readCsv(file: NamedBytes): Sheet {
  const { name } = file;
  const text = decode(file)
    .replace(/\r\n?/g, "\n")
    .replace(/\cZ\s*$/, "");
  if (text.includes("\0")) refuse({ place: name }, "is neither CSV text, a workbook nor a Parquet file");
  const declared = /^"?sep=(.)"?.*/i.exec(text);
  const records = recordsOf(name, text.slice(declared?.[0].length), declared?.[1] ?? delimiterOf(text));
  const width = records.reduce((widest, { fields }) => Math.max(widest, fields.length), 0);
  checkCellCount(name, width * records.length);
  const rows = records.map(({ line, fields }) => {
    const place = `${name}, line ${line}`;
    return Array.from({ length: width }, (_, column) => new SheetCell(place, column, fields[column] || null));
  });
  return { name: stemOf(name), place: name, rows: rows.filter((row) => row.some(isFilled)) };
}

function decode({ name, bytes }: NamedBytes): string {
  const isMarked = [0xef, 0xfe, 0xff].includes(bytes[0]) || bytes.subarray(0, 2).includes(0);
  // Unless it streams, Node 20 decodes this code page as Latin-1.
  if (!isMarked && !isUtf8(bytes)) return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  return withinFile(name, () => decodeText(bytes));
}

/** The first delimiter that stands, outside quotes, on most of the lines that have any. */
function delimiterOf(text: string): string {
  const lines = text
    .slice(0, 2 ** 20)
    .replace(/"[^"]*"/g, "")
    .split("\n");
  const counts = DELIMITERS.map((delimiter) => lines.filter((line) => line.trim().includes(delimiter)).length);
  return DELIMITERS.find((_, index) => 2 * counts[index] > Math.max(...counts)) ?? ",";
}

function recordsOf(name: string, text: string, delimiter: string): { line: number; fields: string[] }[] {
  let separators = 0;
  for (const character of text) if (character === delimiter || character === "\n") separators++;
  checkCellCount(name, separators);
  const records: { line: number; fields: string[] }[] = [];
  try {
    parse(text, {
      delimiter,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      on_record: (fields: string[], { lines }) => void records.push({ line: lines, fields }),
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause = error.code === "CSV_QUOTE_NOT_CLOSED" ? "opens a quotation mark that never closes" : error.message;
    refuse({ place: `${name}, line ${(records.at(-1)?.line ?? 0) + 1}` }, cause);
  }
  return records;
}
