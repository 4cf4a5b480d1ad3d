import { sum } from "../../case/sums.js";
import { ipmModule } from "../../ipm/bindings.js";
import { type Derivatives, type NonlinearProgram, partsOf } from "../../ipm/program.js";
import { stripesByPart, viewOf } from "../../sparse/parts.js";
import type { Workspace } from "../../wasm/workspace.js";

/** The nonlinear part of the constraints. It adds to their values, and its stripes follow the linear ones. */
export interface NonlinearTerms {
  readonly firstJacobianStripe: number;
  readonly firstJacobianEntry: number;
  add(x: Float64Array, constraints: Float64Array): void;
  differentiate(x: Float64Array, multipliers: Float64Array, derivatives: Derivatives): void;
}

type Shape = Omit<NonlinearProgram, "evaluate" | "differentiate"> & { readonly workspace: Workspace };

/** The term curvature × x² / 2 of the cost, and the like term of a row that sums costs. */
export interface Square {
  readonly variable: number;
  readonly curvature: number;
  /** `entry` is the variable's place among the Jacobian's values. */
  readonly inRow?: { readonly row: number; readonly entry: number; readonly curvature: number };
}

interface Coefficients {
  readonly fixedCost: number;
  /** One a variable. */
  readonly costs: Float64Array;
  /** One for each of the Hessian's first entries, which lie on its diagonal. */
  readonly squares: readonly Square[];
  /** One a constraint. */
  readonly constants: Float64Array;
  /** One for each of the Jacobian's first entries. */
  readonly coefficients: Float64Array;
}

/** A separable quadratic cost, under constraints that are linear but for some added terms. */
export function scaledProgram(shape: Shape, linear: Coefficients, nonlinear: NonlinearTerms): NonlinearProgram {
  const { fixedCost, costs, squares, constants, coefficients } = linear;
  const kernels = shape.workspace.kernels(ipmModule);
  const [rows, columns, lengths] = [shape.jacobian.rows, shape.jacobian.columns, shape.jacobian.lengths].map((list) =>
    list.subarray(0, nonlinear.firstJacobianStripe),
  );
  const stretches = stripesByPart(
    { rows, columns, lengths },
    partsOf(shape).map(({ constraints }) => [constraints]),
  );
  const parts = partsOf(shape).map(({ variables, constraints }, part) => ({
    ownVariables: viewOf(variables, costs.length),
    ownRows: viewOf(constraints, constants.length),
    stretches: stretches[part],
  }));
  /** The derivatives that hold the constant part already. */
  let filled: Derivatives | undefined;
  return {
    ...shape,

    evaluate(x, constraints) {
      const linearCosts = shape.workspace.inParallel(
        ipmModule,
        parts,
        (kernels, { ownVariables, ownRows, stretches }) => {
          kernels.copy(ownRows(constants).length, ownRows(constraints), ownRows(constants));
          for (const { rows, columns, lengths, entries } of stretches)
            kernels.addProduct(rows.length, rows, columns, lengths, entries(coefficients), x, constraints);
          return kernels.dot(ownVariables(costs).length, ownVariables(costs), ownVariables(x));
        },
      );
      nonlinear.add(x, constraints);
      let cost = fixedCost + sum(linearCosts);
      for (const { variable, curvature, inRow } of squares) {
        cost += (curvature * x[variable] * x[variable]) / 2;
        if (inRow) constraints[inRow.row] += (inRow.curvature * x[variable] * x[variable]) / 2;
      }
      return cost;
    },

    differentiate(x, objectiveWeight, multipliers, derivatives) {
      const { gradient, jacobian, hessian } = derivatives;
      if (derivatives !== filled) {
        kernels.copy(costs.length, gradient, costs);
        kernels.copy(coefficients.length, jacobian, coefficients);
        filled = derivatives;
      }
      for (let k = 0; k < squares.length; k++) {
        const { variable, curvature, inRow } = squares[k];
        gradient[variable] = costs[variable] + curvature * x[variable];
        hessian[k] = objectiveWeight * curvature;
        if (!inRow) continue;
        jacobian[inRow.entry] = coefficients[inRow.entry] + inRow.curvature * x[variable];
        hessian[k] += multipliers[inRow.row] * inRow.curvature;
      }
      nonlinear.differentiate(x, multipliers, derivatives);
    },
  };
}
