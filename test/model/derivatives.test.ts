import { describe, expect, test } from "vitest";
import { buildModel, buildTreeModel } from "../../lib/model/model.js";
import { gridOf, withInflows } from "../../lib/physics/grid.js";
import { Workspace } from "../../lib/wasm/workspace.js";
import { withLevelsAndGroups } from "../support/cases/random-levels.js";
import { randomSystem } from "../support/cases/random-system.js";
import { randomTree } from "../support/cases/random-tree.js";
import { type PlainProgram, plainProgram } from "../support/programs/plain-program.js";
import { Random } from "../support/random.js";

const STEP = 1e-6;
const OBJECTIVE_WEIGHT = 0.7;

/** The values and derivatives of a program at x. */
function examine(program: PlainProgram, x: Float64Array, multipliers: Float64Array) {
  const constraints = new Float64Array(program.constraintCount).fill(Number.NaN);
  const objective = program.evaluate(x, constraints);
  const blank = (length: number) => new Float64Array(length);
  const derivatives = {
    gradient: blank(x.length),
    jacobian: blank(program.jacobian.rows.length),
    hessian: blank(program.hessian.rows.length),
  };
  program.differentiate(x, OBJECTIVE_WEIGHT, multipliers, derivatives);
  const lagrangianGradient = derivatives.gradient.map((slope) => OBJECTIVE_WEIGHT * slope);
  derivatives.jacobian.forEach((slope, entry) => {
    lagrangianGradient[program.jacobian.columns[entry]] += multipliers[program.jacobian.rows[entry]] * slope;
  });
  return { objective, constraints, lagrangianGradient, ...derivatives };
}

function mismatches(program: PlainProgram, random: Random): string[] {
  const x = program.start.map((start, i) => {
    const low = Number.isFinite(program.lower[i]) ? program.lower[i] : Math.min(start, program.upper[i]) - 1;
    const high = Number.isFinite(program.upper[i]) ? program.upper[i] : Math.max(start, low) + 1;
    return low + (high - low) * random.between(0.05, 0.95);
  });
  const multipliers = new Float64Array(program.constraintCount).map(() => random.between(-1, 1));
  const exact = examine(program, x, multipliers);
  const found: string[] = [];

  x.forEach((value, variable) => {
    const [ahead, behind] = [STEP, -STEP].map((step) => examine(program, x.with(variable, value + step), multipliers));
    const compare = (what: string, stated: number, high: number, low: number) => {
      const estimate = (high - low) / (2 * STEP);
      const rounding = (1e-14 * (1 + Math.abs(high))) / STEP;
      if (Math.abs(stated - estimate) <= 1e-6 * Math.abs(estimate) + rounding) return;
      found.push(`${what} by variable ${variable}: ${stated} against ${estimate}`);
    };
    const jacobian = new Float64Array(program.constraintCount);
    exact.jacobian.forEach((slope, entry) => {
      if (program.jacobian.columns[entry] === variable) jacobian[program.jacobian.rows[entry]] += slope;
    });
    const hessian = new Float64Array(x.length);
    exact.hessian.forEach((curvature, entry) => {
      const [row, column] = [program.hessian.rows[entry], program.hessian.columns[entry]];
      if (column === variable) hessian[row] += curvature;
      else if (row === variable) hessian[column] += curvature;
    });

    compare("objective", exact.gradient[variable], ahead.objective, behind.objective);
    for (const [row, slope] of jacobian.entries()) {
      compare(`constraint ${row}`, slope, ahead.constraints[row], behind.constraints[row]);
    }
    for (const [row, curvature] of hessian.entries()) {
      compare(`gradient ${row}`, curvature, ahead.lagrangianGradient[row], behind.lagrangianGradient[row]);
    }
  });
  return found;
}

describe.each(["hard", "soft"] as const)("with %s limits", (limits) => {
  describe.each(["average", "end"] as const)("and head at the %s volume", (headAt) => {
    test.each([1, 2, 3])("derivatives match central differences, seed %i", (seed) => {
      const { system } = randomSystem(seed, {
        months: 1 + seed,
        hydroPlants: 12,
        thermalPlants: 5,
        subsystems: 4,
        limits,
      });
      // Curves past the fourth degree, and turbines of no usual kind, take the kernels' other path.
      for (const plant of system.hydroPlants.slice(0, 3)) {
        const volume = Math.max(...[plant.maxVolume].flat());
        plant.forebayPolynomial = [0, 1, 2, 3, 4, 5, 6].map(
          (power) => (plant.forebayPolynomial[power] ?? 0) + volume ** -power,
        );
        plant.turbineLimit = { ratedHead: 20, exponent: 0.3 };
      }
      const program = plainProgram(buildModel({ ...system, headAt }));
      expect(program.hessian.rows.length).toBeGreaterThan(0);
      expect(mismatches(program, new Random(seed)).slice(0, 5)).toEqual([]);
    });
  });
});

test.each([
  ["hard", 3],
  ["soft", 2],
  ["soft", 1],
  ["hard", 0],
] as const)("derivatives match with %s limits, group limits, cuts and levels in %i of 3 months", (limits, months) => {
  const shape = { months: 3, hydroPlants: 5, thermalPlants: 3, subsystems: 3, limits };
  const { system } = withLevelsAndGroups(months, randomSystem(months, shape));
  const terms = system.hydroPlants.map(({ id }, k) => ({ quantity: "hydroGeneration", id, coefficient: [1, -2, k] }));
  system.groupLimits.push({ id: "power", terms: [...terms, terms[0]], min: [null, -500, 10], max: 900 });
  const program = plainProgram(buildModel({ ...system, loadLevelMonths: months }));
  expect(mismatches(program, new Random(months)).slice(0, 5)).toEqual([]);
});

test("derivatives match in a tree of scenarios under CVaR, with quadratic costs", () => {
  const shape = { months: 4, hydroPlants: 3, thermalPlants: 3, subsystems: 2, limits: "soft" };
  const { system } = withLevelsAndGroups(1, randomSystem(1, shape));
  for (const plant of system.thermalPlants) plant.quadraticCost = 0.1;
  const grid = gridOf({ ...system, loadLevelMonths: 2, risk: { alpha: 0.3, lambda: 0.4 } });
  const futures = randomTree(system, 1, 3).map(({ probability, inflows }) => ({
    probability,
    grid: withInflows(grid, inflows),
  }));
  const program = plainProgram(buildTreeModel(futures, new Workspace()));
  expect(mismatches(program, new Random(1)).slice(0, 5)).toEqual([]);
});
