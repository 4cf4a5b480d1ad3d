import { expect, test } from "vitest";
import { solve } from "../../lib/index.js";
import { penaltyCostOf } from "../../lib/plan/plan.js";
import { randomSystem } from "../support/cases/random-system.js";
import { Random } from "../support/random.js";

/** hm³ from 1 m³/s in a month of 31 days, as July and August are. */
const K = 2.6784;
const lake = (id, fields) => ({
  id,
  subsystem: "city",
  productivity: 0.009,
  forebayPolynomial: [100],
  tailracePolynomial: [0],
  initialVolume: 0,
  minVolume: 0,
  maxVolume: 100 * K,
  inflow: 0,
  maxTurbined: 500,
  ...fields,
});
const valley = (hydroPlants, fields = {}) => ({
  formatVersion: 1,
  name: "valley",
  horizon: { start: "2025-07", months: 2 },
  penalties: { outflow: 1000, finalVolume: 100, water: 1e6 },
  subsystems: [{ id: "city", demand: 500 }],
  thermalPlants: [{ id: "gas", subsystem: "city", maxGeneration: 500, cost: 0.01 }],
  hydroPlants,
  ...fields,
});
const near = (value, size) => expect.toSatisfy((found) => Math.abs(found - value) < 1e-3 * size);
const paid = (limit, id, cost, unavoidable) => ({
  limit,
  id,
  cost: near(cost, cost),
  unavoidable: near(unavoidable, cost),
});

test("a flow that the river never had is unavoidable, and a final volume given up for it is not", async () => {
  const upper = lake("upper", { downstream: "lower", initialVolume: 30 * K, inflow: 10, minFinalVolume: 40 * K });
  const plan = await solve(valley([upper, lake("lower", { inflow: 5, minOutflow: 50 })]));
  expect(plan.penalties).toEqual([
    paid("minOutflow", "lower", 1000 * 40 * K, 1000 * 40 * K),
    paid("finalVolume", "upper", 100 * 40 * K, 0),
  ]);
});

test("a lake upstream cannot store a flood that arrives below it", async () => {
  const lower = lake("lower", { maxVolume: 0, inflow: [200, 0], minOutflow: 50 });
  const plan = await solve(valley([lake("upper", { downstream: "lower", inflow: 10 }), lower]));
  expect(plan.penalties).toEqual([paid("minOutflow", "lower", 1000 * 30 * K, 1000 * 30 * K)]);
});

test("withdrawals, final volumes, turbined minima and storage floors have their bounds", async () => {
  const plants = [lake("dry", { withdrawal: 2 }), lake("low", { inflow: 10, minFinalVolume: 50 * K })];
  const groupLimits = [
    { id: "turbines", terms: [{ quantity: "turbined", id: "small" }], min: 30, penalty: 1 },
    { id: "floor", terms: [{ quantity: "volume", id: "low", coefficient: 2 }], min: 60 * K, penalty: 10, chargedIn: 8 },
  ];
  const plan = await solve(valley([...plants, lake("small", { inflow: [25, 5], maxTurbined: 20 })], { groupLimits }));
  expect(plan.penalties).toEqual([
    paid("water", "dry", 1e6 * 4 * K, 1e6 * 4 * K),
    paid("groupMin", "turbines", 744 * 30, 744 * 30),
    paid("finalVolume", "low", 100 * 30 * K, 100 * 30 * K),
    paid("groupMin", "floor", 10 * 40 * K, 10 * 40 * K),
  ]);
});

test("a plan that misses nothing has no list", async () => {
  expect(await solve(valley([lake("full", { inflow: 60, minOutflow: 50 })]))).not.toHaveProperty("penalties");
});

/** A random system in a drought, with minima on single plants, a storage floor, and perhaps load levels. */
function drySystem(seed) {
  const { system, witness } = randomSystem(seed, {
    months: 6,
    hydroPlants: 5,
    thermalPlants: 2,
    subsystems: 1,
    limits: "soft",
  });
  const random = new Random(seed);
  const plants = system.hydroPlants;
  for (const plant of plants) {
    plant.inflow = plant.inflow.map((flow) => flow * random.between(0, 0.9));
    delete plant.minTurbined;
    delete plant.maxSpilled;
    delete plant.turbineLimit;
  }
  const { id, maxTurbined } = random.pick(plants);
  const coefficient = Array.from({ length: 6 }, () => random.between(1, 1.3));
  const stored = plants.map(({ id }) => ({ quantity: "volume", id, coefficient: random.between(0.5, 2) }));
  const full = stored.reduce((sum, term, index) => sum + term.coefficient * plants[index].maxVolume, 0);
  const generator = plants[seed % plants.length];
  const power = Math.max(...witness.hydroPlants[seed % plants.length].generation);
  system.groupLimits = [
    { id: "power", terms: [{ quantity: "hydroGeneration", id: generator.id }], min: 1.2 * power, penalty: 500 },
    { id: "turbines", terms: [{ quantity: "turbined", id, coefficient }], min: maxTurbined, penalty: 500 },
    { id: "floor", terms: stored, min: 0.9 * full, penalty: 1e5, ...(seed % 3 === 0 && { chargedIn: 2 }) },
  ];
  if (seed % 2 === 1) return system;
  system.groupLimits[1].byLevel = { peak: { min: 1.5 * maxTurbined } };
  for (const plant of plants) if (plant.minOutflow) plant.byLevel = { peak: { minOutflow: 2 * plant.minOutflow } };
  const loadLevels = [
    { id: "peak", share: 0.2 },
    { id: "light", share: 0.8 },
  ];
  return { ...system, loadLevels, loadLevelMonths: 4 };
}

/** The system with no cost but one penalty. The plan's other water shortfalls, and a drop more, become inflow. */
function withPenaltyAlone(system, plan, { limit, id }) {
  const hydroPlants = system.hydroPlants.map(({ minOutflow, byLevel, minFinalVolume, ...plant }, index) => {
    const isOwn = (kind) => limit === kind && plant.id === id;
    const { waterShortfall } = plan.hydroPlants[index];
    return {
      ...plant,
      inflow: plant.inflow.map((flow, month) => flow + (isOwn("water") ? 0 : waterShortfall[month] + 1e-5)),
      ...(isOwn("minOutflow") && { minOutflow, byLevel }),
      ...(isOwn("finalVolume") && { minFinalVolume }),
    };
  });
  const { water, ...others } = system.penalties;
  return {
    ...system,
    penalties: { ...others, surplus: 0, ...(limit === "water" && { water }) },
    subsystems: system.subsystems.map((subsystem) => ({ ...subsystem, deficitTiers: [{ depth: 1, cost: 0 }] })),
    thermalPlants: [],
    hydroPlants,
    groupLimits: system.groupLimits.filter((group) => group.id === id),
  };
}

test("on random systems, no solve for one penalty alone pays less than its unavoidable part", async () => {
  const totals = {};
  for (let seed = 1; seed <= 12; seed++) {
    const system = drySystem(seed);
    const plan = await solve(system);
    expect(plan.status).toBe("optimal");
    const listed = plan.penalties.reduce((sum, { cost }) => sum + cost, 0);
    expect(listed / penaltyCostOf(plan.costBreakdown)).toBeCloseTo(1, 3);
    for (const penalty of plan.penalties.filter(({ limit }) => limit !== "surplus")) {
      const best = await solve(withPenaltyAlone(system, plan, penalty));
      const place = `${penalty.limit} of ${penalty.id}, seed ${seed}`;
      expect(best.status, place).toBe("optimal");
      expect(penalty.unavoidable, place).toBeLessThanOrEqual(best.cost + 1e-4 * penalty.cost);
      const kind = penalty.limit === "groupMin" ? penalty.id : penalty.limit;
      totals[kind] ??= { bound: 0, least: 0 };
      totals[kind].bound += penalty.unavoidable;
      totals[kind].least += best.cost;
    }
  }
  expect(Object.keys(totals).sort()).toEqual(["finalVolume", "floor", "minOutflow", "power", "turbines", "water"]);
  for (const [kind, { bound, least }] of Object.entries(totals)) expect(bound / least, kind).toBeGreaterThan(0.8);
});
