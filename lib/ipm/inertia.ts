import type { Regularisation } from "./regularisation.js";
import type { State } from "./state.js";

/** The parameters of the thesis's algorithm 3. */
export interface InertiaRule {
  /**
   * False is the thesis's rule: every variable is shifted alike, and each iteration first tries a shift of zero.
   * True shifts each by how far its Hessian row is from convex, and lets a large shift fade over several iterations.
   */
  readonly isPerVariable: boolean;
  /**
   * From the first saddle point on, leaves the negative terms of the Hessian's diagonal out, as the convex-concave
   * procedure does. A shift slows every variable for the sake of one at a saddle point, and this slows only that one.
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

/** Factorises the Newton system, shifting the Hessian until the step is one of descent on the constraints. */
export class InertiaCorrection {
  /** The shift in the current factors. */
  shift = 0;
  private lastShift = 0;
  /** What the constraints' part of the diagonal holds. */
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
  factorise({ primal, dual }: Pick<Regularisation, "primal" | "dual">): boolean {
    const { rule, lastShift } = this;
    const { kkt, kernels } = this.state;
    if (dual !== this.dualRegularisation)
      kernels.fill(kkt.size - kkt.variableCount, kkt.diagonal.subarray(kkt.variableCount), -dual);
    this.dualRegularisation = dual;
    if (this.state.hasSaddles) this.dropConcaveTerms();
    // A shift that only just corrects the inertia leaves the system nearly singular, and the step along it tiny.
    const wasLarge = rule.isPerVariable && this.shift > LARGE_SHIFT;
    if (!wasLarge && this.attempt(0, primal)) return true;
    if (rule.dropsConcaveTerms && !this.state.hasSaddles) {
      this.state.hasSaddles = true;
      return this.factorise({ primal, dual });
    }
    if (rule.isPerVariable) this.weighByNonconvexity();
    let shift = lastShift === 0 ? rule.firstShift : Math.max(SMALLEST_SHIFT, rule.decay * lastShift);
    for (; shift <= LARGEST_SHIFT; shift *= lastShift === 0 ? rule.firstGrowth : rule.growth) {
      if (this.attempt(shift, primal)) {
        this.lastShift = shift;
        return true;
      }
    }
    return false;
  }

  private attempt(shift: number, regularisation: number): boolean {
    const { kkt, boundCurvature } = this.state;
    const { diagonal, variableCount, size } = kkt;
    this.state.inParts((kernels, { variableCount: count, variables: own }) =>
      kernels.shiftDiagonal(count, own(diagonal), own(boundCurvature), shift, own(this.weights), regularisation),
    );
    this.shift = shift;
    const { positive, negative } = kkt.factorise();
    return positive === variableCount && negative === size - variableCount;
  }

  private dropConcaveTerms(): void {
    const { hessian } = this.state.kkt;
    this.state.inParts((kernels, part) => {
      for (const { rows, columns, lengths, entries } of part.hessian)
        kernels.dropNegativeDiagonal(rows.length, rows, columns, lengths, entries(hessian));
    });
  }

  /** Weighs each row by how far it is from diagonally dominant, so that a shift of 1 makes the Hessian convex. */
  private weighByNonconvexity(): void {
    const { weights } = this;
    const { hessian } = this.state.kkt;
    this.state.inParts((kernels, part) => {
      kernels.fill(part.variableCount, part.variables(weights), 0);
      for (const { rows, columns, lengths, entries } of part.hessian)
        kernels.addNonconvexity(rows.length, rows, columns, lengths, entries(hessian), weights);
      kernels.raiseTo(part.variableCount, part.variables(weights), SMALLEST_WEIGHT);
    });
  }
}
