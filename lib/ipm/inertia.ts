import type { State } from "./state.js";

/** The parameters of the thesis's algorithm 3. */
export interface InertiaRule {
  /**
   * False is the thesis's rule: every variable is shifted alike, and each iteration first tries a shift of zero.
   * True shifts each by how far its Hessian row is from convex, and lets a large shift fade over several iterations.
   */
  readonly isPerVariable: boolean;
  /**
   * Leaves the negative terms of the Hessian's diagonal out, as the convex-concave procedure does with a concave part.
   * A shift slows every variable for the sake of one at a saddle point, and this slows only that one.
   */
  readonly dropsConcaveTerms?: boolean;
  readonly firstShift: number;
  readonly firstGrowth: number;
  readonly growth: number;
  readonly decay: number;
}

// Wächter and Biegler's limits on the shift.
const SMALLEST_SHIFT = 1e-20;
const LARGEST_SHIFT = 1e40;
/** After a larger shift than this, the next iteration reduces it gradually and does not try zero. */
const LARGE_SHIFT = 0.02;
/** Above zero, so that a large enough shift reaches every variable, even one whose row is convex. */
const SMALLEST_WEIGHT = 1e-6;
// Regularisation gives free variables and dependent constraints a nonzero pivot. The product of the two must stay near
// machine precision. With both at 1e-9, the huge curvature of a binding limit swamped the slight curvature along it,
// the step in that direction was rounding noise, and a long case stalled.
const PRIMAL_REGULARISATION = 1e-9;
const DUAL_REGULARISATION = 1e-7;
/** Used when only feasibility is left to reach. It keeps steps short in directions that have no curvature. */
const FINAL_REGULARISATION = 1e-6;
// If that has not been reached in this many steps, the iterate is sliding along a flat optimum and off its curved
// constraints, or a multiplier is creeping. Each further step shifts weight from the dual regularisation to the primal.
const USUAL_FINAL_STEPS = 3;
const FINAL_GROWTH = 10;
const MOST_FINAL_GROWTH = 1e4;

/** Factorises the Newton system, shifting the Hessian until the step is one of descent on the constraints. */
export class InertiaCorrection {
  /** The shift in the current factors. */
  shift = 0;
  private lastShift = 0;
  private finalSteps = 0;
  private primalRegularisation = PRIMAL_REGULARISATION;
  private dualRegularisation = 0;
  private readonly weights: Float64Array;

  constructor(
    private readonly state: State,
    private readonly rule: InertiaRule,
  ) {
    const { kkt, kernels, workspace } = state;
    this.weights = workspace.floats(kkt.variableCount);
    kernels.fill(this.weights.length, this.weights, 1);
  }

  /** False if no shift gives the right inertia. */
  factorise(): boolean {
    const { rule, lastShift } = this;
    this.regularise();
    if (rule.dropsConcaveTerms) this.dropConcaveTerms();
    // A shift that only just corrects the inertia leaves the system nearly singular, and the step along it tiny.
    const wasLarge = rule.isPerVariable && this.shift > LARGE_SHIFT;
    if (!wasLarge && this.attempt(0)) return true;
    if (rule.isPerVariable) this.weighByNonconvexity();
    let shift = lastShift === 0 ? rule.firstShift : Math.max(SMALLEST_SHIFT, rule.decay * lastShift);
    for (; shift <= LARGEST_SHIFT; shift *= lastShift === 0 ? rule.firstGrowth : rule.growth) {
      if (this.attempt(shift)) {
        this.lastShift = shift;
        return true;
      }
    }
    return false;
  }

  private regularise(): void {
    const { kkt, kernels, isStationary } = this.state;
    if (isStationary) this.finalSteps++;
    const lateSteps = isStationary ? Math.max(this.finalSteps - USUAL_FINAL_STEPS, 0) : 0;
    const growth = Math.min(FINAL_GROWTH ** lateSteps, MOST_FINAL_GROWTH);
    this.primalRegularisation = isStationary ? growth * FINAL_REGULARISATION : PRIMAL_REGULARISATION;
    if (this.dualRegularisation === DUAL_REGULARISATION / growth) return;
    this.dualRegularisation = DUAL_REGULARISATION / growth;
    kernels.fill(kkt.size - kkt.variableCount, kkt.diagonal.subarray(kkt.variableCount), -this.dualRegularisation);
  }

  private attempt(shift: number): boolean {
    const { kkt, kernels, boundCurvature } = this.state;
    const { diagonal, variableCount, size } = kkt;
    kernels.shiftDiagonal(variableCount, diagonal, boundCurvature, shift, this.weights, this.primalRegularisation);
    this.shift = shift;
    const { positive, negative } = kkt.factorise();
    return positive === variableCount && negative === size - variableCount;
  }

  private dropConcaveTerms(): void {
    const { kernels, kkt, program } = this.state;
    const { rows, columns, lengths } = kkt.stripes;
    kernels.dropNegativeDiagonal(program.hessian.rows.length, rows, columns, lengths, kkt.hessian);
  }

  /** Weighs each row by how far it is from diagonally dominant, so that a shift of 1 makes the Hessian convex. */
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
