import { zipSync } from "fflate";
import { checkCellCount, refuse, type Sheet } from "../sheet.js";
import { NOT_CALCULATED, type Span, sheetOf } from "./grid.js";
import { readGrids } from "./sheetjs.js";
import { attribute, partOf, tagsOf, type Unzipped } from "./xml.js";

const MANIFEST = "META-INF/manifest.xml";
const TABLE_TAG = /<(\/?)((?:\w+:)?(table(?:-row|-column|-cell)?|covered-table-cell))(?=[\s/>])(?:[^<>"]|"[^<"]*")*>/g;

const EMPTY_CELL = /(<(?:\w+:)?(?:covered-)?table-cell\b[^<>]*)(?<!\/)>\s*<\/[\w:-]+>/g;

interface Outline {
  readonly name: string;
  readonly isHidden: boolean;
  readonly hiddenRows: Span[];
  readonly hiddenColumns: Span[];
}

/** Reads an OpenDocument spreadsheet. The library is given a copy whose cells were counted, as one tag can repeat a billion. */
export function readOds({ name, files }: Unzipped): Sheet[] {
  const manifest = partOf(files, MANIFEST);
  if (manifest.includes("encryption-data")) refuse({ place: name }, "has a password; save it without one");
  const content = withPlainTags(
    partOf(files, "content.xml")
      .replace(/<!--.*?(-->|$)/gs, "")
      .replace(EMPTY_CELL, "$1/>"),
  );
  if (!/<\/(\w+:)?document-content>\s*$/.test(content)) throw new Error("its content is missing or cut short");
  const outlines = survey(name, content);
  const parts = { [MANIFEST]: manifest, "content.xml": content, "styles.xml": partOf(files, "styles.xml") };
  const copy = Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, Buffer.from(xml)]));
  const grids = readGrids(name, zipSync(copy, { level: 0 }));
  if (grids.length !== outlines.length) throw new Error("its sheets cannot be told apart");
  return grids.map((grid, index) => sheetOf(name, { ...grid, ...outlines[index] }));
}

/** The library passes over a row or a value whose tag closes itself, and reads 55 % as 0.55 unless the text tells. */
function withPlainTags(xml: string): string {
  return xml.replace(TABLE_TAG, (tag: string, closing: string, element: string, kind: string) => {
    if (closing || !/^table(-row|-cell)?$/.test(kind)) return tag;
    const type = attribute(tag, "value-type");
    if (!tag.endsWith("/>")) return type === "percentage" ? `${tag}<text:p>%</text:p>` : tag;
    if (kind !== "table-cell") return `${tag.slice(0, -2)}></${element}>`;
    if (!type && !attribute(tag, "formula")) return tag;
    const text = type === "percentage" ? "%" : type ? "" : NOT_CALCULATED;
    return `${tag.slice(0, -2)}><text:p>${text}</text:p></${element}>`;
  });
}

/** Counts the cells, and finds what each sheet hides, which the library does not tell. */
function survey(place: string, xml: string): Outline[] {
  const hiddenStyles = xml
    .split(/(?=<(?:\w+:)?style\s)/)
    .filter((style) => tagsOf(style, "table-properties").some((tag) => attribute(tag, "display") === "false"))
    .map((style) => attribute(style, "name"));
  const sheets: Outline[] = [];
  let [earlierCells, rows, columns, column, height, width] = [0, 0, 0, 0, 0, 0];
  for (const [tag, closing, , kind] of xml.matchAll(TABLE_TAG)) {
    if (closing) continue;
    const repeats = Number(attribute(tag, "number-(?:rows|columns)-repeated") || 1);
    if (!Number.isInteger(repeats) || repeats < 1)
      throw new Error("a row or a cell is repeated an impossible number of times");
    const isHidden = () => /collapse|filter/.test(attribute(tag, "visibility"));
    if (kind === "table") {
      sheets.push({
        name: attribute(tag, "name"),
        isHidden: hiddenStyles.includes(attribute(tag, "style-name")),
        hiddenRows: [],
        hiddenColumns: [],
      });
      [earlierCells, rows, columns, height, width] = [earlierCells + height * width, 0, 0, 0, 0];
    } else if (kind === "table-row") {
      if (isHidden()) sheets.at(-1)?.hiddenRows.push([rows, rows + repeats - 1]);
      [rows, column] = [rows + repeats, 0];
    } else if (kind === "table-column") {
      if (isHidden()) sheets.at(-1)?.hiddenColumns.push([columns, columns + repeats - 1]);
      columns += repeats;
    } else {
      column += repeats;
      if (!tag.endsWith("/>")) [height, width] = [rows, Math.max(width, column)];
      checkCellCount(place, earlierCells + height * width);
    }
  }
  return sheets;
}
