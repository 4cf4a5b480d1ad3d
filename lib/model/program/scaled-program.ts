import { ipmModule } from "../../ipm/bindings.js";
import type { Derivatives, NonlinearProgram } from "../../ipm/program.js";
import type { Workspace } from "../../wasm/workspace.js";

/** The nonlinear part of the constraints. It adds to their values, and its stripes follow the linear ones. */
export interface NonlinearTerms {
  readonly firstJacobianStripe: number;
  readonly firstJacobianEntry: number;
  add(x: Float64Array, constraints: Float64Array): void;
  differentiate(x: Float64Array, multipliers: Float64Array, derivatives: Derivatives): void;
}

type Shape = Omit<NonlinearProgram, "evaluate" | "differentiate"> & { readonly workspace: Workspace };

interface Coefficients {
  readonly fixedCost: number;
  /** One a variable. */
  readonly costs: Float64Array;
  /** For each of the Hessian's first entries, which lie on its diagonal: its variable, and its value. */
  readonly curved: readonly number[];
  readonly curvatures: readonly number[];
  /** One a constraint. */
  readonly constants: Float64Array;
  /** One for each of the Jacobian's first entries. */
  readonly coefficients: Float64Array;
}

/** A separable quadratic cost, under constraints that are linear but for some added terms. */
export function scaledProgram(shape: Shape, linear: Coefficients, nonlinear: NonlinearTerms): NonlinearProgram {
  const { fixedCost, costs, curved, curvatures, constants, coefficients } = linear;
  const kernels = shape.workspace.kernels(ipmModule);
  const { rows, columns, lengths } = shape.jacobian;
  /** The derivatives that hold the constant part already. */
  let filled: Derivatives | undefined;
  return {
    ...shape,

    evaluate(x, constraints) {
      kernels.copy(constants.length, constraints, constants);
      kernels.addProduct(nonlinear.firstJacobianStripe, rows, columns, lengths, coefficients, x, constraints);
      nonlinear.add(x, constraints);
      let cost = fixedCost + kernels.dot(costs.length, costs, x);
      for (let k = 0; k < curvatures.length; k++) cost += (curvatures[k] * x[curved[k]] * x[curved[k]]) / 2;
      return cost;
    },

    differentiate(x, objectiveWeight, multipliers, derivatives) {
      const { gradient, jacobian, hessian } = derivatives;
      if (derivatives !== filled) {
        kernels.copy(costs.length, gradient, costs);
        kernels.copy(coefficients.length, jacobian, coefficients);
        filled = derivatives;
      }
      for (let k = 0; k < curvatures.length; k++) {
        gradient[curved[k]] = costs[curved[k]] + curvatures[k] * x[curved[k]];
        hessian[k] = objectiveWeight * curvatures[k];
      }
      nonlinear.differentiate(x, multipliers, derivatives);
    },
  };
}
