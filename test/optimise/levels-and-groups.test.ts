import { describe, expect, test } from "vitest";
import { solve } from "../../lib/optimise/solve.js";
import { randomSystem } from "../support/cases/random-system.js";
import { APRIL_AND_MAY, city, dam, gas, PEAK_AND_LIGHT } from "../support/cases/small-cases.js";
import { discountIn } from "../support/equations.js";
import { example, expectNear, solved } from "../support/solved.js";

const near = (...values) => values.map((value) => expect.closeTo(value, 2));
const limit = (quantity, id, fields) => ({ id: "limit", terms: [{ quantity, id }], ...fields });

test.each([1, 2, 3, 4, 5, 6])("levels that are all alike give system %i its single-level cost", async (seed) => {
  const shape = { months: 6, hydroPlants: 8, thermalPlants: 5, subsystems: 3, limits: seed % 2 ? "hard" : "soft" };
  const { system } = randomSystem(seed, shape);
  // Where spill raises the tailrace, a plan can gain by spilling in one level alone.
  for (const plant of system.hydroPlants) plant.spillRaisesTailrace = false;
  const split = await solved({ ...system, loadLevels: PEAK_AND_LIGHT, loadLevelMonths: seed });
  expectNear(split.cost, (await solved(system)).cost, 1e-5);
});

// The lake stays empty, so each miss is the floor itself. October to the January after next.
test.each([0, 1, 2, 5, 16])("a yearly charge is for the worst miss, with levels in %i months", async (levelMonths) => {
  for (const [min, worst] of [
    [
      [9, 2, 3, 1, 8, 0, 0, 0, 0, 0, 0, 0, 0, 4, 6, 5],
      [9, 8, 6],
    ],
    [
      [2, 9, 1, 1, 1, 7, 0, 0, 0, 0, 0, 0, 0, 0, 0, 3],
      [9, 7, 3],
    ],
  ]) {
    const system = city({
      horizon: { start: "2025-10", months: 16 },
      annualDiscountRate: 0.2,
      loadLevels: PEAK_AND_LIGHT,
      loadLevelMonths: levelMonths,
      hydroPlants: [dam({ maxVolume: 100 })],
      groupLimits: [limit("volume", "dam", { min, penalty: 1e5, chargedIn: 11 })],
    });
    const paidIn = [1, 13, 15];
    const plan = await solved(system);
    const payments = paidIn.map((month, k) => 1e5 * worst[k] * discountIn(system, month));
    expectNear(plan.costBreakdown.groupLimits, payments[0] + payments[1] + payments[2], 1e-4);
    expectNear(
      plan.groupLimits[0].price[min.indexOf(worst[1])] * discountIn(system, min.indexOf(worst[1])),
      payments[1] / worst[1],
      1e-3,
    );
  }
});

// A hm³ saves R$ 27,778 of gas, so the lake is held up only if that spares more than one payment's worth.
test.each([
  [2e4, 0],
  [4e4, 50],
])("at R$ %i a hm³, a floor on both sides of the levels' end keeps %i hm³", async (penalty, kept) => {
  const plan = await solved(
    city({
      horizon: APRIL_AND_MAY,
      loadLevels: PEAK_AND_LIGHT,
      loadLevelMonths: 1,
      hydroPlants: [dam({ initialVolume: 50, maxVolume: 100 })],
      groupLimits: [limit("volume", "dam", { min: 50, penalty, chargedIn: 11 })],
    }),
  );
  expect(plan.hydroPlants[0].volume[1]).toEqual(near(kept)[0]);
});

describe("a hard limit that leaves no room", () => {
  const system = (groupLimits) =>
    city({
      horizon: APRIL_AND_MAY,
      loadLevels: PEAK_AND_LIGHT,
      // With no load of their own, the hills would have no one price while the link is shut.
      subsystems: [
        { id: "city", demand: 100 },
        { id: "hills", demand: 5 },
      ],
      lines: [{ id: "link", from: "hills", to: "city", minFlow: -200, maxFlow: 200 }],
      thermalPlants: [gas(), gas({ id: "coal", cost: 30, maxGeneration: 20 })],
      hydroPlants: [dam({ subsystem: "hills", inflow: 60 })],
      groupLimits,
    });

  test.each([
    ["hydroGeneration", "dam", { min: 25, max: 25 }, 25, 100],
    ["hydroGeneration", "dam", { max: 0 }, 0, 100],
    ["turbined", "dam", { max: 0 }, 0, 100],
    ["thermalGeneration", "coal", { max: 0 }, 0, 70],
    ["thermalGeneration", "gas", { min: 30, max: 30 }, 30, 70],
    ["flow", "link", { min: 0, max: 0 }, 0, 100],
    ["forwardFlow", "link", { max: 0 }, 0, 100],
    ["backwardFlow", "link", { max: 0 }, 0, 0],
  ])("on the %s of %s, %j, is met and priced", async (quantity, id, bounds, value, price) => {
    const [group] = (await solved(system([limit(quantity, id, bounds)]))).groupLimits;
    expect(group.value).toEqual(near(value, value));
    for (const stated of group.price) expectNear(stated, price, 0, 0.01);
  });
});

test.each([
  ["hydroGeneration", "furnas", { byLevel: { peak: { min: 5000 } } }, "groupMin", "peak"],
  ["thermalGeneration", "thermal-sul", { byLevel: { peak: { max: 100 } } }, "groupMax", "peak"],
  ["flow", "seco--sul", { byLevel: { light: { min: 150 } } }, "groupMin", "light"],
  ["turbined", "machadinho", { byLevel: { medium: { min: 1400 } } }, "groupMin", "medium"],
  ["volume", "furnas", { min: 24000 }, "groupMin", undefined],
])("a hard limit on the %s of %s that cannot be met is named first", async (quantity, id, fields, kind, level) => {
  const inAugust = (bounds) =>
    Object.fromEntries(Object.entries(bounds).map(([side, bound]) => [side, Array(12).fill(null).with(3, bound)]));
  const bounds = level ? { byLevel: { [level]: inAugust(fields.byLevel[level]) } } : inAugust(fields);
  const system = example("levels-didactic");
  system.groupLimits.push(limit(quantity, id, bounds));
  const { status, conflicts } = await solve(system);
  expect(status).toBe("infeasible");
  expect(conflicts[0]).toMatchObject({ limit: kind, id: "limit", month: "2009-08" });
  expect(conflicts[0].level).toBe(level);
});

test("the thesis's method plans with levels, group limits and cuts too", async () => {
  const system = example("levels-didactic");
  expectNear((await solved(system, { method: "thesis" })).cost, (await solved(system)).cost, 1e-4);
});
