import type { Task } from "../wasm/kernel-threads.js";
import type { Workspace } from "../wasm/workspace.js";
import { type Kernels, sparseModule } from "./bindings.js";
import { Border } from "./border.js";
import { type Inertia, inertiaOf } from "./ldl.js";
import { PartFactor } from "./part-factor.js";
import { adoptStripes } from "./pattern.js";
import { type StripedMatrix, split } from "./split.js";

/**
 * The LDLᵀ factorisation of symmetric matrices made of stripes. Each part eliminates its series and then its core,
 * which leaves a Schur complement on the indices that it shares. The sum of those, the border, is factorised last.
 */
export class StripedLdl {
  private readonly size: number;
  private readonly parts: readonly PartFactor[];
  private readonly border: Border | undefined;
  private readonly borderAliases: readonly number[];

  constructor(
    private readonly workspace: Workspace,
    matrix: StripedMatrix,
  ) {
    const stripes = adoptStripes(workspace, matrix.stripes);
    const { parts, borderSize, borderPlaces, borderAliases } = split({ ...matrix, stripes });
    const places = workspace.integers(matrix.size);
    this.size = matrix.size;
    this.parts = parts.map((part) => new PartFactor(workspace, places, part));
    this.border = borderSize > 0 ? new Border(workspace, borderSize, this.parts, borderPlaces) : undefined;
    this.borderAliases = borderAliases;
  }

  /** Factorises the matrix that has `values` in its stripes, plus `diagonal` on its diagonal. */
  factorise(values: Float64Array, diagonal: Float64Array): Inertia {
    const { parts, border, borderAliases } = this;
    this.inParts((kernels, { series, stretches, coreVector, seriesSigns }) => {
      kernels.clearSeries(series);
      let first = 0;
      for (const { lengths, entries } of stretches) {
        kernels.addStripes(series, first, lengths.length, lengths, entries(values));
        first += lengths.length;
      }
      kernels.eliminateSeries(series, diagonal, coreVector, seriesSigns);
    });
    for (const { coreAliases, coreVector } of parts) coreAliases.addToOriginals(coreVector);
    this.inParts((kernels, { core, coreValues, coreVector }, index) => {
      kernels.factorise(core.factor, coreValues, coreVector, core.signs);
      if (border) kernels.copyComplement(core.factor, border.complements[index]);
    });
    // An alias is left with no entry but its diagonal, which keeps its place in the inertia.
    const aliasSigns = [borderAliases.length, borderAliases.filter((alias) => diagonal[alias] < 0).length];
    const partSigns = parts.flatMap(({ seriesSigns, core }) => [seriesSigns, core.signs]);
    return inertiaOf(this.size, border ? [...partSigns, border.factorise(), aliasSigns] : partSigns);
  }

  /** Of the pivots that one part took in the last factorisation, which are all but those that it shares. */
  inertiaOfPart(part: number): Inertia {
    const { pivotCount, seriesSigns, core } = this.parts[part];
    return inertiaOf(pivotCount, [seriesSigns, core.signs]);
  }

  /** Overwrites a right-hand side with the solution, for the matrix factorised last. */
  solve(vector: Float64Array): void {
    this.inParts((kernels, { series, coreVector }) => kernels.reduceToCore(series, vector, coreVector));
    for (const { coreAliases, coreVector } of this.parts) coreAliases.gather(coreVector);
    this.inParts((kernels, { core, coreVector }) => kernels.substituteForward(core.factor, coreVector));
    this.border?.solve();
    this.inParts((kernels, { core, coreVector }) => kernels.substituteBackward(core.factor, coreVector));
    for (const { coreAliases, coreVector } of this.parts) coreAliases.scatter(coreVector);
    this.inParts((kernels, { series, coreVector }) => kernels.expandFromCore(series, vector, coreVector));
  }

  private inParts(task: Task<Kernels, PartFactor>): void {
    this.workspace.inParallel(sparseModule, this.parts, task);
  }
}
