import { adoptStripes, type Stripes } from "../sparse/pattern.js";
import { Workspace } from "../wasm/workspace.js";
import { ipmModule, type Kernels } from "./bindings.js";
import { Bounds } from "./bounds.js";
import { KktSystem } from "./kkt.js";
import type { Derivatives, NonlinearProgram } from "./program.js";
import { TOLERANCES } from "./tolerances.js";

/** The primal half of an iterate, and what the filter judges it by. */
export class Point {
  readonly x: Float64Array;
  /** One a bound, always positive. */
  readonly slacks: Float64Array;
  readonly constraints: Float64Array;
  objective = 0;
  /** The Euclidean norm of the bound residuals. */
  boundViolation = 0;
  /** θ: the Euclidean norm of the constraints and the bound residuals together. */
  violation = 0;
  /** Σ weight × ln slack. */
  logSlacks = 0;

  constructor({ workspace, program, bounds }: State) {
    this.x = workspace.floats(program.start.length);
    this.slacks = workspace.floats(bounds.count);
    this.constraints = workspace.floats(program.constraintCount);
  }

  /** φ: the objective of the barrier problem. */
  barrierObjective(barrier: number): number {
    return this.objective - barrier * this.logSlacks;
  }
}

/** The current primal-dual iterate and its optimality residuals. Every array is allocated once. */
export class State {
  readonly workspace: Workspace;
  readonly kernels: Kernels;
  readonly bounds: Bounds;
  readonly kkt: KktSystem;
  readonly derivatives: Derivatives;
  point: Point;
  readonly multipliers: Float64Array;
  readonly boundMultipliers: Float64Array;
  /** Each bound's distance from x, minus its slack. Only the thesis's method starts with the two unequal. */
  boundResiduals: Float64Array | undefined;
  /** μ. */
  barrier = 0;

  /** ∇f + ∇cᵀ multipliers, which the bound multipliers cancel at a solution. */
  readonly reducedCosts: Float64Array;
  readonly dualResiduals: Float64Array;
  /** Negative for an upper bound. */
  readonly inverseSlacks: Float64Array;
  /** weight / (slack × multiplier): times μ, the target that would put a bound on the central path. */
  readonly centralTargets: Float64Array;
  /** Σ multiplier / slack for each variable: what its bounds add to the Hessian's diagonal. */
  readonly boundCurvature: Float64Array;
  primalInfeasibility = 0;
  dualInfeasibility = 0;
  largestComplementarity = 0;
  totalComplementarity = 0;
  /** Where a kernel with several results leaves them. */
  readonly report: Float64Array;

  private readonly jacobianStripes: Stripes;
  private readonly slackSeries: Int32Array;
  private readonly slackSeriesCount: number;

  constructor(readonly program: NonlinearProgram) {
    const workspace = program.workspace ?? new Workspace();
    const variableCount = program.start.length;
    this.workspace = workspace;
    this.kernels = workspace.kernels(ipmModule);
    this.bounds = new Bounds(program, workspace, this.kernels);
    const { count } = this.bounds;
    this.kkt = new KktSystem(program, workspace, this.kernels);
    const { hessian, jacobian, stripes } = this.kkt;
    this.derivatives = { gradient: workspace.floats(variableCount), jacobian, hessian };
    this.point = new Point(this);
    this.multipliers = workspace.floats(program.constraintCount);
    this.boundMultipliers = workspace.floats(count);
    this.reducedCosts = workspace.floats(variableCount);
    this.dualResiduals = workspace.floats(variableCount);
    this.inverseSlacks = workspace.floats(count);
    this.centralTargets = workspace.floats(count);
    this.boundCurvature = workspace.floats(variableCount);
    this.report = workspace.floats(4);
    this.jacobianStripes = adoptStripes(workspace, program.jacobian);
    const { rows, columns, lengths } = this.jacobianStripes;
    const { starts } = program.leading;
    this.slackSeries = workspace.integers(4 * starts.length);
    // biome-ignore format: the variables, the leading series, the Hessian, the Jacobian
    this.slackSeriesCount = this.kernels.listSlackSeries(
      variableCount, workspace.adopt(program.upper),
      starts.length, workspace.adopt(starts),
      program.hessian.rows.length, stripes.rows, stripes.columns,
      rows.length, rows, columns, lengths,
      this.slackSeries,
    );
  }

  get meanComplementarity(): number {
    return this.totalComplementarity / Math.max(this.bounds.totalWeight, Number.EPSILON);
  }

  /** Whether feasibility is all that the default tolerances still ask for. */
  get isStationary(): boolean {
    return this.largestComplementarity <= TOLERANCES.complementarity && this.dualInfeasibility <= TOLERANCES.dual;
  }

  /**
   * Evaluates a point whose x and slacks are set, with a slack reset: an inequality's slack variable moves to cancel
   * its constraint's error where it can. Otherwise the curvature of limits that do not bind would shorten each step.
   */
  evaluate(point: Point): void {
    const { kernels, slackSeriesCount, slackSeries } = this;
    const { x, slacks, constraints, boundViolation } = point;
    const { gradient, jacobian } = this.derivatives;
    this.program.variableAliases?.scatter(x);
    point.objective = this.program.evaluate(x, constraints);
    this.program.constraintAliases?.gather(constraints);
    point.objective += kernels.resetSlacks(slackSeriesCount, slackSeries, gradient, jacobian, x, slacks, constraints);
    point.violation = Math.sqrt(kernels.dot(constraints.length, constraints, constraints) + boundViolation ** 2);
    point.logSlacks = kernels.logBarrier(this.bounds.runCount, this.bounds.runs, slacks);
  }

  /** Sets each slack to its bound's distance from x. */
  placeSlacks(): void {
    const { bounds, point } = this;
    this.kernels.placeSlacks(bounds.spanCount, bounds.spans, bounds.value, point.x, point.slacks);
    this.boundResiduals = undefined;
    point.boundViolation = 0;
  }

  /** Brings the derivatives and the reduced costs up to date with x and the multipliers. */
  differentiate(): void {
    const { kernels, multipliers, reducedCosts } = this;
    const { gradient, jacobian } = this.derivatives;
    this.program.variableAliases?.scatter(this.point.x);
    this.program.constraintAliases?.scatter(multipliers);
    this.program.differentiate(this.point.x, 1, multipliers, this.derivatives);
    kernels.copy(gradient.length, reducedCosts, gradient);
    const { rows, columns, lengths } = this.jacobianStripes;
    kernels.addProduct(lengths.length, columns, rows, lengths, jacobian, multipliers, reducedCosts);
    this.program.variableAliases?.gather(reducedCosts);
  }

  /** Brings every residual up to date with the iterate. Call `differentiate` first. */
  measure(): void {
    const { kernels, bounds, boundResiduals, dualResiduals, report } = this;
    const { x, slacks, constraints } = this.point;
    // biome-ignore format: what is read, then what is written
    kernels.measureBounds(
      bounds.spanCount, bounds.spans, bounds.weight, slacks, this.boundMultipliers, this.reducedCosts,
      this.inverseSlacks, this.centralTargets, dualResiduals, this.boundCurvature, report,
    );
    this.totalComplementarity = report[0];
    this.largestComplementarity = report[1];
    const boundError = boundResiduals ? kernels.maxNorm(bounds.count, boundResiduals) : 0;
    this.primalInfeasibility = Math.max(kernels.maxNorm(constraints.length, constraints), boundError);
    this.dualInfeasibility = kernels.maxNorm(x.length, dualResiduals);
  }
}
