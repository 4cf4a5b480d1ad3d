import type { State } from "./state.js";
import { TOLERANCES } from "./tolerances.js";

// Regularisation gives free variables and dependent constraints a nonzero pivot. The product of the two must stay near
// machine precision. With both at 1e-9, the huge curvature of a binding limit swamped the slight curvature along it,
// the step in that direction was rounding noise, and a long case stalled.
const PRIMAL_REGULARISATION = 1e-9;
const DUAL_REGULARISATION = 1e-7;
/** Used when only feasibility is left to reach. It keeps steps short in directions that have no curvature. */
const FINAL_REGULARISATION = 1e-6;
// If that has not been reached in this many steps, the iterate is sliding along a flat optimum and off its curved
// constraints. Each further step then multiplies the regularisation, up to a limit.
const USUAL_FINAL_STEPS = 3;
const FINAL_GROWTH = 10;
const MOST_FINAL_GROWTH = 1e4;
// A regularised row counts as met when its multiplier moves by its error over the regularisation. A small error under
// a large price therefore stays while the multiplier creeps up. It shows once all else has settled, as a long step
// that leaves the error as it was.
const LONG_STEP = 0.5;
const UNCHANGED_WITHIN = 0.01;
/** An error that outlasts this many such steps is one that no price removes. */
const MOST_CREEPING_STEPS = 20;
const CREEPING_DUAL_REGULARISATION = 1e-11;
// The same error can make the last step fail before all else has settled. A solve that returns to restoration would
// then only repeat itself, so each return divides the constraints' regularisation by this.
const RETRY_DIVISOR = 100;

/** What is added to the variables' part of the Newton system's diagonal, and taken from the constraints' part. */
export class Regularisation {
  primal = PRIMAL_REGULARISATION;
  dual = DUAL_REGULARISATION;
  /** Whether the last step moved a multiplier in place of removing the largest error. */
  isCreeping = false;
  private finalSteps = 0;
  private creepingSteps = 0;
  private lastError = 0;

  /** @param restorations How many the solve has needed so far. */
  constructor(private readonly restorations = 0) {}

  /** After a failed step: takes the error for a creeping one, and returns whether that gives another step to try. */
  suspectCreep({ isStationary }: State): boolean {
    const isWorthTrying = isStationary && !this.isCreeping && ++this.creepingSteps < MOST_CREEPING_STEPS;
    this.isCreeping ||= isWorthTrying;
    return isWorthTrying;
  }

  /** Sets both for the coming step, after one of this length. */
  update({ program, isStationary, primalInfeasibility: error }: State, lastStep: number): void {
    const isUnchanged = error > TOLERANCES.primal && Math.abs(error - this.lastError) <= UNCHANGED_WITHIN * error;
    this.isCreeping =
      isUnchanged &&
      (this.isCreeping || (isStationary && lastStep >= LONG_STEP)) &&
      this.creepingSteps < MOST_CREEPING_STEPS;
    if (this.isCreeping) this.creepingSteps++;
    this.lastError = error;
    if (isStationary) this.finalSteps++;
    const growth = Math.min(FINAL_GROWTH ** Math.max(this.finalSteps - USUAL_FINAL_STEPS, 0), MOST_FINAL_GROWTH);
    const usual = (program.typicalWeight ?? 1) * PRIMAL_REGULARISATION;
    this.primal = isStationary || this.isCreeping ? growth * FINAL_REGULARISATION : usual;
    const retried = DUAL_REGULARISATION / RETRY_DIVISOR ** Math.max(this.restorations - 1, 0);
    this.dual = Math.max(this.isCreeping ? 0 : retried, CREEPING_DUAL_REGULARISATION);
  }
}
