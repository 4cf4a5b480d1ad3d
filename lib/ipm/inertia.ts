import type { Inertia } from "../sparse/ldl.js";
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

/** The shift of one part of the Hessian, as it moves from one attempt and one iteration to the next. */
class Shift {
  value = 0;
  /** The last above zero that served. */
  private last = 0;

  constructor(private readonly rule: InertiaRule) {}

  /** Sets an iteration's first attempt. */
  restart(): void {
    this.last = this.value || this.last;
    // A shift that only just corrects the inertia leaves the system nearly singular, and the step along it tiny.
    const wasLarge = this.rule.isPerVariable && this.value > LARGE_SHIFT;
    this.value = 0;
    if (wasLarge) this.raise();
  }

  raise(): void {
    const { rule, last } = this;
    if (this.value > 0) this.value *= last === 0 ? rule.firstGrowth : rule.growth;
    else this.value = last === 0 ? rule.firstShift : Math.max(SMALLEST_SHIFT, rule.decay * last);
  }
}

/**
 * Factorises the Newton system, shifting the Hessian until the step is one of descent on the constraints.
 * Each part has a shift of its own, so that a saddle point in one does not slow the others.
 */
export class InertiaCorrection {
  private readonly shifts: readonly Shift[];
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
    this.shifts = state.parts.map(() => new Shift(rule));
  }

  /** The largest in the current factors. */
  get shift(): number {
    return Math.max(...this.shifts.map(({ value }) => value));
  }

  /** False if no shift gives the right inertia. */
  factorise({ primal, dual }: Regularisation): boolean {
    const { rule, state, shifts } = this;
    const { kkt, kernels } = state;
    if (dual !== this.dualRegularisation)
      kernels.fill(kkt.size - kkt.variableCount, kkt.diagonal.subarray(kkt.variableCount), -dual);
    this.dualRegularisation = dual;
    if (state.hasSaddles) this.dropConcaveTerms();
    for (const shift of shifts) shift.restart();
    for (let isWeighed = !rule.isPerVariable; this.shift <= LARGEST_SHIFT; ) {
      if (this.shift > 0 && !isWeighed) {
        this.weighByNonconvexity();
        isWeighed = true;
      }
      const faulty = this.attempt(primal);
      if (faulty.length === 0) return true;
      if (rule.dropsConcaveTerms && !state.hasSaddles) {
        state.hasSaddles = true;
        this.dropConcaveTerms();
      } else for (const shift of faulty) shift.raise();
    }
    return false;
  }

  /** Returns the shifts that were too small: those of the parts with a wrong inertia, or all if only the whole has one. */
  private attempt(regularisation: number): readonly Shift[] {
    const { state, shifts, weights } = this;
    const { kkt, boundCurvature, parts } = state;
    state.inParts((kernels, { variableCount: count, variables: own }, part) =>
      kernels.shiftDiagonal(
        count,
        own(kkt.diagonal),
        own(boundCurvature),
        shifts[part].value,
        own(weights),
        regularisation,
      ),
    );
    const isRight = ({ negative, zero }: Inertia, rowCount: number): boolean => zero === 0 && negative === rowCount;
    if (isRight(kkt.factorise(), kkt.size - kkt.variableCount)) return [];
    const faulty = shifts.filter((_, part) => !isRight(kkt.factor.inertiaOfPart(part), parts[part].rowCount));
    return faulty.length > 0 ? faulty : shifts;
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
