import { describe, expect, test } from "vitest";
import { predictorCorrector } from "../../lib/ipm/methods/predictor-corrector.js";
import { minimise } from "../../lib/ipm/minimise.js";
import { TOLERANCES } from "../../lib/ipm/tolerances.js";
import { type TextbookProblem, textbookProgram } from "../support/programs/textbook-program.js";
import { HOCK_SCHITTKOWSKI } from "./hock-schittkowski.js";

function run(problem: TextbookProblem) {
  const program = textbookProgram(problem);
  const iterations = minimise(program, predictorCorrector());
  const reports = [];
  while (reports.length < 300) {
    const step = iterations.next();
    if (step.done) return { ...step.value, program, reports };
    reports.push(step.value);
  }
  throw new Error("no end after 300 iterations");
}

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 4));

describe("Hock–Schittkowski", () => {
  test.each(Object.entries(HOCK_SCHITTKOWSKI))("problem %s", (_, problem) => {
    const { status, x, objective, program } = run(problem);
    expect(status).toBe("optimal");
    expect(objective).toBeCloseTo(problem.optimum, 4);

    const constraints = new Float64Array(program.constraintCount);
    expect(program.evaluate(x, constraints)).toBeCloseTo(objective, 9);
    expect(Math.max(0, ...constraints.map(Math.abs))).toBeLessThanOrEqual(TOLERANCES.primal);
    expect([...x].filter((value, i) => value < program.lower[i] || value > program.upper[i])).toEqual([]);
  });
});

describe("safeguards", () => {
  test("full steps survive the Maratos effect", () => {
    // From a point on the circle, the Newton step raises both the objective and the violation.
    const { status, x, reports } = run({
      minimise: "2 (x1^2 + x2^2 - 1) - x1",
      subjectTo: ["x1^2 + x2^2 = 1"],
      start: [Math.cos(0.3), Math.sin(0.3)],
    });
    expect(status).toBe("optimal");
    expect([...x]).toEqual(near([1, 0]));
    expect(reports.length).toBeLessThanOrEqual(8);
    expect(reports.slice(-2).map((report) => report.primalStep)).toEqual([1, 1]);
  });

  test("restoration escapes the example of Wächter and Biegler", () => {
    // Steps that satisfy the linearised constraints and stay inside the bounds never leave x1 < 0.
    // The second row is tripled: as published, the 1-norm of the violation has a true local minimum at x1 = −1.
    const runs = [0.5, 2].flatMap((gap) =>
      [-2, -4, -10, -30, -100].flatMap((x1) =>
        [1, 3].map((x2) => {
          const subjectTo = ["x1^2 - x2 = 1", `3 (x1 - x3) = ${3 * gap}`];
          return { gap, ...run({ minimise: "x1", subjectTo, lower: [-Infinity, 0, 0], start: [x1, x2, 1] }) };
        }),
      ),
    );
    for (const { gap, status, x } of runs) expect([status, x[0]]).toEqual(["optimal", ...near([Math.max(1, gap)])]);
    // Which starts jam depends on the step rules, so it is enough that some do.
    expect(runs.flatMap(({ reports }) => reports.map((report) => report.phase))).toContain("restoration");
  });

  test("a maximum is left without a shift, by dropping its concave term", () => {
    const { status, x, reports } = run({ minimise: "x1^4 - 2 x1^2", start: [0.01] });
    expect(status).toBe("optimal");
    expect([...x]).toEqual(near([1]));
    expect(reports.filter((report) => report.hessianShift > 0)).toEqual([]);
  });

  test("inertia correction walks away from the saddle point of a product", () => {
    const { status, x, reports } = run({ minimise: "x1^4 + x2^4 - 4 x1 x2", start: [0.01, 0.02] });
    expect(status).toBe("optimal");
    expect([...x]).toEqual(near([1, 1]));
    expect(reports.some((report) => report.hessianShift > 0)).toBe(true);
  });

  test("a repeated constraint does no harm", () => {
    const subjectTo = ["x1 + x2 = 2", "2 x1 + 2 x2 = 4"];
    const { status, x } = run({ minimise: "x1^2 + x2^2", subjectTo, start: [5, -1] });
    expect(status).toBe("optimal");
    expect([...x]).toEqual(near([1, 1]));
  });

  test("a step that leaves the objective's domain is cut back", () => {
    // The Newton step from 5 lands on −15, where the logarithm is not a number.
    const { status, x } = run({ minimise: "x1 - log(x1)", start: [5] });
    expect(status).toBe("optimal");
    expect([...x]).toEqual(near([1]));
  });

  test.each([
    { name: "a disc and a half-plane apart", subjectTo: ["x1^2 + x2^2 <= 1", "x1 + x2 >= 3"] },
    { name: "an equation beyond the bounds", subjectTo: ["x1 + x2 = 3"], lower: [0, 0], upper: [1, 1] },
    { name: "equations that contradict each other", subjectTo: ["x1 + x2 = 1", "x1 + x2 = 2"] },
  ])("infeasible: $name", (problem) => {
    expect(run({ minimise: "x1^2 + x2", start: [0.5, 0.5], ...problem }).status).toBe("infeasible");
  });
});

test("multipliers make f + Σ multiplier × c stationary", () => {
  // At (1, 1), ∇f = (2, 2) and ∇c = (1, 1).
  const { multipliers } = run({ minimise: "x1^2 + x2^2", subjectTo: ["x1 + x2 = 2"], start: [0, 0] });
  expect([...multipliers]).toEqual(near([-2]));
});
