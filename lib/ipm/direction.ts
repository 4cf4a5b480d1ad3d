import type { State } from "./state.js";

// A step need not be much more exact than the residuals that it removes. Iterative refinement therefore stops at a
// share of the smaller residual, or at a floor well below the solver's tolerances.
const REFINEMENT_SHARE = 1e-2;
const REFINEMENT_FLOOR = 1e-9;

/** The steps that go this share of the way to their limits, or are full ones. */
export const stepsWithin = (limits: readonly number[], share = 1): number[] =>
  limits.map((limit) => Math.min(1, share * limit));

/** A Newton direction on the perturbed optimality conditions, from the current factors. */
export class Direction {
  /** What each slack × multiplier should come to, as a multiple of what it is. */
  readonly targets: Float64Array;
  readonly x: Float64Array;
  readonly multipliers: Float64Array;
  /** Each slack's step as a share of the slack. Its multiplier's share is then target − 1 − rate. */
  readonly rates: Float64Array;
  /** For each part, the step lengths at which its first slack, and its first bound multiplier, reach zero. */
  primalLimits: readonly number[] = [];
  dualLimits: readonly number[] = [];
  private readonly solution: Float64Array;

  constructor(private readonly state: State) {
    const { kkt, bounds, workspace } = state;
    this.targets = workspace.floats(bounds.count);
    this.solution = workspace.floats(kkt.size);
    this.x = this.solution.subarray(0, kkt.variableCount);
    this.multipliers = this.solution.subarray(kkt.variableCount);
    this.rates = workspace.floats(bounds.count);
  }

  get primalLimit(): number {
    return Math.min(...this.primalLimits);
  }

  get dualLimit(): number {
    return Math.min(...this.dualLimits);
  }

  /** Finds the step that reaches `targets` and removes every residual, without iterative refinement. */
  estimate(): void {
    this.setRightHandSide(this.state.point.constraints);
    this.state.kkt.solve(this.solution);
    this.recoverRates();
  }

  /** Finds the affine step, whose targets are zero. Returns the total complementarity after its longest steps. */
  estimateAffine(): number {
    const { x, multipliers, rates, state } = this;
    const { point, reducedCosts, inverseSlacks, boundMultipliers } = state;
    state.inParts((kernels, { variableCount, variables, rowCount, rows }) => {
      kernels.scale(variableCount, variables(x), -1, variables(reducedCosts));
      kernels.scale(rowCount, rows(multipliers), -1, rows(point.constraints));
    });
    state.kkt.solve(this.solution);
    state.inParts((kernels, { spanCount, spans, bounds, variables, report }) =>
      // biome-ignore format: what is read, then what is written
      kernels.recoverAffineRates(
        spanCount, spans, bounds(inverseSlacks), bounds(point.slacks), bounds(boundMultipliers), variables(x),
        bounds(rates), report,
      ),
    );
    this.readLimits();
    const [primals, duals] = [stepsWithin(this.primalLimits), stepsWithin(this.dualLimits)];
    // Σ slack × multiplier × (1 + primal × rate) × (1 − dual − dual × rate), by powers of the rate.
    return state.parts.reduce((sum, { report }, part) => {
      const [primal, dual] = [primals[part], duals[part]];
      const constant = (1 - dual) * state.complementarities[part];
      return sum + constant + (primal * (1 - dual) - dual) * report[2] - primal * dual * report[3];
    }, 0);
  }

  /** Finds the step that reaches `targets` and removes the errors in `constraints`, with iterative refinement. */
  compute(constraints: Float64Array): void {
    const { kkt, primalInfeasibility, dualInfeasibility } = this.state;
    this.setRightHandSide(constraints);
    const residual = Math.min(primalInfeasibility, dualInfeasibility);
    kkt.solveWithin(this.solution, Math.max(REFINEMENT_FLOOR, REFINEMENT_SHARE * residual));
    this.recoverRates();
  }

  /** The plain direction towards the central path at the current μ: the one with a guarantee of descent. */
  aimAtCentre(): void {
    const { kernels, barrier, centralTargets, point } = this.state;
    kernels.scale(centralTargets.length, this.targets, barrier, centralTargets);
    this.compute(point.constraints);
  }

  /** The direction that removes the residuals and leaves each slack × multiplier as it is, if above weight × `least`. */
  holdComplementarity(least: number): void {
    const { kernels, point, centralTargets } = this.state;
    kernels.heldTargets(centralTargets.length, centralTargets, least, this.targets);
    this.compute(point.constraints);
  }

  /** Equation 3.15 of the thesis, written where the solve will turn it into the step. */
  private setRightHandSide(constraints: Float64Array): void {
    const { x, multipliers, targets } = this;
    const { reducedCosts, boundMultipliers, boundResiduals, inverseSlacks } = this.state;
    this.state.inParts((kernels, { spanCount, spans, bounds, variables }) =>
      kernels.pullTowardsTargets(
        spanCount,
        spans,
        bounds(targets),
        bounds(boundMultipliers),
        variables(reducedCosts),
        variables(x),
      ),
    );
    // Only now, since that kernel may write one past the variables.
    this.state.inParts((kernels, { rowCount, rows }) =>
      kernels.scale(rowCount, rows(multipliers), -1, rows(constraints)),
    );
    if (!boundResiduals) return;
    this.state.bounds.forEach((k, variable) => {
      x[variable] -= boundMultipliers[k] * boundResiduals[k] * inverseSlacks[k];
    });
  }

  private recoverRates(): void {
    const { targets, rates } = this;
    const { boundResiduals, inverseSlacks } = this.state;
    this.state.inParts((kernels, { spanCount, spans, bounds, variables, report }) =>
      kernels.recoverRates(
        spanCount,
        spans,
        bounds(inverseSlacks),
        bounds(targets),
        variables(this.x),
        bounds(rates),
        report,
      ),
    );
    this.readLimits();
    if (!boundResiduals) return;
    let [primalFall, dualFall] = [0, 0];
    this.state.bounds.forEach((k, _, sign) => {
      rates[k] += sign * boundResiduals[k] * inverseSlacks[k];
      primalFall = Math.max(primalFall, -rates[k]);
      dualFall = Math.max(dualFall, 1 + rates[k] - targets[k]);
    });
    this.primalLimits = this.state.parts.map(() => 1 / primalFall);
    this.dualLimits = this.state.parts.map(() => 1 / dualFall);
  }

  private readLimits(): void {
    const { parts } = this.state;
    this.primalLimits = parts.map(({ report }) => report[0]);
    this.dualLimits = parts.map(({ report }) => report[1]);
  }
}
