import { Aliases } from "../sparse/aliases.js";
import type { Inertia } from "../sparse/ldl.js";
import { entryCountOf, type Stripes } from "../sparse/pattern.js";
import { StripedLdl } from "../sparse/striped-ldl.js";
import type { Workspace } from "../wasm/workspace.js";
import type { Kernels } from "./bindings.js";
import type { NonlinearProgram } from "./program.js";

/** Each round costs a solve, so there are few: the next iteration removes any error that is left. */
const REFINEMENT_ROUNDS = 3;

/**
 * The reduced Newton system, variables first and constraints after:
 *
 *     ⎡ H + diagonal   Jᵀ       ⎤
 *     ⎣ J              diagonal ⎦
 */
export class KktSystem {
  readonly variableCount: number;
  readonly size: number;
  /** The Hessian's, then the Jacobian's. */
  private readonly stripes: Stripes;
  /** Views of the matrix's entries, which the program fills in place. */
  readonly hessian: Float64Array;
  readonly jacobian: Float64Array;
  readonly diagonal: Float64Array;
  private readonly aliases = new Aliases();
  private readonly values: Float64Array;
  readonly factor: StripedLdl;
  private readonly rightHandSide: Float64Array;
  private readonly correction: Float64Array;

  constructor(
    program: NonlinearProgram,
    workspace: Workspace,
    private readonly kernels: Kernels,
  ) {
    const { hessian, jacobian } = program;
    this.variableCount = program.start.length;
    this.size = this.variableCount + program.constraintCount;
    const join = (first: Int32Array, second: Int32Array, offset = 0): Int32Array => {
      const whole = workspace.integers(first.length + second.length);
      whole.set(first);
      for (let k = 0; k < second.length; k++) whole[first.length + k] = second[k] + offset;
      return whole;
    };
    this.stripes = {
      rows: join(hessian.rows, jacobian.rows, this.variableCount),
      columns: join(hessian.columns, jacobian.columns),
      lengths: join(hessian.lengths, jacobian.lengths),
    };
    this.values = workspace.floats(entryCountOf(this.stripes));
    this.hessian = this.values.subarray(0, entryCountOf(hessian));
    this.jacobian = this.values.subarray(this.hessian.length);
    this.diagonal = workspace.floats(this.size);
    this.rightHandSide = workspace.floats(this.size);
    this.correction = workspace.floats(this.size);
    program.variableAliases?.forEach((alias, original) => {
      this.aliases.add(alias, original);
    });
    program.constraintAliases?.forEach((alias, original) => {
      this.aliases.add(this.variableCount + alias, this.variableCount + original);
    });
    this.factor = new StripedLdl(workspace, {
      size: this.size,
      stripes: this.stripes,
      leading: program.leading,
      separators: program.separators,
      aliases: this.aliases,
      parts: program.parts?.map(({ variables, constraints: { first, end } }) => [
        variables,
        { first: this.variableCount + first, end: this.variableCount + end },
      ]),
    });
  }

  factorise(): Inertia {
    return this.factor.factorise(this.values, this.diagonal);
  }

  /** Overwrites a right-hand side with the solution. */
  solve(vector: Float64Array): void {
    this.factor.solve(vector);
  }

  /**
   * Solves with iterative refinement, which makes up for never pivoting. Stops at `tolerance`, or when a round fails to
   * halve the error.
   */
  solveWithin(vector: Float64Array, tolerance: number): void {
    const { kernels, size, diagonal, values, rightHandSide: side, correction } = this;
    const { rows, columns, lengths } = this.stripes;
    kernels.copy(size, side, vector);
    this.factor.solve(vector);
    let previous = Infinity;
    for (let round = 0; round < REFINEMENT_ROUNDS; round++) {
      kernels.symmetricResidual(size, diagonal, rows.length, rows, columns, lengths, values, side, vector, correction);
      this.aliases.gather(correction);
      const error = kernels.maxNorm(size, correction);
      if (error <= tolerance || !(error < previous / 2)) return;
      previous = error;
      this.factor.solve(correction);
      kernels.advance(size, vector, vector, 1, correction);
    }
  }
}
