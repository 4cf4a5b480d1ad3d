import type { Workspace } from "../wasm/workspace.js";
import { Aliases } from "./aliases.js";
import { type Kernels, sparseModule } from "./bindings.js";
import { type Inertia, minimumDegreeOrder, SparseLdl } from "./ldl.js";
import { adoptStripes, type SeriesList, type Stripes } from "./pattern.js";

/**
 * The LDLᵀ factorisation of symmetric matrices made of stripes, in two parts.
 * The `leading` series go first, in their order. The pivots of one series do not touch each other and all have columns
 * of one shape, so a series is analysed once and eliminated by vector arithmetic, with no index to look up.
 * What they leave, the core, is a general sparse matrix.
 */
export class StripedLdl {
  private readonly core: SparseLdl;
  private readonly kernels: Kernels;
  /** The address of the leading series' part of the factor. */
  private readonly factor: number;
  private readonly coreValues: Float64Array;
  /** The core's part of a diagonal or of a right-hand side. */
  private readonly coreVector: Float64Array;
  private readonly coreAliases: Aliases;
  private readonly signs: Int32Array;

  /**
   * Each end of a stripe must be one whole leading series, or lie outside them all.
   * @param separators Indices of the core to eliminate last.
   * @param aliases Indices of the core. No stripe may join an alias to its original, or to another alias of it.
   */
  constructor(
    workspace: Workspace,
    private readonly size: number,
    stripes: Stripes,
    leading: SeriesList,
    separators: readonly number[] = [],
    aliases = new Aliases(),
  ) {
    const kernels = workspace.kernels(sparseModule);
    const [starts, pivotLengths] = [workspace.adopt(leading.starts), workspace.adopt(leading.lengths)];
    const { rows, columns, lengths } = adoptStripes(workspace, stripes);
    const factor = kernels.createSeriesFactor(size, starts.length);
    const overlapping = kernels.placeSeries(factor, starts, pivotLengths);
    if (overlapping >= 0) throw new RangeError(`series ${overlapping} overlaps another, or the matrix's edge`);
    const misaligned = kernels.firstMisalignedStripe(factor, rows.length, rows, columns, lengths);
    if (misaligned >= 0) throw new RangeError(`stripe ${misaligned} covers part of a series, or leaves the matrix`);

    const entryCount = kernels.analyseSeries(factor, rows.length, rows, columns, lengths);
    const pattern = { rows: workspace.integers(entryCount), columns: workspace.integers(entryCount) };
    this.coreValues = workspace.floats(entryCount);
    kernels.layOutSeries(factor, this.coreValues, pattern.rows, pattern.columns);
    this.coreVector = workspace.floats(kernels.countCore(factor));
    this.coreAliases = aliases.renumbered((index) => kernels.placeInCore(factor, index));
    this.coreAliases.redirect(this.coreVector.length, pattern);
    const last = separators.map((index) => kernels.placeInCore(factor, index));
    this.core = new SparseLdl(workspace, pattern, minimumDegreeOrder(workspace, this.coreVector.length, pattern, last));
    this.kernels = kernels;
    this.factor = factor;
    this.signs = workspace.integers(2);
  }

  /** Factorises the matrix that has `values` in its stripes, plus `diagonal` on its diagonal. */
  factorise(values: Float64Array, diagonal: Float64Array): Inertia {
    const { kernels, coreVector, signs } = this;
    const hasValidPivots = kernels.eliminateSeries(this.factor, values, diagonal, coreVector, signs);
    // An alias is left with no entry but its diagonal, which keeps its place in the inertia.
    this.coreAliases.forEach((alias, original) => {
      coreVector[original] += coreVector[alias];
    });
    const core = hasValidPivots ? this.core.factorise(this.coreValues, coreVector) : { positive: 0, negative: 0 };
    const positive = signs[0] - signs[1] + core.positive;
    const negative = signs[1] + core.negative;
    return { positive, negative, zero: this.size - positive - negative };
  }

  /** Overwrites a right-hand side with the solution, for the matrix factorised last. */
  solve(vector: Float64Array): void {
    this.kernels.reduceToCore(this.factor, vector, this.coreVector);
    this.coreAliases.gather(this.coreVector);
    this.core.solve(this.coreVector);
    this.coreAliases.scatter(this.coreVector);
    this.kernels.expandFromCore(this.factor, vector, this.coreVector);
  }
}
