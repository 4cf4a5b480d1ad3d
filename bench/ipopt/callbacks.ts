import type { Pattern } from "../../lib/sparse/pattern.js";
import type { PlainProgram } from "../../test/support/programs/plain-program.js";
import { doublesAt, integersAt, type Pointer } from "./binding.js";

type Point = [variableCount: number, x: Pointer, isNew: boolean];
type Weights = [objectiveWeight: number, constraintCount: number, multipliers: Pointer, areNew: boolean];
/** Ipopt asks once for the rows and columns, with no place for values, and from then on for values. */
type Entries = [count: number, rows: Pointer, columns: Pointer, values: Pointer | null];

/** A program as the five functions that Ipopt calls. Their time is not counted, so they cache nothing. */
export function callbacksFor(program: PlainProgram) {
  const { start, constraintCount } = program;
  const constraints = new Float64Array(constraintCount);
  const noMultipliers = new Float64Array(constraintCount);
  const derivatives = {
    gradient: new Float64Array(start.length),
    jacobian: new Float64Array(program.jacobian.rows.length),
    hessian: new Float64Array(program.hessian.rows.length),
  };
  const evaluate = (x: Pointer) => program.evaluate(doublesAt(x, start.length), constraints);
  const differentiate = (x: Pointer, objectiveWeight = 1, multipliers: Float64Array = noMultipliers) => {
    program.differentiate(doublesAt(x, start.length), objectiveWeight, multipliers, derivatives);
    return derivatives;
  };

  return {
    objective(...[, x, , value]: [...Point, Pointer]): void {
      doublesAt(value, 1)[0] = evaluate(x);
    },
    constraints(...[, x, , , values]: [...Point, number, Pointer]): void {
      evaluate(x);
      doublesAt(values, constraintCount).set(constraints);
    },
    gradient(...[, x, , values]: [...Point, Pointer]): void {
      doublesAt(values, start.length).set(differentiate(x).gradient);
    },
    jacobian(...[, x, , , count, rows, columns, values]: [...Point, number, ...Entries]): void {
      if (!values) writePattern(program.jacobian, rows, columns);
      else doublesAt(values, count).set(differentiate(x).jacobian);
    },
    hessian(
      ...[, x, , weight, , multipliers, , count, rows, columns, values]: [...Point, ...Weights, ...Entries]
    ): void {
      if (!values) writePattern(program.hessian, rows, columns);
      else doublesAt(values, count).set(differentiate(x, weight, doublesAt(multipliers, constraintCount)).hessian);
    },
  };
}

function writePattern(pattern: Pattern, rows: Pointer, columns: Pointer): void {
  integersAt(rows, pattern.rows.length).set(pattern.rows);
  integersAt(columns, pattern.columns.length).set(pattern.columns);
}
