import { describe, expect, test } from "vitest";
import { planFromParts, planToParts } from "../../lib/contracts/plan.js";
import { simulate } from "../../lib/planning/simulation/simulation.js";
import { audit } from "../support/audit.js";
import { withLevelsAndGroups } from "../support/cases/random-levels.js";
import { randomSystem } from "../support/cases/random-system.js";
import { city, dam, gas } from "../support/cases/small-cases.js";
import { Random } from "../support/random.js";
import { example, expectNear, solved } from "../support/solved.js";

const SEEDS = Array.from({ length: 22 }, (_, index) => index + 1);
const shapeOf = (seed, limits) => ({ months: 6, hydroPlants: 8, thermalPlants: 6, subsystems: 1 + (seed % 5), limits });
const systemOf = (seed, limits) => randomSystem(seed, shapeOf(seed, limits)).system;

const withLevels = (seed, limits) => withLevelsAndGroups(seed, randomSystem(seed, shapeOf(seed, limits))).system;

async function expectReproduced(system) {
  const optimal = await solved(system);
  const plan = await simulate(system, optimal);
  expect(plan).toMatchObject({ status: "simulated", conflicts: [] });
  // A hard group limit that the releases meet exactly is degenerate, and the dispatch's barrier stops a little short of it.
  const residue = system.groupLimits ? 0.02 : 0;
  expect(plan.adjustments.filter(({ amount }) => amount > residue)).toEqual([]);
  expect(audit(system, plan).faults).toEqual([]);
  expectNear(plan.cost, optimal.cost, 1e-6, 10);
  for (const [plant, { generation }] of optimal.hydroPlants.entries()) {
    for (const [month, power] of generation.entries())
      expectNear(plan.hydroPlants[plant].generation[month], power, 0, 0.01);
  }
}

describe("an optimal plan gives back its generation and cost", () => {
  test.each(["thesis-real", "thesis-real-merit-order", "thesis-didactic-limited", "levels-didactic"])("in %s", (name) =>
    expectReproduced({ ...example(name), headAt: "average" }),
  );
  test.each(SEEDS)("in system %i", async (seed) => {
    for (const limits of ["hard", "soft"]) await expectReproduced(systemOf(seed, limits));
  });
  test.each(SEEDS)("in system %i with levels, group limits and cuts", async (seed) => {
    for (const limits of ["hard", "soft"]) await expectReproduced(withLevels(seed, limits));
  });
});

test.each([
  ...SEEDS.map((seed) => [seed, "no levels", systemOf]),
  ...SEEDS.map((seed) => [seed, "levels", withLevels]),
])("a wild schedule for system %i with %s keeps the physics, and each broken limit is told", async (seed, _, make) => {
  const [system, random] = [make(seed, "soft"), new Random(seed)];
  const wild = (flows) => flows.map((flow) => (flow + 10) * random.pick([0, 0.5, 1, 3]));
  const hydroPlants = (await solved(system)).hydroPlants.map(({ id, turbined, spilled, byLevel }) => ({
    id,
    byLevel: byLevel && { peak: { turbined: wild(byLevel.peak.turbined), spilled: wild(byLevel.peak.spilled) } },
    turbined: wild(turbined),
    spilled: wild(spilled),
  }));
  const plan = await simulate(system, { hydroPlants });
  const { faults, cost } = audit(system, plan);
  expect(plan.status).toBe("simulated");
  expect(plan.adjustments.length).toBeGreaterThan(0);
  expect(faults.filter((fault) => !/: (turbined|spilled|group miss)/.test(fault))).toEqual([]);
  expect(plan.conflicts).toHaveLength(faults.length);
  expectNear(plan.cost, cost, 1e-6, 1);
});

/** April, in which 1 m³/s is 2.592 hm³ and gives 1 MW. The dam has 100 m³/s of water and as much room. */
function valley(dam = {}, changes = {}) {
  return {
    formatVersion: 1,
    name: "valley",
    horizon: { start: "2025-04", months: 1 },
    subsystems: [{ id: "city", demand: 500, deficitTiers: [{ depth: 1, cost: 1000 }] }],
    thermalPlants: [
      { id: "oil", subsystem: "city", maxGeneration: 200, cost: 300 },
      { id: "gas", subsystem: "city", maxGeneration: 200, cost: 100 },
    ],
    hydroPlants: [
      {
        id: "dam",
        subsystem: "city",
        productivity: 0.01,
        forebayPolynomial: [100],
        tailracePolynomial: [0],
        initialVolume: 259.2,
        minVolume: 0,
        maxVolume: 518.4,
        inflow: 100,
        maxTurbined: 400,
        ...dam,
      },
    ],
    ...changes,
  };
}
const releasing = (turbined, spilled = 0) => ({
  hydroPlants: [{ id: "dam", turbined: [turbined], spilled: [spilled] }],
});
const near = (value) => expect.closeTo(value, 3);

test.each([
  ["overflow", 150, { inflow: 300 }, [50, 0], [50, 150, 518.4]],
  ["shortage", 80, {}, [250, 30], [200, 0, 0]],
  ["shortage", 20, {}, [190, 30], [190, 10, 0]],
  ["turbines", 40, { maxTurbined: 60 }, [100, 0], [60, 40, 259.2]],
  ["turbines", 30, { maxGeneration: 70 }, [100, 0], [70, 30, 259.2]],
  ["turbines", 50, { maxTurbined: 100, turbineLimit: { ratedHead: 400, exponent: 0.5 } }, [100, 0], [50, 50, 259.2]],
  ["curtailment", 100, { inflow: 600, maxTurbined: 600 }, [600, 0], [500, 100, 259.2]],
])("%s of %i m³/s is made and reported", async (cause, amount, dam, release, [turbined, spilled, volume]) => {
  const plan = await simulate(valley(dam), releasing(...release));
  expect(plan.hydroPlants).toMatchObject([
    { turbined: [near(turbined)], spilled: [near(spilled)], volume: [near(volume)] },
  ]);
  expect(plan.adjustments).toMatchObject([{ cause, id: "dam", month: "2025-04", amount: near(amount) }]);
  expect(planFromParts(planToParts(plan))).toEqual(plan);
});

test.each([
  [200, [100, 200], 0, 300],
  [40, [200, 200], 60, 1000],
])("beside %i MW of hydro, units and deficit come in merit order", async (hydro, [oil, gas], deficit, price) => {
  const plan = await simulate(valley(), releasing(hydro));
  expect(plan.thermalPlants).toMatchObject([{ generation: [near(oil)] }, { generation: [near(gas)] }]);
  expect(plan.subsystems).toMatchObject([{ deficit: [near(deficit)], marginalCost: [near(price)] }]);
  expectNear(plan.cost, 720 * (300 * oil + 100 * gas + 1000 * deficit), 1e-6);
});

test("hydro behind a full line is curtailed, and is free there", async () => {
  const system = valley({ subsystem: "hills" }, { lines: [{ id: "link", from: "hills", to: "city", maxFlow: 120 }] });
  system.subsystems.push({ id: "hills" });
  const plan = await simulate(system, releasing(150));
  expect(plan.adjustments).toMatchObject([{ cause: "curtailment", amount: near(30) }]);
  expect(plan.subsystems).toMatchObject([{ marginalCost: [near(300)] }, { marginalCost: [0] }]);
});

test("a missed limit is charged where it is soft, and named where it is hard", async () => {
  const dam = { withdrawal: 250, minOutflow: 10 };
  const hard = await simulate(valley(dam), releasing(10));
  expect(hard.conflicts).toMatchObject([
    { limit: "water", amount: near(50) },
    { limit: "minOutflow", amount: near(10) },
  ]);
  const soft = await simulate(valley(dam, { penalties: { water: 7, outflow: 3 } }), releasing(10));
  expect(soft.conflicts).toEqual([]);
  expectNear(soft.cost - hard.cost, 2.592 * (7 * 50 + 3 * 10), 1e-3);
});

test("demand that nothing can meet makes the plan infeasible", async () => {
  const plan = await simulate(valley({}, { subsystems: [{ id: "city", demand: 500 }] }), releasing(40));
  expect(plan).toMatchObject({ status: "infeasible", conflicts: [{ limit: "demand", amount: near(60) }] });
});

test("a schedule is matched to the case by month, and must cover it", async () => {
  const hydroPlants = [{ id: "dam", turbined: [10, 20], spilled: [0, 0] }];
  const from = (start) => simulate(valley(), { horizon: { start }, hydroPlants });
  expect((await from("2025-03")).hydroPlants[0].turbined).toEqual([20]);
  await expect(from("2025-05")).rejects.toThrow("schedule, dam: has no turbined flow for 2025-04");
  await expect(simulate(valley(), releasing(-5))).rejects.toThrow("has a turbined flow of -5 in 2025-04");
  await expect(simulate(valley(), { hydroPlants: [{ ...hydroPlants[0], id: "weir" }] })).rejects.toThrow(
    /weir: is no hydro plant of the case\nschedule, dam: is missing/,
  );
});

test("releases that leave the thermal plants within a hair of their limit are dispatched", async () => {
  const input = city({
    subsystems: [{ id: "city", demand: 330, deficitTiers: [{ depth: 1, cost: 3000 }] }],
    thermalPlants: [gas({ maxGeneration: 130, cost: 100, quadraticCost: 1 })],
    hydroPlants: [dam({ inflow: 300 })],
  });
  const hairs = [1e-7, 1e-6, 5e-6, 1e-5, 1.5e-5, 3e-5, 1e-4].flatMap((hair) => [hair, -hair]);
  for (const hair of hairs) {
    const outcome = await simulate(input, { hydroPlants: [{ id: "dam", turbined: [200 + hair], spilled: [0] }] });
    expect([hair, outcome.status]).toEqual([hair, "simulated"]);
    expect(outcome.thermalPlants[0].generation[0]).toBeCloseTo(130, 2);
  }
});
