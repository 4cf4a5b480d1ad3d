import type { State } from "../state.js";
import { SMALLEST_BARRIER } from "../tolerances.js";
import type { Method } from "./method.js";

/** A barrier problem counts as solved when its error is within this multiple of μ, as in Ipopt. */
const SOLVED_WITHIN = 10;
/** An adaptive iteration makes progress if it brings the error below this share of the least so far. */
const PROGRESS_SHARE = 0.9;
// How long an adaptive barrier may go without progress. Among saddle points the error stays level although μ falls.
const MOST_IDLE_ITERATIONS = 15;
const MOST_IDLE_ITERATIONS_AMONG_SADDLES = 40;
/** The monotone phase ends at this share. It asks for more, so that the two phases do not keep alternating. */
const RECOVERY_SHARE = 0.1;
/** The monotone phase starts with μ at this share of the mean complementarity, as in Ipopt. */
const FIRST_BARRIER_SHARE = 0.8;
/** μ falls by a fixed factor. Ipopt's superlinear decrease left the hardest cases taking tiny steps. */
const BARRIER_DECREASE = 0.1;

/**
 * An adaptive barrier is fast but has no guarantee. When it stops making progress this falls back on Fiacco and
 * McCormick's monotone rule, which holds μ until its barrier problem is solved. It returns to the adaptive rule once
 * the error has fallen tenfold.
 */
export class BarrierMonitor {
  phase: Method["phase"] = "adaptive";
  private leastError = Infinity;
  private idleIterations = 0;

  /** Returns the phase of the coming step and, if that is monotone, sets μ. */
  observe(state: State): Method["phase"] {
    const error = state.primalInfeasibility + state.dualInfeasibility + state.meanComplementarity;
    if (this.phase === "monotone" && this.leastError === Infinity) this.leastError = error;
    if (error < (this.phase === "adaptive" ? PROGRESS_SHARE : RECOVERY_SHARE) * this.leastError) {
      this.leastError = error;
      this.idleIterations = 0;
      this.phase = "adaptive";
    } else if (this.phase === "monotone") {
      lowerBarrierIfSolved(state);
    } else if (++this.idleIterations > (state.hasSaddles ? MOST_IDLE_ITERATIONS_AMONG_SADDLES : MOST_IDLE_ITERATIONS)) {
      this.phase = "monotone";
      state.barrier = Math.max(FIRST_BARRIER_SHARE * state.meanComplementarity, SMALLEST_BARRIER);
    }
    return this.phase;
  }

  /** Switches to the monotone phase at the current μ, and forgets the least error so far. */
  fallBack(): void {
    this.phase = "monotone";
    this.leastError = Infinity;
  }
}

function lowerBarrierIfSolved(state: State): void {
  const { barrier } = state;
  const error = Math.max(state.primalInfeasibility, state.dualInfeasibility, state.largestComplementarity - barrier);
  if (error > SOLVED_WITHIN * barrier) return;
  state.barrier = Math.max(SMALLEST_BARRIER, BARRIER_DECREASE * barrier);
}
