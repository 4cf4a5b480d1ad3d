import type { State } from "../state.js";
import { SMALLEST_BARRIER } from "../tolerances.js";
import type { Method } from "./method.js";

/** How many iterations an adaptive barrier may go without a new least error. */
const PATIENCE = 15;
/** A barrier problem counts as solved when its error is within this multiple of μ. */
const SOLVED_WITHIN = 10;

/**
 * An adaptive barrier is fast but has no guarantee. When it stops making progress this falls back on Fiacco and
 * McCormick's rule, which holds μ until its barrier problem is solved, and hands back once the error has fallen well.
 */
export class BarrierMonitor {
  phase: Method["phase"] = "adaptive";
  private leastError = Infinity;
  private idleIterations = 0;

  /** Returns the phase of the coming step and, if that is monotone, sets μ. */
  observe(state: State): Method["phase"] {
    const error = state.primalInfeasibility + state.dualInfeasibility + state.meanComplementarity;
    if (this.phase === "monotone" && this.leastError === Infinity) this.leastError = error;
    if (error < (this.phase === "adaptive" ? 0.9 : 0.1) * this.leastError) {
      this.leastError = error;
      this.idleIterations = 0;
      this.phase = "adaptive";
    } else if (this.phase === "monotone") {
      lowerBarrierIfSolved(state);
    } else if (++this.idleIterations > PATIENCE) {
      this.phase = "monotone";
      state.barrier = Math.max(0.8 * state.meanComplementarity, SMALLEST_BARRIER);
    }
    return this.phase;
  }

  /** Goes monotone from the current μ, and measures progress afresh. */
  fallBack(): void {
    this.phase = "monotone";
    this.leastError = Infinity;
  }
}

function lowerBarrierIfSolved(state: State): void {
  const { barrier } = state;
  const error = Math.max(state.primalInfeasibility, state.dualInfeasibility, state.largestComplementarity - barrier);
  if (error > SOLVED_WITHIN * barrier) return;
  state.barrier = Math.max(SMALLEST_BARRIER, 0.1 * barrier);
}
