import { Direction } from "../direction.js";
import type { InertiaRule } from "../inertia.js";
import type { LineSearch } from "../line-search.js";
import type { State } from "../state.js";
import type { Method } from "./method.js";

// Section 3.2.1 of L. S. A. Martins's thesis (FEEC/UNICAMP, 2009). Equation numbers below are its own.
const STEP_FACTOR = 0.95;
const PRIMAL_TOLERANCE = 1e-5;
const DUAL_TOLERANCE = 1e-5;
const START_MARGIN = 10;
const LARGEST_START_MULTIPLIER = 1e3;
/** Not in the thesis, whose relative test alone lets a large system be whole megawatts out of balance. */
const LARGEST_ERROR = 1e-3;
/** Gives each constraint a nonzero pivot in the least-squares system, as the factorisation never pivots. */
const LEAST_SQUARES_REGULARISATION = 1e-9;

/**
 * The thesis's own rules, for a program in physical units.
 * @param rightHandSideNorm ‖b̂‖ of equation 3.36: the size of the constraints' constant terms.
 */
export function thesisMethod(rightHandSideNorm: number): Method {
  return new ThesisMethod(rightHandSideNorm);
}

class ThesisMethod implements Method {
  readonly inertiaRule: InertiaRule = {
    isPerVariable: false,
    firstShift: 1e-4,
    firstGrowth: 100,
    growth: 8,
    decay: 1 / 3,
  };
  readonly violationGrowth = 1e4;
  readonly phase = "adaptive";
  private direction!: Direction;
  private boundNorm = 0;

  constructor(private readonly rightHandSideNorm: number) {}

  /** Equation 3.41. A variable that lacks a bound has no midpoint, and starts from the program's guess. */
  start(state: State): void {
    const { lower, upper, start } = state.program;
    const { x, slacks } = state.point;
    const { bounds, boundMultipliers, kernels } = state;
    for (let i = 0; i < x.length; i++) x[i] = upper[i] - lower[i] < Infinity ? (upper[i] + lower[i]) / 2 : start[i];
    state.placeSlacks();
    centreMultipliers(state, 1);
    const residuals = state.workspace.floats(bounds.count);
    bounds.forEach((k, variable, sign) => {
      const distance = sign * (x[variable] - bounds.value[k]);
      slacks[k] = Math.max(distance, START_MARGIN);
      residuals[k] = distance - slacks[k];
      boundMultipliers[k] = Math.max(Math.abs(x[variable]), START_MARGIN);
      this.boundNorm = Math.hypot(this.boundNorm, bounds.value[k]);
    });
    state.boundResiduals = residuals;
    state.point.boundViolation = Math.sqrt(kernels.dot(bounds.count, residuals, residuals));
    this.direction = new Direction(state);
    estimateMultipliers(state);
    state.differentiate();
  }

  /** Equations 3.36 to 3.40. The duality gap counts the complementarity too. */
  hasConverged(state: State): boolean {
    const { kernels, point, boundResiduals, dualResiduals } = state;
    const dot = (left: Float64Array, right: Float64Array): number => kernels.dot(left.length, left, right);
    const norm = (vector: Float64Array): number => Math.sqrt(dot(vector, vector));
    const gap =
      state.totalComplementarity +
      (boundResiduals ? dot(boundResiduals, state.boundMultipliers) : 0) -
      dot(point.constraints, state.multipliers) +
      dot(dualResiduals, point.x);
    return (
      norm(point.constraints) <= PRIMAL_TOLERANCE * (1 + this.rightHandSideNorm) &&
      point.boundViolation <= PRIMAL_TOLERANCE * (1 + this.boundNorm) &&
      norm(dualResiduals) <= DUAL_TOLERANCE * (1 + norm(state.derivatives.gradient)) &&
      Math.abs(gap) <= DUAL_TOLERANCE * (1 + Math.abs(point.objective)) &&
      state.primalInfeasibility <= LARGEST_ERROR
    );
  }

  /** Steps 2 and 5 to 8 of algorithm 1. */
  step(state: State, search: LineSearch): boolean {
    const pairs = Math.max(state.bounds.totalWeight, 2);
    state.barrier = state.totalComplementarity / (pairs * Math.sqrt(pairs));
    this.direction.aimAtCentre();
    if (!search.backtrack(this.direction, STEP_FACTOR)) return false;
    relaxBounds(state);
    return true;
  }

  resume(state: State): void {
    centreMultipliers(state, state.meanComplementarity);
    estimateMultipliers(state);
    state.differentiate();
  }
}

function centreMultipliers({ bounds, point, boundMultipliers }: State, barrier: number): void {
  for (let k = 0; k < bounds.count; k++) boundMultipliers[k] = (barrier * bounds.weight[k]) / point.slacks[k];
}

/** Equation 3.42: the multipliers that leave the least dual residual, unless they are too large to believe. */
function estimateMultipliers(state: State): void {
  const { kkt, multipliers } = state;
  multipliers.fill(0);
  state.differentiate();
  state.measure();
  kkt.hessian.fill(0);
  kkt.diagonal.fill(1, 0, kkt.variableCount).fill(-LEAST_SQUARES_REGULARISATION, kkt.variableCount);
  if (kkt.factorise().zero > 0) return;
  const solution = state.workspace.floats(kkt.size);
  solution.set(state.dualResiduals.map((residual) => -residual));
  kkt.solve(solution);
  const estimate = solution.subarray(kkt.variableCount);
  if (state.kernels.maxNorm(estimate.length, estimate) <= LARGEST_START_MULTIPLIER) multipliers.set(estimate);
}

/** Algorithm 4: a bound whose slack has vanished moves out by a few rounding errors. */
function relaxBounds({ bounds, point, barrier }: State): void {
  bounds.forEach((k, _, sign) => {
    if (point.slacks[k] >= Number.EPSILON * barrier) return;
    const room = Number.EPSILON ** 0.75 * Math.max(1, Math.abs(bounds.value[k]));
    bounds.value[k] -= sign * room;
    point.slacks[k] += room;
  });
}
