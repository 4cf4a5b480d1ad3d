import { Direction } from "../direction.js";
import type { State } from "../state.js";
import { SMALLEST_BARRIER } from "../tolerances.js";

const CENTRING_POWER = 6;
const CENTRALITY_CORRECTORS = 2;
/** A step this long is not worth another solve. */
const LONG_STEP = 0.85;
/** Centrality correctors pull each slack × multiplier to within this factor of its target. */
const CENTRALITY_BAND = 10;

/** Several solves on one factorisation: an affine predictor, Mehrotra's corrector, then Gondzio's. */
export class MehrotraDirection {
  direction: Direction;
  private candidate: Direction;

  constructor(private readonly state: State) {
    this.direction = new Direction(state);
    this.candidate = new Direction(state);
  }

  /** Sets μ and the direction. */
  predictAndCorrect(): void {
    const { state, direction } = this;
    const { kernels, centralTargets } = state;
    const predicted = direction.estimateAffine();
    const centring = Math.min(1, (predicted / (state.totalComplementarity || 1)) ** CENTRING_POWER);
    state.barrier = Math.max(centring * state.meanComplementarity, SMALLEST_BARRIER);

    kernels.secondOrderTargets(
      centralTargets.length,
      centralTargets,
      state.barrier,
      direction.rates,
      direction.targets,
    );
    direction.estimate();

    for (let round = 0; round < CENTRALITY_CORRECTORS; round++) if (!this.correctCentrality()) break;
  }

  /** Aims at a longer step by recentring the pairs that would block it. True if that lengthened the step. */
  private correctCentrality(): boolean {
    const { state, direction, candidate } = this;
    const primal = Math.min(1, direction.primalLimit);
    const dual = Math.min(1, direction.dualLimit);
    if (Math.min(primal, dual) >= LONG_STEP) return false;
    const { kernels, centralTargets, barrier } = state;
    // biome-ignore format: the band, the steps aimed at, the direction
    kernels.centralityTargets(
      centralTargets.length, centralTargets, barrier / CENTRALITY_BAND, barrier * CENTRALITY_BAND,
      Math.min(1, 1.75 * primal + 0.25), Math.min(1, 1.75 * dual + 0.25),
      direction.rates, direction.targets, candidate.targets,
    );
    candidate.estimate();
    if (!(Math.min(1, candidate.primalLimit) * Math.min(1, candidate.dualLimit) >= 1.01 * primal * dual)) return false;
    this.direction = candidate;
    this.candidate = direction;
    return true;
  }
}
