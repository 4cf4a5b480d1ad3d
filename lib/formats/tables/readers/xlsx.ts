import { posix } from "node:path";
import { zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import type { FileSet } from "../../files/file-set.js";
import { checkCellCount, type Sheet } from "../sheet.js";
import { type Grid, type GridValue, isPercentFormat, NOT_CALCULATED, Percentage, type Span, sheetOf } from "./grid.js";
import { attribute, isSet, partOf, tagsOf, type Unzipped } from "./xml.js";

const STYLES = "xl/styles.xml";
const WORKBOOK = "xl/workbook.xml";
/** The opening tag of a cell, whatever the prefix of its namespace. */
const CELL_TAG = /(<(?:\w+:)?c\s[^<>]*>)/;
const BUILT_IN_PERCENT_FORMATS = ["9", "10"];

export async function readXlsx({ name, files }: Unzipped): Promise<Sheet[]> {
  const workbook = partOf(files, WORKBOOK);
  const countsFrom1904 = tagsOf(workbook, "workbookPr").some((tag) => isSet(tag, "date1904"));
  const sheets = await readXlsxFile(repacked(name, files, countsFrom1904), {
    trim: false,
    parseNumber: (text) => (text.endsWith("%") ? new Percentage(Number(text.slice(0, -1))) : Number(text)),
  });
  const entries = new Map(tagsOf(workbook, "sheet").map((tag) => [attribute(tag, "name"), tag]));
  const links = tagsOf(partOf(files, "xl/_rels/workbook.xml.rels"), "Relationship");
  const targets = new Map(links.map((tag) => [attribute(tag, "Id"), attribute(tag, "Target")]));
  return sheets.map(({ sheet, data }) => {
    const entry = entries.get(sheet) ?? "";
    const target = targets.get(attribute(entry, "id"));
    if (!target) throw new Error(`the sheet ${sheet} is missing`);
    const layout = layoutOf(partOf(files, posix.resolve("/xl", target).slice(1)));
    const isHidden = /hidden/i.test(attribute(entry, "state"));
    return sheetOf(name, { name: sheet, values: data as GridValue[][], isHidden, countsFrom1904, ...layout });
  });
}

/** What is merged and what is hidden, which the library does not tell. */
function layoutOf(xml: string): Pick<Grid, "merged" | "hiddenRows" | "hiddenColumns"> {
  const isHidden = (tag: string, size: string) => isSet(tag, "hidden") || Number.parseFloat(attribute(tag, size)) === 0;
  const hiddenRows: Span[] = [];
  let row = 0;
  for (const [tag] of xml.matchAll(/<(?:\w+:)?row\b[^<>]*>/g)) {
    row = Number(attribute(tag, "r") || row + 1);
    if (isHidden(tag, "ht")) hiddenRows.push([row - 1, row - 1]);
  }
  const hiddenColumns = tagsOf(xml, "col")
    .filter((tag) => isHidden(tag, "width"))
    .map((tag): Span => [Number(attribute(tag, "min")) - 1, Number(attribute(tag, "max")) - 1]);
  const merged = tagsOf(xml, "mergeCell").map((tag) => {
    const [first, last = first] = attribute(tag, "ref").replaceAll("$", "").split(":").map(addressOf);
    return { top: first.row - 1, left: first.column - 1, bottom: last.row - 1, right: last.column - 1 };
  });
  return { merged, hiddenRows, hiddenColumns };
}

/** Counted from 1. A part that is not given is 0. */
function addressOf(reference: string): { row: number; column: number } {
  const [, letters, digits] = /^([A-Z]{0,3})(\d*)$/.exec(reference) ?? [];
  if (letters === undefined) throw new Error("a cell has an impossible address");
  return { row: Number(digits), column: [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) };
}

/** The xlsx library does not limit the count of cells, so it is given a copy in which they were counted. */
function repacked(name: string, files: FileSet, countsFrom1904: boolean): ArrayBuffer {
  const percentStyles = percentStylesOf(partOf(files, STYLES));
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
  if (files.has(STYLES)) parts[STYLES] = Buffer.from(withPlainDates(partOf(files, STYLES)));
  // The library knows only one way to say which date system a workbook has.
  const dateSystem = `<$1 date1904="${Number(countsFrom1904)}"$2>`;
  parts[WORKBOOK] = Buffer.from(partOf(files, WORKBOOK).replace(/<((?:\w+:)?workbookPr)\s[^<>]*?(\/?)>/g, dateSystem));
  return zipSync(parts, { level: 0 }).slice().buffer;
}

/** Rows times columns, up to the last cell that holds something; a formatted but empty row counts once. */
function extentOf(xml: string): number {
  let [rows, filledRows, columns] = [0, 0, 0];
  for (const [tag, element] of xml.matchAll(/<(?:\w+:)?(row|c)\b[^<>]*>/g)) {
    const address = addressOf(attribute(tag, "r"));
    const row = address.row || rows + Number(element === "row");
    rows = Math.max(rows, row);
    if (element === "row" || tag.endsWith("/>")) continue;
    [filledRows, columns] = [rows, Math.max(columns, address.column)];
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
      pieces[index + 1] = `<${prefix}v>${NOT_CALCULATED}</${prefix}v>${rest}`;
    } else if (type === "n" && percentStyles.has(attribute(tag, "s"))) {
      pieces[index + 1] = content.replace(/\d(?=<\/(\w+:)?v>)/, "$&%");
    }
  }
  return pieces.join("");
}

/** The library misses some formats of dates, such as yyyymmdd, so each is replaced by the built-in one. */
function withPlainDates(styles: string): string {
  const isDate = (tag: string) =>
    /^[^0#?]*(y|dd|mmm)[^0#?]*$/i.test(attribute(tag, "formatCode").replace(/".*?"|\[.*?\]|[\\_*]./g, ""));
  const dates = new Set(
    tagsOf(styles, "numFmt")
      .filter(isDate)
      .map((tag) => attribute(tag, "numFmtId")),
  );
  return styles.replace(/(<(?:\w+:)?xf\s[^<>]*?numFmtId=["'])(\d+)/g, (all, start, id) =>
    dates.has(id) ? `${start}14` : all,
  );
}

function percentStylesOf(styles: string): Set<string> {
  const formats = new Set(BUILT_IN_PERCENT_FORMATS);
  for (const tag of tagsOf(styles, "numFmt")) {
    if (isPercentFormat(attribute(tag, "formatCode"))) formats.add(attribute(tag, "numFmtId"));
  }
  const cellStyles = styles.split(/<\/?(?:\w+:)?cellXfs\b/)[1]?.match(/<(?:\w+:)?xf\b[^<>]*>/g) ?? [];
  return new Set(cellStyles.flatMap((tag, style) => (formats.has(attribute(tag, "numFmtId")) ? [String(style)] : [])));
}
