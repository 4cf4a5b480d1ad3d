import { beforeAll, describe, expect, test } from "vitest";
import type { Plan } from "../../lib/plan/plan.js";
import { audit } from "../support/audit.js";
import { randomSystem } from "../support/cases/random-system.js";
import { optimalityFaults } from "../support/optimality/conditions.js";
import { solved } from "../support/solved.js";

const { system } = randomSystem(3, { months: 6, hydroPlants: 8, thermalPlants: 10, subsystems: 4, limits: "soft" });
const scaled = (series, factor: number) => [series].flat().map((value) => factor * value);

let best: Plan;
beforeAll(async () => {
  best = await solved(system);
});

describe("the first-order conditions", () => {
  test("hold in the optimal plan", () => expect(optimalityFaults(system, best)).toEqual([]));

  // The optimum of a tighter or differently priced case is feasible here, and its prices agree with its own decisions.
  test.each([
    ["thermalPlants", "maxGeneration", 0.9, /thermal-.*: generation/],
    ["hydroPlants", "maxTurbined", 0.7, /: turbined/],
    ["hydroPlants", "maxGeneration", 0.7, /: turbined/],
    ["hydroPlants", "minFinalVolume", 1.1, /: volume/],
    ["lines", "maxFlow", 0.5, /: congestion price/],
    ["lines", "minFlow", 0.5, /: congestion price/],
  ] as const)("reject a feasible plan made with the %s' %s times %f", async (group, field, factor, fault) => {
    const tighter = structuredClone(system);
    for (const item of tighter[group].filter((item) => field in item)) {
      const limit = factor * item[field];
      item[field] = field === "minFinalVolume" ? Math.min(limit, item.maxVolume) : limit;
    }
    const plan = await solved(tighter);
    const { faults, cost } = audit(system, plan);
    expect(faults).toEqual([]);
    expect(cost).toBeGreaterThan(best.cost * 1.00001);
    expect(optimalityFaults(system, { ...plan, cost }).join("\n")).toMatch(fault);
  });

  test.each([
    ["subsystems", "marginalCost", 1.01, /thermal-.*: generation/],
    ["subsystems", "marginalCost", 100, /: deficit/],
    ["subsystems", "marginalCost", 0.99, /: turbined/],
    ["subsystems", "marginalCost", -1, /: surplus/],
    ["hydroPlants", "waterValue", 1.01, /: turbined/],
    ["hydroPlants", "waterValue", 0.99, /: turbined/],
    ["hydroPlants", "waterValue", -1, /: spilled/],
    ["hydroPlants", "waterValue", 1000, /: water shortfall/],
    ["lines", "congestionPrice", 1.01, /: (loop prices|price difference)/],
    ["lines", "congestionPrice", 0, /: (loop prices|price difference)/],
    ["lines", "congestionPrice", -1, /: congestion price/],
  ] as const)("reject the %s' %s times %f", (group, field, factor, fault) => {
    const plan = { ...best, [group]: best[group].map((item) => ({ ...item, [field]: scaled(item[field], factor) })) };
    expect(optimalityFaults(system, plan).join("\n")).toMatch(fault);
  });

  test("reject a plan made for another discount rate", () => {
    const annualDiscountRate = system.annualDiscountRate + 0.12;
    expect(optimalityFaults({ ...system, annualDiscountRate }, best).join("\n")).toMatch(/: volume/);
  });
});
