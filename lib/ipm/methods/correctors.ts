import { Direction, stepsWithin } from "../direction.js";
import type { State } from "../state.js";

// The centring power, the aim and the least gain come from a random search for the least work, over the
// decks' years on record and perturbed thesis cases.

/** μ shrinks by the predictor's reduction in complementarity, raised to this power. Mehrotra uses 3. */
const CENTRING_POWER = 6;
/** Centrality correctors pull each slack × multiplier to within this factor of its target, as in Gondzio (1996). */
const CENTRALITY_BAND = 10;
// A corrector aims at a step of AIM_FACTOR × the present length + AIM_INCREMENT.
const AIM_FACTOR = 1.75;
const AIM_INCREMENT = 0.25;
/** A corrector is kept if it multiplies the product of the primal and dual step lengths by at least this. */
const LEAST_GAIN = 1.01;

interface CorrectorRule {
  /** Of centrality correctors, each of which costs one more solve. */
  readonly mostCorrectors: number;
  /** A step this long is not worth another solve. */
  readonly longStep: number;
  /**
   * Mehrotra's correction is at most this many times a slack × multiplier. A predictor that overshoots many times over
   * comes of a nearly singular system, and correcting for all of it throws the direction as far the other way.
   */
  readonly mostCorrection: number;
}

const USUAL: CorrectorRule = { mostCorrectors: 2, longStep: 0.85, mostCorrection: 1 };
/** Most steps are of middling length, where a corrector gains little, and a few are very short. */
const AMONG_SADDLES: CorrectorRule = { mostCorrectors: 4, longStep: 0.6, mostCorrection: 1 };
/** By trial, load levels gain nothing from more correctors, or from a bound on the correction. */
const WITH_MANY_SADDLES: CorrectorRule = { mostCorrectors: 2, longStep: 0.6, mostCorrection: Infinity };
/** One solve serves every part, and each aims at a step of its own. */
const IN_PARTS: CorrectorRule = { ...WITH_MANY_SADDLES, longStep: 0.8 };

const aimFrom = (limit: number): number => Math.min(1, AIM_FACTOR * limit + AIM_INCREMENT);

/** The harmonic mean over the program's parts, in which a part that can hardly move counts for much. */
const meanStep = (limits: readonly number[]): number =>
  limits.length / stepsWithin(limits).reduce((sum, step) => sum + 1 / step, 0);

/** Several solves on one factorisation: an affine predictor, Mehrotra's corrector, then Gondzio's. */
export class MehrotraDirection {
  direction: Direction;
  private candidate: Direction;

  constructor(
    private readonly state: State,
    private readonly hasManySaddles = false,
  ) {
    this.direction = new Direction(state);
    this.candidate = new Direction(state);
  }

  /** Sets μ, to no less than `least`, and the direction. */
  predictAndCorrect(least: number): void {
    const { state, direction } = this;
    const { centralTargets } = state;
    const { mostCorrectors, longStep, mostCorrection } = this.rule;
    const predicted = direction.estimateAffine();
    const centring = Math.min(1, (predicted / (state.totalComplementarity || 1)) ** CENTRING_POWER);
    state.barrier = Math.max(centring * state.meanComplementarity, least);

    const { rates, targets } = direction;
    state.inParts((kernels, { boundCount, bounds }) =>
      kernels.secondOrderTargets(
        boundCount,
        bounds(centralTargets),
        state.barrier,
        mostCorrection,
        bounds(rates),
        bounds(targets),
      ),
    );
    direction.estimate();

    for (let round = 0; round < mostCorrectors; round++) if (!this.correctCentrality(longStep)) break;
  }

  private get rule(): CorrectorRule {
    if (this.state.parts.length > 1) return IN_PARTS;
    if (this.hasManySaddles) return WITH_MANY_SADDLES;
    return this.state.hasSaddles ? AMONG_SADDLES : USUAL;
  }

  /** Aims at a longer step by recentring the pairs that would block it. True if that lengthened the step. */
  private correctCentrality(longStep: number): boolean {
    const { state, direction, candidate } = this;
    const [primal, dual] = [meanStep(direction.primalLimits), meanStep(direction.dualLimits)];
    if (Math.min(primal, dual) >= longStep) return false;
    const { centralTargets, barrier } = state;
    state.inParts((kernels, { boundCount, bounds }, part) =>
      // biome-ignore format: the band, the steps aimed at, the direction
      kernels.centralityTargets(
        boundCount, bounds(centralTargets), barrier / CENTRALITY_BAND, barrier * CENTRALITY_BAND,
        aimFrom(direction.primalLimits[part]), aimFrom(direction.dualLimits[part]),
        bounds(direction.rates), bounds(direction.targets), bounds(candidate.targets),
      ),
    );
    candidate.estimate();
    if (!(meanStep(candidate.primalLimits) * meanStep(candidate.dualLimits) >= LEAST_GAIN * primal * dual))
      return false;
    this.direction = candidate;
    this.candidate = direction;
    return true;
  }
}
