import { InertiaCorrection } from "./inertia.js";
import { LineSearch } from "./line-search.js";
import type { Method } from "./methods/method.js";
import { predictorCorrector } from "./methods/predictor-corrector.js";
import type { NonlinearProgram } from "./program.js";
import { Regularisation } from "./regularisation.js";
import { restorationProgram } from "./restoration.js";
import { State } from "./state.js";
import { TOLERANCES } from "./tolerances.js";

export interface IterationReport {
  readonly phase: Method["phase"] | "restoration";
  /** The program's variables, valid until the next iteration. */
  readonly x: Float64Array;
  readonly objective: number;
  readonly primalInfeasibility: number;
  readonly dualInfeasibility: number;
  readonly barrier: number;
  readonly primalStep: number;
  readonly dualStep: number;
  readonly hessianShift: number;
  /** True if the solution follows with no further step. */
  readonly isLast: boolean;
}

export interface Solution {
  /** `infeasible` is a local verdict: the violation has a minimum here, and it is not zero. */
  readonly status: "optimal" | "infeasible" | "stalled";
  readonly x: Float64Array;
  readonly multipliers: Float64Array;
  /** ∇f + ∇cᵀ multipliers: positive at a lower bound that binds, negative at an upper one. */
  readonly reducedCosts: Float64Array;
  readonly objective: number;
}

/** Stops a solve that keeps returning to restoration. */
const MOST_RESTORATIONS = 5;
/** Restoration ends once it has reduced the violation to this share of what it was. */
const RESTORED_SHARE = 0.01;
/** The violation is a norm over all rows, so it must be well above one row's tolerance to show infeasibility. */
const INFEASIBLE_VIOLATION = 100 * TOLERANCES.primal;
/** After this many short steps in a row, the iterate is taken to be stuck at its bounds, and restoration starts. */
const MOST_SHORT_STEPS = 12;
// A step is short if it is below this length and leaves more than this share of the violation.
const SHORT_STEP_LENGTH = 0.01;
const SHORT_STEP_VIOLATION = 0.99;
/** With a larger error, so is a longer step that gains as little: the rows' regularisation has absorbed it. */
const LARGE_ERROR = 0.01;

/** Finds a local minimum, yielding after each iteration: to limit time or iterations, stop iterating. */
export function* minimise(program: NonlinearProgram, method: Method): Generator<IterationReport, Solution> {
  const state = new State(program);
  method.start(state);
  let status: Solution["status"] = "optimal";
  const isDone = () => method.hasConverged(state);
  for (let restorations = 0; !(yield* iterate(state, method, isDone, restorations)); restorations++) {
    const outcome = restorations < MOST_RESTORATIONS ? yield* restore(state) : "stalled";
    if (outcome !== "restored") {
      status = outcome;
      break;
    }
    method.resume(state);
  }
  const { point, multipliers, reducedCosts } = state;
  return { status, x: point.x, multipliers, reducedCosts, objective: point.objective };
}

/** The thesis's algorithm 1. Returns true when `isDone`, and false when it can go no further. */
function* iterate(
  state: State,
  method: Method,
  isDone: () => boolean,
  restorations = 0,
): Generator<IterationReport, boolean> {
  state.evaluate(state.point);
  state.measure();
  const inertia = new InertiaCorrection(state, method.inertiaRule);
  const search = new LineSearch(state, method.violationGrowth);
  const regularisation = new Regularisation(restorations);
  let shortSteps = 0;
  for (let isLast = isDone(); !isLast; ) {
    regularisation.update(state, search.primalStep);
    if (shortSteps >= MOST_SHORT_STEPS || !inertia.factorise(regularisation)) return false;
    const { violation } = state.point;
    search.isLenient = regularisation.isCreeping;
    if (!method.step(state, search)) {
      if (regularisation.suspectCreep(state)) continue;
      return false;
    }
    state.differentiate();
    state.measure();
    const left = state.point.violation / violation;
    const isAbsorbed = left <= 1 && state.primalInfeasibility > LARGE_ERROR;
    const isShort = left > SHORT_STEP_VIOLATION && (search.primalStep < SHORT_STEP_LENGTH || isAbsorbed);
    shortSteps = isShort && state.primalInfeasibility > TOLERANCES.primal ? shortSteps + 1 : 0;
    isLast = isDone();
    yield {
      phase: method.phase,
      x: state.point.x,
      objective: state.point.objective,
      primalInfeasibility: state.primalInfeasibility,
      dualInfeasibility: state.dualInfeasibility,
      barrier: state.barrier,
      primalStep: search.primalStep,
      dualStep: search.dualStep,
      hessianShift: inertia.shift,
      isLast,
    };
  }
  return true;
}

/** Sets the objective aside and moves the iterate towards feasibility, by the same method on another program. */
function* restore(state: State): Generator<IterationReport, "restored" | "infeasible" | "stalled"> {
  const { point } = state;
  const goal = Math.max(RESTORED_SHARE * point.violation, TOLERANCES.primal);
  const elastic = new State(restorationProgram(state.program, point.x, state.workspace));
  const method = predictorCorrector();
  method.start(elastic);
  const steps = iterate(elastic, method, () => {
    point.x.set(elastic.point.x.subarray(0, point.x.length));
    state.placeSlacks();
    state.evaluate(point);
    return point.violation <= goal || method.hasConverged(elastic);
  });
  let step = steps.next();
  for (; !step.done; step = steps.next()) yield { ...step.value, phase: "restoration", x: point.x, isLast: false };
  if (!step.value) return "stalled";
  if (point.violation > Math.max(goal, INFEASIBLE_VIOLATION)) return "infeasible";
  return "restored";
}
