import type { Stripes } from "../../sparse/pattern.js";

/** A stripe's entry, and where its value lies. */
export interface Entry {
  readonly row: number;
  readonly column: number;
  readonly at: number;
}

/** The entries of a model's stripes that are in no idle row or column: the ones whose scale is not zero. */
export function liveEntries(
  { rows, columns, lengths }: Stripes,
  rowScales: Float64Array,
  columnScales: Float64Array,
): Entry[] {
  const entries: Entry[] = [];
  for (let stripe = 0, at = 0; stripe < lengths.length; stripe++) {
    for (
      let row = rows[stripe], column = columns[stripe];
      row < rows[stripe] + lengths[stripe];
      row++, column++, at++
    ) {
      if (rowScales[row] !== 0 && columnScales[column] !== 0) entries.push({ row, column, at });
    }
  }
  return entries;
}
