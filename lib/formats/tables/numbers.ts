import { type Cell, quoted, refuse } from "./sheet.js";

type DecimalMark = "." | ",";

/** Whole part, plain or in groups of three; fraction; exponent. */
const GRAMMAR: Record<DecimalMark, RegExp> = {
  ".": /^([+-]?)(\d*|[1-9]\d{0,2}(?:[, ']\d{3})+)(?:\.(\d*))?(e[+-]?\d+)?$/i,
  ",": /^([+-]?)(\d*|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,(\d*))?(e[+-]?\d+)?$/i,
};

/**
 * Reads numbers in the notation that `cells` share. 1.234 means 1234 if another cell has 5,6, and 1.234 if one has 5.6.
 * With no such evidence it is refused. "12 %" is 0.12, as in a spreadsheet.
 */
export function numberReader(cells: Iterable<Cell>): (cell: Cell) => number {
  const evidence = new Map<DecimalMark, Cell>();
  for (const cell of cells) {
    if (typeof cell.value !== "string" || !/[.,]/.test(cell.text)) continue;
    const [withPoint, withComma] = readings(cell);
    if ((withPoint === undefined) === (withComma === undefined)) continue;
    const mark = withPoint === undefined ? "," : ".";
    if (!evidence.has(mark)) evidence.set(mark, cell);
  }
  const marks = [...evidence.keys()];

  return (cell) => {
    if (typeof cell.value === "number" && Number.isFinite(cell.value)) return cell.value;
    const [withPoint, withComma] = readings(cell);
    if (withPoint === undefined || withComma === undefined || withPoint === withComma) {
      return withPoint ?? withComma ?? refuse(cell, cell.text ? `${quoted(cell)} is not a number` : "has no number");
    }
    if (marks.length === 1) return marks[0] === "." ? withPoint : withComma;
    const reason = marks.length
      ? `the file has both decimal marks (${[...evidence.values()].map(quoted).join(" and ")}); keep to one`
      : "no other number in the file settles it; drop the thousands separators, or add a decimal place";
    return refuse(cell, `${quoted(cell)} is ambiguous: it may be ${withPoint} or ${withComma}, and ${reason}`);
  };
}

export function looksLikeNumber(cell: Cell): boolean {
  return readings(cell).some((reading) => reading !== undefined);
}

export function isPercentage(cell: Cell): boolean {
  return cell.text.endsWith("%");
}

/** The cell's number if the decimal mark is a point, and if it is a comma. */
function readings(cell: Cell): (number | undefined)[] {
  const text = cell.text
    .replace(/^'|%$/g, "")
    .replace(/[−–]/, "-")
    .replace(/\s/g, " ")
    .replaceAll("’", "'")
    .trim()
    .replace(/^\((.*)\)$/, "-$1");
  return Object.values(GRAMMAR).map((grammar) => {
    const [, sign, whole, fraction = "", exponent = ""] = grammar.exec(text) ?? [];
    if (!whole && !fraction) return undefined;
    const value = Number(`${sign}${whole.replace(/\D/g, "")}.${fraction}${exponent}`);
    if (!Number.isFinite(value)) return undefined;
    return isPercentage(cell) ? value / 100 : value;
  });
}
