import { expect, test } from "vitest";
import { simulate } from "../../lib/planning/simulation/simulation.js";
import { APRIL_AND_MAY, city, dam, gas, PEAK_AND_LIGHT } from "../support/cases/small-cases.js";
import { expectNear } from "../support/solved.js";

const near = (...values) => values.map((value) => expect.closeTo(value, 2));
const levels = (field, peak, light) => ({
  byLevel: { peak: { [field]: near(peak) }, light: { [field]: near(light) } },
});

/** The city takes 160 MW at the peak and 80 MW otherwise, and 1 m³/s makes 1 MW. */
const town = (changes = {}, inflow = 60) =>
  city({
    loadLevels: PEAK_AND_LIGHT,
    subsystems: [{ id: "city", demand: 100, byLevel: { peak: { demand: 160 }, light: { demand: 80 } } }],
    hydroPlants: [dam({ inflow })],
    ...changes,
  });
const steady = (flow, id = "dam") => ({ id, turbined: [flow, flow], spilled: [0, 0] });
const shaped = (peak, light) => ({
  ...steady(0.25 * peak + 0.75 * light),
  byLevel: { peak: { turbined: [peak], spilled: [0] }, light: { turbined: [light], spilled: [0] } },
});
const run = (system, ...hydroPlants) => simulate(system, { hydroPlants });
const limit = (quantity, bounds, id = "dam") => ({ id: "limit", terms: [{ quantity, id }], ...bounds });

test("a monthly release holds in each level, and is curtailed where the load is light", async () => {
  const plan = await run(town({}, 100), steady(100));
  expect(plan.hydroPlants).toMatchObject([levels("turbined", 100, 80)]);
  expect(plan.subsystems).toMatchObject([levels("marginalCost", 100, 0)]);
  expect(plan.adjustments).toMatchObject([{ cause: "curtailment", amount: near(15)[0] }]);
  expectNear(plan.cost, 180 * 60 * 100, 1e-6);
});

test.each([
  ["as scheduled", 60, [120, 40], 0],
  ["in proportion when water is short", 30, [60, 20], 0],
  ["beside an even spill when it overflows", 70, [120, 40], 10],
])("releases by level are made %s", async (_, inflow, turbined, spilled) => {
  const [plant] = (await run(town({}, inflow), shaped(120, 40))).hydroPlants;
  expect(plant).toMatchObject(levels("turbined", ...turbined));
  expect(plant).toMatchObject(levels("spilled", spilled, spilled));
});

test("the monthly release holds where the schedule or the case has no levels", async () => {
  const [longer] = (await run(town({ horizon: APRIL_AND_MAY }), shaped(120, 40))).hydroPlants;
  expect(longer.byLevel.peak.turbined).toEqual(near(120, 60));
  const [plain] = (await run(town({ loadLevelMonths: 0 }), shaped(120, 40))).hydroPlants;
  expect([plain.turbined, plain.byLevel]).toEqual([near(60), undefined]);
});

test("a level that the case lacks, or a bad flow in one, is refused", async () => {
  const stray = { ...steady(60), byLevel: { night: steady(60) } };
  await expect(run(town(), stray)).rejects.toThrow('dam: has releases for "night", which is no load level');
  await expect(run(town(), shaped(-4, 40))).rejects.toThrow("has a turbined flow (peak) of -4 in 2025-04");
});

test.each([
  ["hydroGeneration", "dam", { max: 25 }],
  ["turbined", "dam", { max: 25 }],
  ["spilled", "dam", { min: 5 }],
])("a limit on the %s of one plant curtails that plant alone", async (quantity, id, bounds) => {
  const hydroPlants = [dam({ inflow: 30 }), dam({ id: "weir", inflow: 30 })];
  const groupLimits = [limit(quantity, { byLevel: { peak: bounds } }, id)];
  const plan = await run(town({ hydroPlants, groupLimits }), steady(30), steady(30, "weir"));
  expect(plan).toMatchObject({ status: "simulated", conflicts: [] });
  expect(plan.hydroPlants).toMatchObject([levels("generation", 25, 30), levels("generation", 30, 30)]);
});

test.each([
  [40, 60],
  [400, 50],
])("at a penalty of R$ %i beside gas at R$ 100, a soft ceiling leaves %i MW", async (penalty, power) => {
  const plan = await run(town({ groupLimits: [limit("hydroGeneration", { max: 50, penalty })] }), steady(60));
  expect(plan.hydroPlants[0].generation).toEqual(near(power));
  expectNear(plan.cost, 720 * (100 * (100 - power) + penalty * (power - 50)), 1e-5);
});

test("a hard limit is kept at the cost of a deficit", async () => {
  const system = town({ groupLimits: [limit("thermalGeneration", { max: 70 }, "gas")] });
  system.subsystems[0].deficitTiers = [{ depth: 1, cost: 5000 }];
  const plan = await run(system, steady(60));
  expect(plan.conflicts).toEqual([]);
  expect(plan.subsystems).toMatchObject([levels("deficit", 30, 0)]);
});

test("hard limits that the releases cannot meet are named, and the grid is still operated", async () => {
  const groupLimits = [
    limit("hydroGeneration", { byLevel: { peak: { min: 90 } } }),
    { ...limit("volume", { min: 7 }), id: "floor" },
  ];
  const plan = await run(town({ groupLimits }), steady(60));
  expect(plan.status).toBe("simulated");
  expect(plan.conflicts.map(({ message }) => message)).toEqual([
    "limit, 2025-04, peak: group minimum short by 30 MW",
    "floor, 2025-04: group minimum short by 7 hm³",
  ]);
  expectNear(plan.cost, 720 * 40 * 100, 1e-5);
});

test("demand that cannot be met is named with its level", async () => {
  const plan = await run(town({ thermalPlants: [gas({ maxGeneration: 70 })] }), steady(60));
  expect(plan).toMatchObject({
    status: "infeasible",
    conflicts: [{ level: "peak", message: "city, 2025-04, peak: supply short of demand by 30 MW" }],
  });
});
