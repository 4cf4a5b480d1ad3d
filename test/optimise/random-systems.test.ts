import { describe, expect, test } from "vitest";
import { validateCase } from "../../lib/case/validation/validation.js";
import type { Plan } from "../../lib/plan/plan.js";
import { audit } from "../support/audit.js";
import { withLevelsAndGroups } from "../support/cases/random-levels.js";
import { randomSystem, type SystemShape } from "../support/cases/random-system.js";
import { optimalityFaults } from "../support/optimality/conditions.js";
import { Random } from "../support/random.js";
import { example, solved } from "../support/solved.js";

const SEEDS = Array.from({ length: 40 }, (_, index) => index + 1);

function shapeFor(seed: number, limits: SystemShape["limits"]): SystemShape {
  const random = new Random(-seed);
  return {
    months: random.pick([1, 2, 6, 12, 24]),
    hydroPlants: random.pick([1, 3, 8, 20]),
    thermalPlants: random.pick([2, 10]),
    subsystems: random.pick([1, 2, 4, 7]),
    limits,
  };
}

describe.each(["hard", "soft"] as const)("with %s limits", (limits) => {
  test.each(SEEDS)("system %i gets a plan that meets the first-order conditions", async (seed) => {
    const { system, witness } = randomSystem(seed, shapeFor(seed, limits));
    const known = audit(system, witness);
    expect(known.faults).toEqual([]);
    const plan = await solved(system);
    expect(optimalityFaults(system, plan)).toEqual([]);
    // A maximum meets those conditions too.
    expect(plan.cost).toBeLessThanOrEqual(known.cost);
  });

  test.each(SEEDS)("system %i, with levels, group limits and cuts, gets a plan that passes the audit", async (seed) => {
    const { system, witness } = withLevelsAndGroups(seed, randomSystem(seed, shapeFor(seed, limits)));
    const known = audit(validateCase(system), witness);
    expect(known.faults).toEqual([]);
    expect((await solved(system)).cost).toBeLessThanOrEqual(known.cost);
  });
});

test.each([
  ["hydroPlants", "volume", /water stored/],
  ["hydroPlants", "generation", /stated generation/],
  ["thermalPlants", "generation", /supply/],
  ["lines", "flow", /supply/],
] as const)("the audit notices a change to %s' %s", (group, field, fault) => {
  const shape = { months: 2, hydroPlants: 3, thermalPlants: 3, subsystems: 3, limits: "hard" } as const;
  const { system, witness } = randomSystem(1, shape);
  Reflect.get(witness[group][0], field)[0] += 1;
  expect(audit(system, witness).faults.join()).toMatch(fault);
});

test.each([
  randomSystem(5, { months: 12, hydroPlants: 15, thermalPlants: 10, subsystems: 6, limits: "soft" }).system,
  example("thesis-real-merit-order"),
])("shuffling $name leaves its plan the same to the last digit", async (system) => {
  const random = new Random(1);
  const shuffled = {
    ...system,
    subsystems: random.shuffled(system.subsystems),
    lines: random.shuffled(system.lines ?? []),
    thermalPlants: random.shuffled(system.thermalPlants ?? []),
    hydroPlants: random.shuffled(system.hydroPlants),
  };
  const figures = ({ cost, subsystems, lines, thermalPlants, hydroPlants }: Plan) => [
    cost,
    ...[subsystems, lines, thermalPlants, hydroPlants].map((list) => new Map(list.map((item) => [item.id, item]))),
  ];
  expect(figures(await solved(shuffled))).toEqual(figures(await solved(system)));
});

// With too little regularisation the steps along such limits are rounding noise, and these take 50 iterations or more.
test.each([4, 7, 13])("dear minimum outflows that bind while power is free do not slow system %i", async (seed) => {
  const { system } = randomSystem(seed, {
    hydroPlants: 20,
    thermalPlants: 3,
    months: 24,
    subsystems: 2,
    limits: "soft",
  });
  system.penalties = { surplus: 1, outflow: 2e7, finalVolume: 1e6, water: 3e8 };
  for (const subsystem of system.subsystems.filter(({ demand }) => demand)) {
    subsystem.demand = [subsystem.demand].flat().map((demand) => 0.3 * demand);
    subsystem.fixedGeneration = 0;
  }
  for (const plant of system.thermalPlants) plant.minGeneration = 0;
  for (const plant of system.hydroPlants) plant.minOutflow = [plant.maxTurbined].flat().map((flow) => 0.7 * flow);
  expect((await solved(system)).iterations).toBeLessThan(35);
});
