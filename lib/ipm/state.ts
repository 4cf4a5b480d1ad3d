import type { Task } from "../wasm/kernel-threads.js";
import { Workspace } from "../wasm/workspace.js";
import { ipmModule, type Kernels } from "./bindings.js";
import { Bounds } from "./bounds.js";
import { KktSystem } from "./kkt.js";
import { listParts, type Part } from "./parts.js";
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
  readonly parts: readonly Part[];
  readonly kkt: KktSystem;
  readonly derivatives: Derivatives;
  point: Point;
  readonly multipliers: Float64Array;
  readonly boundMultipliers: Float64Array;
  /** Each bound's distance from x, minus its slack. Only the thesis's method starts with the two unequal. */
  boundResiduals: Float64Array | undefined;
  /** μ. */
  barrier = 0;
  /** Whether the program is known to have saddle points: the default method was told so, or has met one. */
  hasSaddles = false;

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
  /** Each part's share of that. */
  complementarities: readonly number[] = [];

  constructor(readonly program: NonlinearProgram) {
    const workspace = program.workspace ?? new Workspace();
    const variableCount = program.start.length;
    this.workspace = workspace;
    this.kernels = workspace.kernels(ipmModule);
    this.bounds = new Bounds(program, workspace, this.kernels);
    const { count } = this.bounds;
    this.parts = listParts(program, this.bounds, workspace);
    this.kkt = new KktSystem(program, workspace, this.kernels);
    const { hessian, jacobian } = this.kkt;
    this.derivatives = { gradient: workspace.floats(variableCount), jacobian, hessian };
    this.point = new Point(this);
    this.multipliers = workspace.floats(program.constraintCount);
    this.boundMultipliers = workspace.floats(count);
    this.reducedCosts = workspace.floats(variableCount);
    this.dualResiduals = workspace.floats(variableCount);
    this.inverseSlacks = workspace.floats(count);
    this.centralTargets = workspace.floats(count);
    this.boundCurvature = workspace.floats(variableCount);
  }

  get meanComplementarity(): number {
    return this.totalComplementarity / Math.max(this.bounds.totalWeight, Number.EPSILON);
  }

  /** Whether feasibility is all that the default tolerances still ask for. */
  get isStationary(): boolean {
    return this.largestComplementarity <= TOLERANCES.complementarity && this.dualInfeasibility <= TOLERANCES.dual;
  }

  /** Runs a task on each part, on several threads if there are any, and gives its results in the parts' order. */
  inParts(task: Task<Kernels, Part>): number[] {
    return this.workspace.inParallel(ipmModule, this.parts, task);
  }

  sumOverParts(task: Task<Kernels, Part>): number {
    return this.inParts(task).reduce((sum, result) => sum + result);
  }

  /**
   * Evaluates a point whose x and slacks are set, with a slack reset: an inequality's slack variable moves to cancel
   * its constraint's error where it can. Otherwise the curvature of limits that do not bind would shorten each step.
   */
  evaluate(point: Point): void {
    const { x, slacks, constraints, boundViolation } = point;
    const { gradient, jacobian } = this.derivatives;
    this.program.variableAliases?.scatter(x);
    point.objective = this.program.evaluate(x, constraints);
    this.program.constraintAliases?.gather(constraints);
    point.objective += this.sumOverParts((kernels, { slackSeries, lowerBounds }) =>
      kernels.resetSlacks(slackSeries.length / 4, slackSeries, gradient, jacobian, x, lowerBounds(slacks), constraints),
    );
    const squares = this.sumOverParts((kernels, { rowCount, rows }) =>
      kernels.dot(rowCount, rows(constraints), rows(constraints)),
    );
    point.violation = Math.sqrt(squares + boundViolation ** 2);
    point.logSlacks = this.sumOverParts((kernels, { runCount, runs, bounds }) =>
      kernels.logBarrier(runCount, runs, bounds(slacks)),
    );
  }

  /** Sets each slack to its bound's distance from x. */
  placeSlacks(): void {
    const { point } = this;
    this.inParts((kernels, { spanCount, spans, bounds, variables }) =>
      kernels.placeSlacks(spanCount, spans, bounds(this.bounds.value), variables(point.x), bounds(point.slacks)),
    );
    this.boundResiduals = undefined;
    point.boundViolation = 0;
  }

  /** Brings the derivatives and the reduced costs up to date with x and the multipliers. */
  differentiate(): void {
    const { multipliers, reducedCosts } = this;
    const { gradient, jacobian } = this.derivatives;
    this.program.variableAliases?.scatter(this.point.x);
    this.program.constraintAliases?.scatter(multipliers);
    this.program.differentiate(this.point.x, 1, multipliers, this.derivatives);
    this.inParts((kernels, part) => {
      kernels.copy(part.variableCount, part.variables(reducedCosts), part.variables(gradient));
      for (const { rows, columns, lengths, entries } of part.jacobian)
        kernels.addProduct(lengths.length, columns, rows, lengths, entries(jacobian), multipliers, reducedCosts);
    });
    this.program.variableAliases?.gather(reducedCosts);
  }

  /** Brings every residual up to date with the iterate. Call `differentiate` first. */
  measure(): void {
    const { parts, boundResiduals, dualResiduals } = this;
    const { slacks, constraints } = this.point;
    const dualErrors = this.inParts((kernels, { spanCount, spans, bounds, variables, variableCount, report }) => {
      // biome-ignore format: what is read, then what is written
      kernels.measureBounds(
        spanCount, spans, bounds(this.bounds.weight), bounds(slacks), bounds(this.boundMultipliers),
        variables(this.reducedCosts),
        bounds(this.inverseSlacks), bounds(this.centralTargets),
        variables(dualResiduals), variables(this.boundCurvature), report,
      );
      return kernels.maxNorm(variableCount, variables(dualResiduals));
    });
    const primalErrors = this.inParts((kernels, { rowCount, rows }) => kernels.maxNorm(rowCount, rows(constraints)));
    const boundError = boundResiduals ? this.kernels.maxNorm(boundResiduals.length, boundResiduals) : 0;
    this.complementarities = parts.map(({ report }) => report[0]);
    this.totalComplementarity = this.complementarities.reduce((sum, share) => sum + share);
    this.largestComplementarity = Math.max(...parts.map(({ report }) => report[1]));
    this.primalInfeasibility = Math.max(...primalErrors, boundError);
    this.dualInfeasibility = Math.max(...dualErrors);
  }
}
