import type { InertiaRule } from "../inertia.js";
import type { LineSearch } from "../line-search.js";
import type { State } from "../state.js";
import { SMALLEST_BARRIER, TOLERANCES } from "../tolerances.js";
import { MehrotraDirection } from "./correctors.js";
import type { Method } from "./method.js";
import { BarrierMonitor } from "./monotone-barrier.js";

// The start margin and the least step factor come from the same random search as the constants in correctors.ts.

/** How far inside its bounds a variable starts: this share of its range, or of 1 if that is less. */
const START_MARGIN = 0.35;
// The fraction-to-the-boundary rule. A step goes this share of the way to the nearest bound: the least when the bound
// makes it very short, and the most when a full step fits.
const LEAST_STEP_FACTOR = 0.98;
const MOST_STEP_FACTOR = 0.9999;
/** In the last steps, a slack × multiplier that has fallen below this is raised to it, to keep it off zero. */
const LEAST_COMPLEMENTARITY = SMALLEST_BARRIER / 10;

// With the safeguard, μ is at least the lesser of these shares of the mean complementarity and of the dual
// infeasibility. They were chosen by trial on the decks' years.
const SAFEGUARD_COMPLEMENTARITY_SHARE = 0.3;
const SAFEGUARD_INFEASIBILITY_SHARE = 0.02;
// In a program of several parts, the share is of the complementarity of the part that lags. Near the end, μ also falls
// by no more than the shortest step, or a part that was left with errors would jam against its bounds.
const LAGGING_PART_SHARE = 0.1;
const LATE_BARRIER = 3e-7;

export interface PredictorCorrectorOptions {
  /** Follows the rules for saddle points from the start, and not only from the first one that is met. */
  readonly hasManySaddles?: boolean;
}

/** Mehrotra's predictor-corrector with Gondzio's centrality correctors, and a monotone barrier to fall back on. */
export function predictorCorrector(options: PredictorCorrectorOptions = {}): Method {
  return new PredictorCorrector(options);
}

class PredictorCorrector implements Method {
  /** The shift grows more gently than the thesis's, since here a shift of 1 already makes the Hessian convex. */
  readonly inertiaRule: InertiaRule = {
    isPerVariable: true,
    dropsConcaveTerms: true,
    firstShift: 1e-2,
    firstGrowth: 4,
    growth: 2.5,
    decay: 0.4,
  };
  /** Tight, because a filter that is cleared at each μ does little else to hold the violation down. */
  readonly violationGrowth = 10;
  private readonly monitor = new BarrierMonitor();
  private mehrotra!: MehrotraDirection;

  constructor(private readonly options: PredictorCorrectorOptions) {}

  get phase(): Method["phase"] {
    return this.monitor.phase;
  }

  start(state: State): void {
    const { kernels, workspace, program } = state;
    const [start, lower, upper] = [program.start, program.lower, program.upper].map((list) => workspace.adopt(list));
    kernels.moveInside(start.length, start, lower, upper, START_MARGIN, state.point.x);
    if (program.startMultipliers) state.multipliers.set(program.startMultipliers);
    centre(state);
    state.hasSaddles = this.options.hasManySaddles ?? false;
    this.mehrotra = new MehrotraDirection(state, this.options.hasManySaddles);
  }

  hasConverged(state: State): boolean {
    return state.isStationary && state.primalInfeasibility <= TOLERANCES.primal;
  }

  step(state: State, search: LineSearch): boolean {
    this.chooseDirection(state, search);
    const { direction } = this.mehrotra;
    const reach = Math.min(1, direction.primalLimit, direction.dualLimit);
    const stepFactor = LEAST_STEP_FACTOR + (MOST_STEP_FACTOR - LEAST_STEP_FACTOR) * reach * reach;
    // The last steps must remove every error, and so are of one length.
    if (state.parts.length > 1 && !state.isStationary && search.tryOwnSteps(direction, stepFactor)) return true;
    if (search.tryFullStep(direction, stepFactor) || search.trySecondOrderCorrection(direction, stepFactor))
      return true;
    direction.aimAtCentre();
    return search.backtrack(direction, stepFactor);
  }

  resume(state: State): void {
    state.multipliers.fill(0);
    centre(state);
    this.monitor.fallBack();
  }

  private chooseDirection(state: State, search: LineSearch): void {
    const { mehrotra, monitor } = this;
    const { barrier } = state;
    if (state.isStationary) {
      // More centring would only slide the point along a flat optimum, and off its curved constraints.
      state.barrier = SMALLEST_BARRIER;
      mehrotra.direction.holdComplementarity(LEAST_COMPLEMENTARITY);
    } else if (monitor.observe(state) === "adaptive") {
      mehrotra.predictAndCorrect(leastBarrier(state, search.primalStep));
    } else {
      mehrotra.direction.aimAtCentre();
      if (state.barrier === barrier) return;
    }
    // A new μ makes a new barrier problem, to which the filter's old entries do not apply.
    search.filter.clear();
  }
}

/**
 * Among saddle points, a safeguard keeps μ from running ahead of the dual infeasibility: each variable that slides to a
 * bound after μ has fallen costs a short step.
 */
function leastBarrier(state: State, lastStep: number): number {
  const { parts, complementarities } = state;
  if (!state.hasSaddles) return SMALLEST_BARRIER;
  const safeguarded = (barrier: number): number =>
    Math.max(Math.min(barrier, SAFEGUARD_INFEASIBILITY_SHARE * state.dualInfeasibility), SMALLEST_BARRIER);
  if (parts.length === 1) return safeguarded(SAFEGUARD_COMPLEMENTARITY_SHARE * state.meanComplementarity);
  const lagging = Math.max(...parts.map(({ totalWeight }, part) => complementarities[part] / totalWeight));
  return Math.max(safeguarded(LAGGING_PART_SHARE * lagging), Math.min((1 - lastStep) * lagging, LATE_BARRIER));
}

/** Sets μ to the mean size of the reduced costs, and centres the bound multipliers so that the first steps are long. */
function centre(state: State): void {
  const { kernels, reducedCosts, boundMultipliers } = state;
  const { x, slacks } = state.point;
  const { weight } = state.bounds;
  state.differentiate();
  state.placeSlacks();
  state.barrier = Math.max(1, kernels.oneNorm(x.length, reducedCosts) / (x.length || 1));
  state.inParts((kernels, { spanCount, spans, bounds, variables }) =>
    kernels.centreMultipliers(
      spanCount,
      spans,
      bounds(weight),
      variables(reducedCosts),
      state.barrier,
      bounds(slacks),
      bounds(boundMultipliers),
    ),
  );
}
