import { zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { InputError } from "../../case/input-error.js";
import { unzip } from "../files/archive.js";
import { type CellValue, checkCellCount, isFilled, type NamedBytes, refuse, type Sheet, SheetCell } from "./sheet.js";

/** The opening tag of a cell, whatever the prefix of its namespace. */
const CELL_TAG = /(<(?:\w+:)?c\s[^<>]*>)/;
const BUILT_IN_PERCENT_FORMATS = ["9", "10"];

class Percentage {
  constructor(readonly fraction: number) {}
}

export async function readXlsx({ name, bytes }: NamedBytes): Promise<Sheet[]> {
  try {
    const sheets = await readXlsxFile(await repacked(name, bytes), {
      trim: false,
      parseNumber: (text) => (text.endsWith("%") ? new Percentage(Number(text.slice(0, -1))) : Number(text)),
    });
    return sheets.map(({ sheet, data }) => {
      const place = `${name}, sheet ${sheet}`;
      const rows = (data as (CellValue | Percentage)[][]).map((values, row) =>
        cellsOf(`${place}, row ${row + 1}`, values),
      );
      return { name: sheet, place, rows: rows.filter((row) => row.some(isFilled)) };
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    return refuse({ place: name }, `is not a sound xlsx workbook: ${(error as Error).message}`);
  }
}

function cellsOf(rowPlace: string, values: (CellValue | Percentage)[]): SheetCell[] {
  return values.map((value, column) =>
    value instanceof Percentage
      ? new SheetCell(rowPlace, column, value.fraction, `${Number((100 * value.fraction).toPrecision(12))}%`)
      : new SheetCell(rowPlace, column, value),
  );
}

/** The xlsx library limits neither unzipped size nor cell count, so it is given a copy in which both were checked. */
async function repacked(name: string, bytes: Uint8Array): Promise<ArrayBuffer> {
  const files = await unzip(bytes, name);
  if (!files.has("xl/workbook.xml")) refuse({ place: name }, "is an archive, but not an xlsx workbook");
  const percentStyles = percentStylesOf(new TextDecoder().decode(files.get("xl/styles.xml")));
  const parts: Record<string, Uint8Array> = {};
  let cells = 0;
  for (const [path, content] of files) {
    if (!/\.(xml|rels)$/.test(path)) continue;
    const xml = new TextDecoder().decode(content);
    const isSheet = /<(\w+:)?sheetData/.test(xml);
    if (isSheet) cells += extentOf(xml);
    checkCellCount(name, cells);
    parts[path] = isSheet ? Buffer.from(withVisibleCells(xml, percentStyles)) : content;
  }
  return zipSync(parts, { level: 0 }).slice().buffer;
}

/** Rows times columns, up to the last cell that holds something; a formatted but empty row counts once. */
function extentOf(xml: string): number {
  let [rows, filledRows, columns] = [0, 0, 0];
  for (const [tag, element] of xml.matchAll(/<(?:\w+:)?(row|c)\b[^<>]*>/g)) {
    const [, letters = "", digits] = /^(\D*)(.*)$/s.exec(attribute(tag, "r")) ?? [];
    const row = digits ? Number(digits) : rows + Number(element === "row");
    if (!/^[A-Z]{0,3}$/.test(letters) || Number.isNaN(row)) throw new Error("a cell has an impossible address");
    rows = Math.max(rows, row);
    if (element === "row" || tag.endsWith("/>")) continue;
    const column = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
    [filledRows, columns] = [rows, Math.max(columns, column)];
  }
  return filledRows * columns + rows - filledRows;
}

/** The library reads #N/A and a formula never calculated as empty, and 55 % as 0.55: each would be a silent misreading. */
function withVisibleCells(xml: string, percentStyles: ReadonlySet<string>): string {
  const pieces = xml.split(CELL_TAG);
  for (let index = 1; index < pieces.length; index += 2) {
    const [tag, content] = [pieces[index], pieces[index + 1]];
    const type = attribute(tag, "t") || "n";
    const formula = /^\s*<(\w+:|)f\b/.exec(content);
    if (type === "e") pieces[index] = tag.replace(/\st=["']e["']/, ' t="str"');
    else if (formula && !(type === "str" ? /<(\w+:)?v\b/ : /<(\w+:)?v\b[^<>]*>[^<]/).test(content)) {
      const [, prefix] = formula;
      const rest = content.slice(content.indexOf(`</${prefix}c>`));
      pieces[index] = `<${prefix}c r="${attribute(tag, "r")}" t="str">`;
      pieces[index + 1] = `<${prefix}v>#FORMULA NOT CALCULATED</${prefix}v>${rest}`;
    } else if (type === "n" && percentStyles.has(attribute(tag, "s"))) {
      pieces[index + 1] = content.replace(/\d(?=<\/(\w+:)?v>)/, "$&%");
    }
  }
  return pieces.join("");
}

function percentStylesOf(styles: string): Set<string> {
  const formats = new Set(BUILT_IN_PERCENT_FORMATS);
  for (const [tag] of styles.matchAll(/<(?:\w+:)?numFmt\s[^<>]*>/g)) {
    const code = attribute(tag, "formatCode").replace(/&quot;.*?&quot;|\\./g, "");
    if (code.includes("%")) formats.add(attribute(tag, "numFmtId"));
  }
  const cellStyles = styles.split(/<\/?(?:\w+:)?cellXfs\b/)[1]?.match(/<(?:\w+:)?xf\b[^<>]*>/g) ?? [];
  return new Set(cellStyles.flatMap((tag, style) => (formats.has(attribute(tag, "numFmtId")) ? [String(style)] : [])));
}

function attribute(tag: string, name: string): string {
  return new RegExp(`\\s${name}\\s*=\\s*(["'])(.*?)\\1`, "s").exec(tag)?.[2] ?? "";
}
