import type { NonlinearProgram } from "../../../lib/ipm/program.js";
import { type Formula, type Jet, parseFormula } from "./formula.js";

export interface TextbookProblem {
  minimise: string;
  /** Each is "left = right", "left >= right" or "left <= right". */
  subjectTo?: string[];
  lower?: number[];
  upper?: number[];
  start: number[];
}

/** A dense program with exact derivatives. Each inequality adds a slack after the problem's own variables. */
export function textbookProgram(problem: TextbookProblem): NonlinearProgram {
  const start = [...problem.start];
  const lower = start.map((_, i) => problem.lower?.[i] ?? -Infinity);
  const upper = start.map((_, i) => problem.upper?.[i] ?? Infinity);
  const objective = parseFormula(problem.minimise);
  const constraints = (problem.subjectTo ?? []).map((text) => {
    const [left, relation, right] = text.split(/([<>]?=)/);
    if (relation === "=") return parseFormula(`${left} - (${right})`);
    const excess = relation === ">=" ? `${left} - (${right})` : `${right} - (${left})`;
    start.push(Math.max(0, differentiateTwice(parseFormula(excess), start)[0]));
    lower.push(0);
    upper.push(Infinity);
    return parseFormula(`${excess} - x${start.length}`);
  });

  const jacobian = constraints.flatMap((_, row) => start.map((_, column) => [row, column]));
  const hessian = start.flatMap((_, row) => start.slice(0, row + 1).map((_, column) => [row, column]));
  return {
    lower: Float64Array.from(lower),
    upper: Float64Array.from(upper),
    start: Float64Array.from(start),
    constraintCount: constraints.length,
    jacobian: pattern(jacobian),
    hessian: pattern(hessian),
    leading: { starts: Int32Array.from(start.keys()), lengths: Int32Array.from(start, () => 1) },
    evaluate(x, values) {
      values.set(constraints.map((constraint) => differentiateTwice(constraint, x)[0]));
      return differentiateTwice(objective, x)[0];
    },
    differentiate(x, objectiveWeight, multipliers, derivatives) {
      derivatives.gradient.set(start.map((_, i) => differentiateTwice(objective, x, i)[1]));
      derivatives.jacobian.set(jacobian.map(([row, i]) => differentiateTwice(constraints[row], x, i)[1]));
      derivatives.hessian.set(
        hessian.map(([i, j]) =>
          constraints.reduce(
            (total, constraint, row) => total + multipliers[row] * differentiateTwice(constraint, x, i, j)[3],
            objectiveWeight * differentiateTwice(objective, x, i, j)[3],
          ),
        ),
      );
    },
  };
}

function differentiateTwice(formula: Formula, x: ArrayLike<number>, first = -1, second = -1): Jet {
  return formula(Array.from(x, (value, i): Jet => [value, Number(i === first), Number(i === second), 0]));
}

function pattern(entries: number[][]) {
  return {
    rows: Int32Array.from(entries, ([row]) => row),
    columns: Int32Array.from(entries, ([, column]) => column),
    lengths: Int32Array.from(entries, () => 1),
  };
}
