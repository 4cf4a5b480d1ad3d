import type { State } from "./state.js";

/** The parameters of the thesis's algorithm 3. */
export interface InertiaRule {
  /**
   * False is the thesis's rule: every variable is shifted alike, and no shift is tried first at each iteration.
   * True shifts each by how far its Hessian row is from convex, and lets a large shift fade over several iterations.
   */
  readonly isLocal: boolean;
  readonly firstShift: number;
  readonly firstGrowth: number;
  readonly growth: number;
  readonly decay: number;
}

const SMALLEST_SHIFT = 1e-20;
const LARGEST_SHIFT = 1e40;
const FADED_SHIFT = 0.02;
const SMALLEST_WEIGHT = 1e-6;
// These give free variables and dependent constraints a pivot. Their product must stay near the rounding unit, or a
// binding limit's huge curvature cancels the slight one of the directions along it, and the step there is noise.
const PRIMAL_REGULARISATION = 1e-9;
const DUAL_REGULARISATION = 1e-7;
/** Once only residuals are left to remove, this keeps the steps short in directions where nothing else does. */
const FINAL_REGULARISATION = 1e-6;

/** Factorises the Newton system, shifting the Hessian until the step is one of descent on the constraints. */
export class InertiaCorrection {
  /** The shift in the current factors. */
  shift = 0;
  private lastShift = 0;
  private readonly weights: Float64Array;

  constructor(
    private readonly state: State,
    private readonly rule: InertiaRule,
  ) {
    const { kkt, kernels, workspace, program } = state;
    this.weights = workspace.floats(kkt.variableCount);
    kernels.fill(this.weights.length, this.weights, 1);
    kernels.fill(program.constraintCount, kkt.diagonal.subarray(kkt.variableCount), -DUAL_REGULARISATION);
  }

  /** False if no shift gives the right inertia. */
  factorise(): boolean {
    const { rule, lastShift } = this;
    // Just past the last wrong pivot the system is all but singular, and its step too wild to go far along.
    const isFading = rule.isLocal && this.shift > FADED_SHIFT;
    if (!isFading && this.attempt(0)) return true;
    if (rule.isLocal) this.weighByNonconvexity();
    let shift = lastShift === 0 ? rule.firstShift : Math.max(SMALLEST_SHIFT, rule.decay * lastShift);
    for (; shift <= LARGEST_SHIFT; shift *= lastShift === 0 ? rule.firstGrowth : rule.growth) {
      if (this.attempt(shift)) {
        this.lastShift = shift;
        return true;
      }
    }
    return false;
  }

  private attempt(shift: number): boolean {
    const { kkt, kernels, boundCurvature } = this.state;
    const { diagonal, variableCount, size } = kkt;
    const primal = this.state.isStationary ? FINAL_REGULARISATION : PRIMAL_REGULARISATION;
    kernels.shiftDiagonal(variableCount, diagonal, boundCurvature, shift, this.weights, primal);
    this.shift = shift;
    const { positive, negative } = kkt.factorise();
    return positive === variableCount && negative === size - variableCount;
  }

  /** Each weight is what its row lacks of diagonal dominance, so a shift of 1 makes the whole Hessian convex. */
  private weighByNonconvexity(): void {
    const { kernels, kkt, program } = this.state;
    const { rows, columns, lengths } = kkt.stripes;
    const count = program.hessian.rows.length;
    kernels.weighNonconvexity(
      count,
      rows,
      columns,
      lengths,
      kkt.hessian,
      SMALLEST_WEIGHT,
      kkt.variableCount,
      this.weights,
    );
  }
}
