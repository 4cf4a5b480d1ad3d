import { TOLERANCES } from "../../lib/ipm/tolerances.js";
import type { IpoptOptions } from "./run.js";

/** Ipopt stops by the same three tests as our solver, on the program as it is scaled. */
export const SHARED_OPTIONS: IpoptOptions = {
  constr_viol_tol: TOLERANCES.primal,
  dual_inf_tol: TOLERANCES.dual,
  compl_inf_tol: TOLERANCES.complementarity,
  // The three above imply this one, so it never holds Ipopt back.
  tol: Math.max(...Object.values(TOLERANCES)),
  acceptable_iter: 0n,
  nlp_scaling_method: "none",
  hessian_approximation: "exact",
  linear_solver: "mumps",
  print_level: 0n,
  sb: "yes",
};

/** No check or refinement of each linear solve, no matching before it, and the approximate minimum fill order. */
const LEAN_ALGEBRA: IpoptOptions = {
  fast_step_computation: "yes",
  min_refinement_steps: 0n,
  mumps_permuting_scaling: 0n,
  mumps_pivot_order: 2n,
};

/** Mehrotra's predictor-corrector under Ipopt's line search, from well inside the bounds. */
const PREDICTOR_CORRECTOR: IpoptOptions = {
  ...LEAN_ALGEBRA,
  mu_strategy: "adaptive",
  mu_oracle: "probing",
  corrector_type: "affine",
  mu_min: TOLERANCES.complementarity / 10,
  bound_push: 0.2,
  bound_frac: 0.2,
  constr_mult_init_max: 0,
};

const PERTURBED: IpoptOptions = { ...PREDICTOR_CORRECTOR, perturb_always_cd: "yes", bound_mult_init_val: 100 };

/** Each but the last was the fastest on some program. The last is there for when none of them converges. */
export const OPTION_SETS: Record<string, IpoptOptions> = {
  monotone: { ...LEAN_ALGEBRA, mu_strategy: "monotone", barrier_tol_factor: 100 },
  probing: { ...PREDICTOR_CORRECTOR, mumps_pivtol: 1e-8 },
  perturbed: { ...PERTURBED, mumps_scaling: 0n },
  // QAMD sets dense rows aside, such as those that sum a scenario's costs for the CVaR.
  qamd: { ...PERTURBED, mumps_pivot_order: 6n, mumps_pivtol: 1e-10 },
  stock: {},
};
