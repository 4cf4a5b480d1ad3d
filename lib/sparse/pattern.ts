import type { Workspace } from "../wasm/workspace.js";

/** Where a sparse matrix has entries: entry k is at (rows[k], columns[k]). Entries at the same place add up. */
export interface Pattern {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/**
 * A pattern of diagonal stripes: stripe k has an entry at (rows[k] + j, columns[k] + j) for each j below lengths[k].
 * The values lie stripe after stripe.
 */
export interface Stripes extends Pattern {
  readonly lengths: Int32Array;
}

/** Series k is the lengths[k] indices from starts[k] on. */
export interface SeriesList {
  readonly starts: Int32Array;
  readonly lengths: Int32Array;
}

export function entryCountOf({ lengths }: Stripes): number {
  let count = 0;
  for (let k = 0; k < lengths.length; k++) count += lengths[k];
  return count;
}

/** The same stripes where kernels can read them. */
export function adoptStripes(workspace: Workspace, { rows, columns, lengths }: Stripes): Stripes {
  return { rows: workspace.adopt(rows), columns: workspace.adopt(columns), lengths: workspace.adopt(lengths) };
}
