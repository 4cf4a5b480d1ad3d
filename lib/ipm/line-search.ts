import { type Direction, stepsWithin } from "./direction.js";
import { Filter } from "./filter.js";
import { Point, type State } from "./state.js";

// Wächter and Biegler's constants, which the thesis adopts (section 3.2.1.1).
const BACKTRACK = 0.5;
const VIOLATION_MARGIN = 1e-5;
const OBJECTIVE_MARGIN = 1e-5;
const SWITCH_OBJECTIVE_POWER = 2.3;
const SWITCH_VIOLATION_POWER = 1.1;
const ARMIJO = 1e-4;
const SHORTEST_STEP_SAFETY = 0.05;
const SECOND_ORDER_CORRECTIONS = 4;
const SECOND_ORDER_PROGRESS = 0.99;
/** Their θmin: below this share of the first violation, a step may be judged by the objective alone. */
const SMALL_VIOLATION_SHARE = 1e-4;

/** The relative rounding error allowed in the objective. Near a solution, it is larger than the true change. */
const OBJECTIVE_ROUNDING = 1e-14;
/** Ends the backtracking where equation 3.29 gives zero, as it does at a feasible point. */
const SHORTEST_STEP = 1e-14;

/** A lenient search takes any step that multiplies the violation by no more than this. */
const LENIENT_GROWTH = 1.01;

/** The filter line search: the thesis's algorithm 2, with the second-order correction that it leaves out. */
export class LineSearch {
  readonly filter: Filter;
  /** The lengths of the last step taken. */
  primalStep = 0;
  dualStep = 0;
  /** For a step that is meant to move a multiplier, and so may leave the violation and the objective as they are. */
  isLenient = false;
  private trial: Point;
  private readonly smallViolation: number;
  private readonly correctedConstraints: Float64Array;

  constructor(
    private readonly state: State,
    violationGrowth: number,
  ) {
    const reference = Math.max(1, state.point.violation);
    this.filter = new Filter(violationGrowth * reference);
    this.smallViolation = SMALL_VIOLATION_SHARE * reference;
    this.trial = new Point(state);
    this.correctedConstraints = state.workspace.floats(state.program.constraintCount);
  }

  /**
   * Lets each part go as far along `direction` as its own bounds allow, so that the one nearest a bound does not hold
   * back the rest. Unequal steps leave an error in the rows that join the parts, which later steps remove.
   */
  tryOwnSteps(direction: Direction, stepFactor: number): boolean {
    const lengths = stepsWithin(direction.primalLimits, stepFactor);
    const shortest = Math.min(...lengths);
    this.moveTrial(direction, shortest, lengths);
    const dualLengths = stepsWithin(direction.dualLimits, stepFactor);
    return this.accepts(shortest, direction) && this.takeTrial(direction, shortest, stepFactor, dualLengths);
  }

  /** Takes the longest step along `direction` if the filter accepts it. */
  tryFullStep(direction: Direction, stepFactor: number): boolean {
    const length = Math.min(1, stepFactor * direction.primalLimit);
    this.moveTrial(direction, length);
    return this.accepts(length, direction) && this.takeTrial(direction, length, stepFactor);
  }

  /** After a rejected full step, bends `direction` by the curvature of the constraints that the trial point revealed. */
  trySecondOrderCorrection(direction: Direction, stepFactor: number): boolean {
    const { correctedConstraints: corrected, state } = this;
    if (!(this.trial.violation >= state.point.violation && this.trial.violation < Infinity)) return false;
    const firstLength = Math.min(1, stepFactor * direction.primalLimit);
    const slope = this.slope(direction);
    let length = firstLength;
    corrected.set(state.point.constraints);
    for (let round = 0; round < SECOND_ORDER_CORRECTIONS; round++) {
      const violation = this.trial.violation;
      state.kernels.advance(corrected.length, corrected, this.trial.constraints, length, corrected);
      direction.compute(corrected);
      length = Math.min(1, stepFactor * direction.primalLimit);
      this.moveTrial(direction, length);
      if (this.accepts(firstLength, slope)) return this.takeTrial(direction, length, stepFactor);
      if (!(this.trial.violation < SECOND_ORDER_PROGRESS * violation)) break;
    }
    return false;
  }

  /** Halves the step until the filter accepts it. False when it has become too short to make progress. */
  backtrack(direction: Direction, stepFactor: number): boolean {
    const slope = this.slope(direction);
    const shortest = this.shortestStep(slope);
    for (let length = Math.min(1, stepFactor * direction.primalLimit); length >= shortest; length *= BACKTRACK) {
      this.moveTrial(direction, length);
      if (this.accepts(length, slope)) return this.takeTrial(direction, length, stepFactor);
    }
    return false;
  }

  /** Judges the trial point, and adds the current one to the filter unless the step is one of pure descent. */
  private accepts(length: number, along: Direction | number): boolean {
    const { point, barrier } = this.state;
    const { violation } = point;
    if (this.isLenient && this.trial.violation <= LENIENT_GROWTH * violation) return true;
    const objective = point.barrierObjective(barrier);
    const trialObjective = this.trial.barrierObjective(barrier) - OBJECTIVE_ROUNDING * Math.abs(objective);
    if (!this.filter.admits(this.trial.violation, trialObjective, barrier)) return false;
    if (violation <= this.smallViolation) {
      const slope = typeof along === "number" ? along : this.slope(along);
      if (slope < 0 && length * (-slope) ** SWITCH_OBJECTIVE_POWER > violation ** SWITCH_VIOLATION_POWER) {
        return trialObjective <= objective + ARMIJO * length * slope;
      }
    }
    const violationToBeat = (1 - VIOLATION_MARGIN) * violation;
    const objectiveToBeat = objective - OBJECTIVE_MARGIN * violation;
    if (this.trial.violation > violationToBeat && trialObjective > objectiveToBeat) return false;
    this.filter.add(point, VIOLATION_MARGIN * violation, OBJECTIVE_MARGIN * violation);
    return true;
  }

  /** Equation 3.29 of the thesis. */
  private shortestStep(slope: number): number {
    const { violation } = this.state.point;
    let shortest = VIOLATION_MARGIN;
    if (slope < 0) {
      shortest = Math.min(shortest, (OBJECTIVE_MARGIN * violation) / -slope);
      if (violation <= this.smallViolation) {
        shortest = Math.min(shortest, violation ** SWITCH_VIOLATION_POWER / (-slope) ** SWITCH_OBJECTIVE_POWER);
      }
    }
    return Math.max(SHORTEST_STEP_SAFETY * shortest, SHORTEST_STEP);
  }

  /** The derivative of the barrier objective along a direction. */
  private slope(direction: Direction): number {
    const { state } = this;
    const slope = state.sumOverParts((kernels, { variableCount, variables }) =>
      kernels.dot(variableCount, variables(state.derivatives.gradient), variables(direction.x)),
    );
    const logSlope = state.sumOverParts((kernels, { boundCount, bounds }) =>
      kernels.dot(boundCount, bounds(state.bounds.weight), bounds(direction.rates)),
    );
    return slope - state.barrier * logSlope;
  }

  private moveTrial(direction: Direction, length: number, byPart?: readonly number[]): void {
    const { state, trial } = this;
    const { point } = state;
    state.inParts((kernels, { variableCount, variables, boundCount, bounds }, part) => {
      const own = byPart?.[part] ?? length;
      kernels.advance(variableCount, variables(trial.x), variables(point.x), own, variables(direction.x));
      kernels.advanceSlacks(boundCount, bounds(trial.slacks), bounds(point.slacks), own, bounds(direction.rates));
    });
    trial.boundViolation = (1 - length) * point.boundViolation;
    state.evaluate(trial);
  }

  private takeTrial(direction: Direction, length: number, stepFactor: number, dualByPart?: readonly number[]): true {
    const { state } = this;
    const { kernels, multipliers, boundMultipliers, boundResiduals } = state;
    if (boundResiduals) kernels.scale(boundResiduals.length, boundResiduals, 1 - length, boundResiduals);
    [state.point, this.trial] = [this.trial, state.point];
    const dualStep = Math.min(1, stepFactor * direction.dualLimit);
    const { targets, rates } = direction;
    state.inParts((kernels, { rowCount, rows, boundCount, bounds }, part) => {
      const own = dualByPart?.[part] ?? dualStep;
      kernels.advance(rowCount, rows(multipliers), rows(multipliers), own, rows(direction.multipliers));
      kernels.advanceBoundMultipliers(boundCount, bounds(boundMultipliers), own, bounds(targets), bounds(rates));
    });
    this.primalStep = length;
    this.dualStep = dualStep;
    return true;
  }
}
