import type { Aliases } from "../sparse/aliases.js";
import type { Range } from "../sparse/parts.js";
import type { SeriesList, Stripes } from "../sparse/pattern.js";
import type { Workspace } from "../wasm/workspace.js";

/** Where a program writes its derivatives. The same arrays come back at every call of one solve. */
export interface Derivatives {
  /** ∇f, one value a variable. */
  readonly gradient: Float64Array;
  /** ∇c, one value for each entry of the Jacobian's stripes. */
  readonly jacobian: Float64Array;
  /** objectiveWeight × ∇²f + Σ multiplier × ∇²c, one value for each entry of the Hessian's stripes. */
  readonly hessian: Float64Array;
}

/**
 * Variables and constraints that only aliases join to the others, so that a thread can work on them alone. The kernels
 * take two at a time, so each but the last part has an even number of variables, and ends with an idle one and an idle row.
 */
export interface ProgramPart {
  readonly variables: Range;
  readonly constraints: Range;
}

export const partsOf = ({
  parts,
  start,
  constraintCount,
}: Pick<NonlinearProgram, "parts" | "start" | "constraintCount">): readonly ProgramPart[] =>
  parts ?? [{ variables: { first: 0, end: start.length }, constraints: { first: 0, end: constraintCount } }];

/**
 * Minimise f(x) subject to c(x) = 0 and lower ≤ x ≤ upper.
 * An inequality is an equality with a bounded slack variable. The caller scales the program and removes fixed variables.
 * Variables and constraints come in series, such as one for each period, so the derivatives come in stripes. A series
 * with gaps is padded with idle members: unbounded variables, and constraints, whose derivatives are all zero.
 */
export interface NonlinearProgram {
  /** −Infinity where there is no bound. Strictly below `upper`. */
  readonly lower: Float64Array;
  /** Infinity where there is no bound. */
  readonly upper: Float64Array;
  /** A first guess, which need not be feasible. */
  readonly start: Float64Array;
  /** A guess at the multipliers, for the Lagrangian f + Σ multiplier × c. Zeros by default. */
  readonly startMultipliers?: Float64Array;
  readonly constraintCount: number;
  /** Rows are constraints and columns are variables. */
  readonly jacobian: Stripes;
  /** One triangle: an entry off the diagonal stands for its mirror image too. */
  readonly hessian: Stripes;
  /**
   * The series that the factorisation eliminates first, in this order: variable i as i, constraint r as
   * variableCount + r. The rest follow by minimum degree.
   */
  readonly leading: SeriesList;
  /** In order, and covering the whole program. By default it is one part. */
  readonly parts?: readonly ProgramPart[];
  /** Variables that split the program into independent pieces, and so are best eliminated last. */
  readonly separators?: readonly number[];
  /** Variables with no bounds, outside the leading series, that the solver keeps equal to others. */
  readonly variableAliases?: Aliases;
  /** Constraints outside the leading series that are parts of others: the solver adds each to its original. */
  readonly constraintAliases?: Aliases;
  /** The weight of each variable's bounds in the barrier function. All 1 by default. */
  readonly barrierWeights?: Float64Array;
  /**
   * The weight of a typical part in an objective that is a weighted sum; 1 by default. Its slopes and curvatures shrink
   * with it, and so must the regularisation, or steps along a nearly flat direction would crawl.
   */
  readonly typicalWeight?: number;
  /** For a program with kernels of its own: every array handed to it must lie here. */
  readonly workspace?: Workspace;
  /** Writes c(x) and returns f(x). */
  evaluate(x: Float64Array, constraints: Float64Array): number;
  /** Brings all of `derivatives` up to date. The gradient and the Jacobian are as the last call left them. */
  differentiate(x: Float64Array, objectiveWeight: number, multipliers: Float64Array, derivatives: Derivatives): void;
}
