import type { Workspace } from "../wasm/workspace.js";
import type { Kernels } from "./kernel-types.js";
import type { Pattern } from "./pattern.js";

/** How many eigenvalues of a symmetric matrix have each sign. */
export interface Inertia {
  readonly positive: number;
  readonly negative: number;
  /** Above zero when a pivot was zero or not finite: that pivot and all after it count here, and the factor is void. */
  readonly zero: number;
}

/**
 * The LDLᵀ factorisation of symmetric matrices that share a pattern, in a fixed pivot order with a diagonal D.
 * An entry may lie in either triangle, and stands for its mirror too. Values and vectors must lie in the workspace.
 */
export class SparseLdl {
  /** The indices as pivots. Those that do not depend on each other may be worked on in another sequence. */
  readonly order: Int32Array;
  /** Entries of L, its diagonal included. */
  readonly entryCount: number;
  /** Multiplications and additions in one factorisation. */
  readonly flopCount: number;
  private readonly kernels: Kernels;
  private readonly factor: number;
  /** How many pivots the last factorisation accepted, and how many of those were negative. */
  private readonly signs: Int32Array;

  /** The `leading` indices are the first pivots; the rest follow by minimum degree, which keeps the factor sparse. */
  constructor(workspace: Workspace, size: number, pattern: Pattern, leading: Int32Array) {
    if (pattern.rows.length !== pattern.columns.length) throw new RangeError("a pattern needs a column for each row");
    const kernels = workspace.kernels<Kernels>("sparse");
    const matrix = [
      size,
      pattern.rows.length,
      workspace.adopt(pattern.rows),
      workspace.adopt(pattern.columns),
    ] as const;
    const outside = kernels.firstEntryOutside(...matrix);
    if (outside >= 0) throw new RangeError(`entry ${outside} is outside a matrix of size ${size}`);
    const position = workspace.integers(size);
    const refused = kernels.placeLeading(size, leading.length, workspace.adopt(leading), position);
    if (refused >= 0) throw new RangeError(`pivot ${leading[refused]} is repeated or outside a matrix of size ${size}`);

    this.order = workspace.integers(size);
    this.order.set(leading);
    kernels.orderPivots(...matrix, leading.length, this.order, position);
    this.factor = kernels.analyse(...matrix, this.order, position);
    this.entryCount = kernels.countEntries(this.factor);
    this.flopCount = kernels.countFlops(this.factor);
    this.kernels = kernels;
    this.signs = workspace.integers(2);
  }

  /** Factorises the matrix that has `values` at the pattern's entries, plus `diagonal` on its diagonal. */
  factorise(values: Float64Array, diagonal: Float64Array): Inertia {
    this.kernels.factorise(this.factor, values, diagonal, this.signs);
    const [accepted, negative] = this.signs;
    return { positive: accepted - negative, negative, zero: this.order.length - accepted };
  }

  /** Overwrites a right-hand side with the solution, for the matrix factorised last. */
  solve(vector: Float64Array): void {
    this.kernels.solve(this.factor, vector);
  }
}
