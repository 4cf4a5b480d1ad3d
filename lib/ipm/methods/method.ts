import type { InertiaRule } from "../inertia.js";
import type { LineSearch } from "../line-search.js";
import type { State } from "../state.js";

/** The rules that set one interior-point method apart from another. An instance serves one solve. */
export interface Method {
  readonly inertiaRule: InertiaRule;
  /** No iterate may have more than this many times the first one's violation. */
  readonly violationGrowth: number;
  /** Whether μ follows the complementarity at each iteration, or is held until its barrier problem is solved. */
  readonly phase: "adaptive" | "monotone";
  /** Sets the first iterate, and its derivatives. */
  start(state: State): void;
  hasConverged(state: State): boolean;
  /** With the Newton system factorised: chooses μ and a direction, and steps along it. False if no step is acceptable. */
  step(state: State, search: LineSearch): boolean;
  /** Like `start`, but keeps the x and slacks that restoration has left. */
  resume(state: State): void;
}
