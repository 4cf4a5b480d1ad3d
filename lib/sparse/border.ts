import type { Workspace } from "../wasm/workspace.js";
import { minimumDegreeOrder, SparseLdl } from "./ldl.js";
import type { PartFactor } from "./part-factor.js";

/** The matrix of the indices that parts share. It is the sum of the parts' Schur complements. */
export class Border {
  /** Where each part leaves the values of its complement. */
  readonly complements: readonly Float64Array[];
  private readonly ldl: SparseLdl;
  private readonly values: Float64Array;
  private readonly vector: Float64Array;

  /** @param places For each part, the place here of each index that it holds. */
  constructor(
    workspace: Workspace,
    size: number,
    private readonly parts: readonly PartFactor[],
    private readonly places: readonly (readonly number[])[],
  ) {
    const patterns = parts.map((part) => part.complement(workspace));
    const [rows, columns] = (["rows", "columns"] as const).map((field) =>
      workspace.joined(patterns.map((pattern, part) => pattern[field].map((held) => places[part][held]))),
    );
    this.values = workspace.floats(rows.length);
    let end = 0;
    this.complements = patterns.map(({ rows: { length } }) => {
      end += length;
      return this.values.subarray(end - length, end);
    });
    this.ldl = new SparseLdl(workspace, { rows, columns }, minimumDegreeOrder(workspace, size, { rows, columns }));
    this.vector = workspace.floats(size);
  }

  /** With the parts' diagonals in their core vectors. Returns the counts of accepted and of negative pivots. */
  factorise(): Int32Array {
    this.sumParts();
    this.ldl.factorise(this.values, this.vector);
    return this.ldl.signs;
  }

  /** Replaces the parts' shares of the right-hand side with the solution. */
  solve(): void {
    const { parts, places, vector } = this;
    this.sumParts();
    this.ldl.solve(vector);
    parts.forEach(({ held, coreVector }, part) => {
      for (let k = 0; k < held.length; k++) coreVector[held[k]] = vector[places[part][k]];
    });
  }

  /** In the parts' order, so that the rounding does not depend on which thread was first. */
  private sumParts(): void {
    const { parts, places, vector } = this;
    vector.fill(0);
    parts.forEach(({ held, coreVector }, part) => {
      for (let k = 0; k < held.length; k++) vector[places[part][k]] += coreVector[held[k]];
    });
  }
}
