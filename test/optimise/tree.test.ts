import { describe, expect, test } from "vitest";
import { solveTree } from "../../lib/optimise/tree.js";
import { treePlanSchema } from "../../lib/plan/tree-plan.js";
import { audit } from "../support/audit.js";
import { withLevelsAndGroups } from "../support/cases/random-levels.js";
import { randomSystem } from "../support/cases/random-system.js";
import { randomTree, underInflows } from "../support/cases/random-tree.js";
import { city, dam, gas, PEAK_AND_LIGHT } from "../support/cases/small-cases.js";
import { at, hoursIn, volumePerFlow } from "../support/equations.js";
import { example, expectNear, solved } from "../support/solved.js";

const RISK = { alpha: 0.3, lambda: 0.4 };

/** Expects an optimal hedge whose plans each pass the audit, and whose cost is Rockafellar and Uryasev's minimum. */
async function hedged(system, scenarios) {
  const tree = await solveTree(system, scenarios);
  expect(tree.status).toBe("optimal");
  const costs = tree.scenarios.map(({ plan }, index) => {
    const { faults, cost } = audit(underInflows(system, scenarios[index].inflows), plan);
    expect(faults).toEqual([]);
    return cost;
  });
  const mean = (values) => values.reduce((sum, value, index) => sum + scenarios[index].probability * value, 0);
  const { alpha, lambda } = system.risk ?? { alpha: 1, lambda: 0 };
  const tail = Math.min(...costs.map((edge) => edge + mean(costs.map((cost) => Math.max(cost - edge, 0))) / alpha));
  expectNear(tree.expectedCost, mean(costs), 1e-5, 1);
  expectNear(tree.cost, (1 - lambda) * mean(costs) + lambda * tail, 1e-5, 1);
  return tree;
}

// One lake of 1 MW for each m³/s, and gas whose marginal cost is its output, so that the optimum has a closed form.
const valley = (changes = {}) =>
  city({
    horizon: { start: "2025-07", months: 2 },
    subsystems: [{ id: "city", demand: 1000 }],
    thermalPlants: [gas({ cost: 0, quadraticCost: 1, maxGeneration: 2000 })],
    hydroPlants: [dam({ initialVolume: 0, maxVolume: 5000, maxTurbined: 2000, inflow: 600 })],
    ...changes,
  });
const fan = (...outcomes) =>
  outcomes.map(([flow, probability]) => ({ name: `${flow} m³/s`, probability, inflows: [[600, flow]] }));
const DRY_OR_WET = fan([0, 0.2], [200, 0.3], [500, 0.5]);

describe("a hedge of two months", () => {
  // Gas burns z now and (2000 − 600 − inflow − z) next month, so z is half of 1400 less the weighted mean inflow.
  test.each([
    ["the mean", undefined, [0.2, 0.3, 0.5]],
    ["a CVaR that ends within a scenario", RISK, [0.12 + 0.8 / 3, 0.18 + 0.4 / 3, 0.3]],
    ["a CVaR of all the scenarios", { alpha: 1, lambda: 0.5 }, [0.2, 0.3, 0.5]],
  ])("keeps the water that %s asks for", async (_, risk, weights) => {
    const { scenarios, sharedMonths } = await hedged(valley({ risk }), DRY_OR_WET);
    const now = (1400 - 200 * weights[1] - 500 * weights[2]) / 2;
    expect(sharedMonths).toBe(1);
    for (const [index, { plan, riskWeight }] of scenarios.entries()) {
      const [price, later] = plan.subsystems[0].marginalCost;
      expectNear(price, now, 1e-4);
      expectNear(later, 1400 - DRY_OR_WET[index].inflows[0][1] - now, 1e-4);
      expectNear(riskWeight, weights[index], 1e-3);
    }
  });

  test("settles between two scenarios that cost the same at its optimum", async () => {
    // One is short of water in a dear month, and the other in a cheap one, so keeping water favours the first.
    const system = valley({
      horizon: { start: "2025-07", months: 3 },
      thermalPlants: [gas({ cost: 0, quadraticCost: [1, 3, 1], maxGeneration: 2000 })],
      hydroPlants: [dam({ initialVolume: 0, maxVolume: [5000, 0, 0], maxTurbined: 2000 })],
      risk: { alpha: 0.5, lambda: 0.9 },
    });
    const scenarios = [
      { name: "early", probability: 0.5, inflows: [[900, 0, 1000]] },
      { name: "late", probability: 0.5, inflows: [[900, 1000, 130]] },
    ];
    const [early, late] = (await hedged(system, scenarios)).scenarios;
    expectNear(early.plan.cost, late.plan.cost, 1e-5);
    expect(early.riskWeight).toBeGreaterThan(0.1);
    expect(early.riskWeight).toBeLessThan(0.9);
  });
});

describe.each([undefined, RISK])("with a risk of %j", (risk) => {
  const system = { ...example("levels-didactic"), loadLevelMonths: 2, risk };
  const scenarios = randomTree(system, 1);

  test.each([1, 4])("%i equal scenarios cost what one plan does", async (count) => {
    const { inflows } = scenarios[0];
    const equal = Array.from({ length: count }, (_, index) => ({ name: `${index}`, probability: 1 / count, inflows }));
    const [tree, plan] = [await hedged(system, equal), await solved(underInflows(system, inflows))];
    expectNear(tree.cost, plan.cost, 1e-6);
    expectNear(tree.scenarios[0].plan.subsystems[0].marginalCost[0], plan.subsystems[0].marginalCost[0], 1e-3);
  });

  test("the order of the scenarios changes nothing", async () => {
    const [tree, reversed] = [await hedged(system, scenarios), await hedged(system, scenarios.toReversed())];
    expect(reversed.cost).toBe(tree.cost);
    expect(reversed.scenarios.toReversed()).toEqual(tree.scenarios);
  });

  test("the number of threads changes nothing, to the last digit", async () => {
    const many = randomTree(example("thesis-real-merit-order"), 1, 6);
    const input = { ...example("thesis-real-merit-order"), risk: RISK };
    const [one, two] = [await solveTree(input, many), await solveTree(input, many, { threads: 2 })];
    expect(one.status).toBe("optimal");
    expect({ ...two, solveSeconds: 0 }).toEqual({ ...one, solveSeconds: 0 });
  });

  test("the shared month's prices are what one more unit adds to the cost", async () => {
    const { plan } = (await hedged(system, scenarios)).scenarios[0];
    const slope = async (change) => {
      const costAt = async (step) => {
        const [changed, futures] = structuredClone([system, scenarios]);
        change(changed, futures, step);
        return (await hedged(changed, futures)).cost;
      };
      return ((await costAt(1)) - (await costAt(-1))) / 2;
    };
    const { id, share } = system.loadLevels[0];
    const ofDemand = await slope(({ subsystems: [{ byLevel }] }, _, step) => {
      byLevel[id].demand = Array.from({ length: 12 }, (_, month) => at(byLevel[id].demand, month) + (month ? 0 : step));
    });
    expectNear(
      plan.subsystems[0].byLevel[id].marginalCost[0],
      ofDemand / (at(share, 0) * hoursIn(system.horizon, 0)),
      2e-3,
    );
    const values = plan.hydroPlants.map(({ waterValue }) => waterValue[0]);
    const dearest = values.indexOf(Math.max(...values));
    const ofInflow = await slope((_, futures, step) => {
      for (const { inflows } of futures) inflows[dearest][0] += step;
    });
    expectNear(values[dearest], -ofInflow / volumePerFlow(system.horizon, 0), 2e-3);
  });

  test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])(
    "random system %i decides alike until its scenarios part",
    async (seed) => {
      const shape = { months: 4 + seed, hydroPlants: 6, thermalPlants: 4, subsystems: 3, limits: "soft" };
      const random = { ...withLevelsAndGroups(seed, randomSystem(seed, shape)).system, risk };
      const futures = randomTree(random, seed);
      const tree = await hedged(random, futures);
      const decided = (index, months) =>
        tree.scenarios[index].plan.hydroPlants.map(({ turbined, waterValue }) => [
          turbined.slice(0, months),
          waterValue.slice(0, months),
        ]);
      expect(decided(1, 1)).toEqual(decided(0, 1));
      expect(decided(2, 3)).toEqual(decided(0, 3));
      expect(decided(2, 4)).not.toEqual(decided(0, 4));
      // Knowing the future can only help.
      let foresight = 0;
      for (const { probability, inflows } of futures)
        foresight += probability * (await solved(underInflows(random, inflows))).cost;
      expect(tree.expectedCost).toBeGreaterThan(foresight - 1e-4 * Math.abs(foresight));
      expectNear(
        tree.scenarios.reduce((sum, { riskWeight }) => sum + riskWeight, 0),
        1,
        1e-4,
      );
    },
  );
});

describe("an infeasible hedge", () => {
  test("names the scenario, the plant and the month", async () => {
    const system = valley({
      hydroPlants: [dam({ initialVolume: 0, maxVolume: 500, maxTurbined: 2000, minOutflow: [0, 300] })],
    });
    const { status, conflicts, scenarios } = await solveTree(system, fan([500, 0.5], [400, 0.499], [0, 0.001]));
    expect(status).toBe("infeasible");
    expect(conflicts[0]).toMatchObject({ scenario: "0 m³/s", id: "dam", month: "2025-08" });
    expect(conflicts[0].message).toMatch(/^scenario 0 m³\/s, dam, 2025-08: /);
    expect(scenarios.map(({ plan }) => plan.status)).toEqual(["infeasible", "infeasible", "infeasible"]);
  });

  test("is found where each scenario alone is feasible", async () => {
    // The drought needs the lake filled, and the flood needs it empty.
    const lake = dam({
      initialVolume: 0,
      maxVolume: 1000,
      maxTurbined: [2000, 300],
      maxSpilled: 0,
      minOutflow: [0, 300],
    });
    const [system, scenarios] = [valley({ hydroPlants: [lake] }), fan([0, 0.5], [650, 0.5])];
    for (const { inflows } of scenarios) await solved(underInflows(system, inflows));
    const { status, conflicts } = await solveTree(system, scenarios);
    expect(status).toBe("infeasible");
    expect(conflicts[0]).toMatchObject({ scenario: expect.stringContaining("m³/s"), id: "dam", month: "2025-08" });
  });
});

test("a hedge stops at its limits, and when it is cancelled", async () => {
  const statusWith = async (options) => (await solveTree(valley(), DRY_OR_WET, options)).status;
  expect(await statusWith({ iterationLimit: 2 })).toBe("iterationLimit");
  expect(await statusWith({ timeLimitSeconds: 1e-9 })).toBe("timeLimit");
  const controller = new AbortController();
  expect(await statusWith({ signal: controller.signal, onProgress: () => controller.abort() })).toBe("cancelled");
});

test.each([
  ["cancelled", { signal: AbortSignal.abort() }],
  ["timeLimit", { timeLimitSeconds: -1 }],
])("a hedge that has stopped before it begins builds no program: %s", async (status, options) => {
  const phases = [];
  const system = valley({ loadLevels: PEAK_AND_LIGHT, loadLevelMonths: 1 });
  const tree = await solveTree(system, DRY_OR_WET, options, (phase) => phases.push(phase));
  expect(treePlanSchema.parse(tree)).toMatchObject({ status, iterations: 0 });
  expect(tree.scenarios.map(({ plan }) => plan.status)).toEqual(DRY_OR_WET.map(() => status));
  expect(phases).toEqual([]);
});

test("a hedge too large for memory is refused, with sizes that would fit", async () => {
  const system = valley({
    horizon: { start: "2025-01", months: 60 },
    loadLevels: PEAK_AND_LIGHT,
    hydroPlants: Array.from({ length: 100 }, (_, index) => dam({ id: `dam ${index}` })),
  });
  const scenarios = Array.from({ length: 200 }, (_, index) => ({
    name: `${index}`,
    probability: 1 / 200,
    inflows: Array(100).fill(Array(60).fill(index).with(0, 1)),
  }));
  await expect(solveTree(system, scenarios)).rejects.toThrow(
    /200 of 60 months need about .* would fit: \d+ scenarios of 60 months, or 200 scenarios of \d+ months/,
  );
});
