import { checkCellCount } from "../sheet.js";

/** Counted from 0, with both ends included. */
export interface Range {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

/**
 * Gives a merged cell's value to each row and column that it spans, since a file saves it only in the first.
 * Titles, headings and footnotes are merged for their looks, and stay single: nothing is copied from the first row of
 * several cells or above it, nor into a row or a column that holds nothing else.
 */
export function fillMerged(place: string, values: unknown[][], merged: readonly Range[]): void {
  if (merged.length === 0) return;
  const isWritten = (value: unknown) => (value ?? "") !== "";
  const inRow = Array.from(values, (row = []) => row.filter(isWritten).length);
  const isColumnUsed: boolean[] = [];
  for (const row of values)
    for (const [column, value] of row?.entries() ?? []) isColumnUsed[column] ||= isWritten(value);
  const headerRow = inRow.findIndex((count) => count > 1);

  let spanned = 0;
  for (const { top, left, bottom, right } of merged) {
    const value = values[top]?.[left] ?? null;
    if (top <= headerRow) continue;
    const [lastRow, lastColumn] = [Math.min(bottom, values.length - 1), Math.min(right, isColumnUsed.length - 1)];
    spanned += Math.max(0, lastRow - top + 1) * Math.max(1, lastColumn - left + 1);
    checkCellCount(place, spanned);
    for (let row = top; row <= lastRow; row++) {
      if (inRow[row] <= Number(row === top && isWritten(value))) continue;
      // This also replaces what some programs keep, unseen, under a merged cell.
      for (let column = left; column <= lastColumn; column++) if (isColumnUsed[column]) values[row][column] = value;
    }
  }
}
