import type { Workspace } from "../wasm/workspace.js";
import { type Kernels, sparseModule } from "./bindings.js";
import type { Pattern } from "./pattern.js";

/** How many eigenvalues of a symmetric matrix have each sign. */
export interface Inertia {
  readonly positive: number;
  readonly negative: number;
  /** Above zero when a pivot was zero or not finite: that pivot and all after it count here, and the factor is unusable. */
  readonly zero: number;
}

/** The inertia of a matrix of this size, from the kernels' counts of accepted and of negative pivots in its pieces. */
export function inertiaOf(size: number, signs: readonly ArrayLike<number>[]): Inertia {
  let [accepted, negative] = [0, 0];
  for (const counts of signs) {
    accepted += counts[0];
    negative += counts[1];
  }
  return { positive: accepted - negative, negative, zero: size - accepted };
}

/** A pattern as the kernels take it. */
function matrixOf(workspace: Workspace, size: number, { rows, columns }: Pattern) {
  if (rows.length !== columns.length) throw new RangeError("a pattern needs a column for each row");
  const matrix = [size, rows.length, workspace.adopt(rows), workspace.adopt(columns)] as const;
  const outside = workspace.kernels(sparseModule).firstEntryOutside(...matrix);
  if (outside >= 0) throw new RangeError(`entry ${outside} is outside a matrix of size ${size}`);
  return matrix;
}

/** A symmetric matrix's indices in an order of elimination that keeps its factor sparse, with the `separators` held back. */
export function minimumDegreeOrder(
  workspace: Workspace,
  size: number,
  pattern: Pattern,
  separators: readonly number[] = [],
): Int32Array {
  if (!separators.every((index) => index >= 0 && index < size))
    throw new RangeError("a separator is outside the matrix");
  const order = workspace.integers(size);
  workspace
    .kernels(sparseModule)
    .orderPivots(...matrixOf(workspace, size, pattern), separators.length, workspace.integersOf(separators), order);
  return order;
}

/**
 * The LDLᵀ factorisation of symmetric matrices that share a pattern, in a fixed pivot order with a diagonal D.
 * An entry may lie in either triangle, and stands for its mirror too. Values and vectors must lie in the workspace.
 */
export class SparseLdl {
  /** Entries of L, its diagonal included. */
  readonly entryCount: number;
  /** Multiplications and additions in one factorisation. */
  readonly flopCount: number;
  private readonly kernels: Kernels;
  private readonly size: number;
  /** The factor's address in the workspace. */
  readonly factor: number;
  /** How many pivots the last factorisation accepted, and how many of those were negative. */
  readonly signs: Int32Array;

  /**
   * @param order Every index once. Pivots that do not depend on each other may be worked on in another sequence.
   * @param heldCount How many of the last are not eliminated, and so are left with a Schur complement.
   */
  constructor(workspace: Workspace, pattern: Pattern, order: Int32Array, heldCount = 0) {
    const kernels = workspace.kernels(sparseModule);
    const size = order.length;
    const pivots = workspace.adopt(order);
    const position = workspace.integers(size);
    const refused = kernels.placePivots(size, pivots, position);
    if (refused >= 0) throw new RangeError(`pivot ${order[refused]} is repeated or outside a matrix of size ${size}`);
    this.kernels = kernels;
    this.size = size;
    this.factor = kernels.analyse(...matrixOf(workspace, size, pattern), pivots, position, heldCount);
    this.entryCount = kernels.countEntries(this.factor);
    this.flopCount = kernels.countFlops(this.factor);
    this.signs = workspace.integers(2);
  }

  /** Factorises the matrix that has `values` at the pattern's entries, plus `diagonal` on its diagonal. */
  factorise(values: Float64Array, diagonal: Float64Array): Inertia {
    this.kernels.factorise(this.factor, values, diagonal, this.signs);
    return inertiaOf(this.size, [this.signs]);
  }

  /** Overwrites a right-hand side with the solution, for the matrix factorised last. */
  solve(vector: Float64Array): void {
    this.kernels.substituteForward(this.factor, vector);
    this.kernels.substituteBackward(this.factor, vector);
  }
}
