import { expect, test } from "vitest";
import { hedge as inThreads } from "../../dist/lib/threads/runners.js";
import { solve } from "../../lib/optimise/solve.js";
import { checkHedge } from "../../lib/planning/hedge/check.js";
import { highestAt, madeConvex } from "../../lib/planning/hedge/cuts.js";
import { computeEnding } from "../../lib/planning/hedge/ending.js";
import { toFarEnd } from "../../lib/planning/hedge/far-end.js";
import { hedgeValid } from "../../lib/planning/hedge/hedge.js";
import { withLocalValuesFixed } from "../../lib/planning/hedge/local-values.js";
import { withDefaults } from "../../lib/planning/hedge/options.js";
import { hedgeSchema } from "../../lib/planning/hedge/result.js";
import { hedgeScenarios } from "../../lib/planning/hedge/scenarios.js";
import { city, dam, gas, PEAK_AND_LIGHT } from "../support/cases/small-cases.js";
import { valley } from "./recorded-valley.js";

const FEW = { scenarioCount: 6 };
const firstPrice = ({ scenarios }) => scenarios[0].plan.subsystems[0].marginalCost[0];
const damValues = (hedge) => hedge.case.futureCost.map(({ waterValues }) => waterValues.dam ?? 0);
const futureCostAt = (cuts, volume) =>
  Math.max(...cuts.map(({ constant, waterValues }) => constant - (waterValues.dam ?? 0) * volume));
const withPlants = (input, changes) => ({
  ...input,
  hydroPlants: input.hydroPlants.map((plant) => ({ ...plant, ...changes })),
});
const steady = (name, flow, probability?) => ({
  name,
  probability,
  inflows: [flow, 10].map((each) => Array(14).fill(each)),
});
const usual = await hedgeValid(valley());

test("with no options, a hedge draws its scenarios, values the final water and says what it assumed", () => {
  expect(hedgeSchema.parse(usual)).toMatchObject({
    status: "optimal",
    horizon: { start: "2025-04", months: 14 },
    sharedMonths: 1,
    assumptions: {
      scenarios: "years",
      seed: 1,
      firstMonth: "conditionedMean",
      ending: "computed",
      endingPlans: { count: 180, failed: 0 },
    },
  });
  expect(usual.case.hydroPlants[0]).not.toHaveProperty("minFinalVolume");
  const drawn = hedgeScenarios(valley()).scenarios;
  expect(drawn).toHaveLength(30);
  expect(usual.scenarios.map(({ id, inflows }) => [id, inflows.dam])).toEqual(
    drawn.map(({ name, inflows }) => [name, inflows[0]]),
  );
});

test.each([
  ["2025-01", 23],
  ["2025-10", 14],
  ["2025-11", 13],
  ["2025-12", 24],
])("from %s, the default horizon ends with the dry season %i months on", (start, months) => {
  const first = Number(start.slice(5)) - 1;
  const inflow = Array.from({ length: 36 }, (_, month) => ([11, 0, 1, 2, 3].includes((first + month) % 12) ? 200 : 20));
  const input = city({ horizon: { start, months: 36 }, hydroPlants: [dam({ inflow })] });
  expect(withDefaults(input, {}).months).toBe(months);
});

test("the value of water falls as the lake fills", () => {
  const values = damValues(usual);
  for (let cut = 1; cut < values.length; cut++) expect(values[cut]).toBeLessThan(values[cut - 1]);
  expect(values.at(-1)).toBeGreaterThan(0);
});

test("a low lake is worth more before the dry season than before the rains", async () => {
  const [march, october] = await Promise.all([12, 7].map((months) => hedgeValid(valley(), { ...FEW, months })));
  expect(damValues(march)[0]).toBeGreaterThan(1.05 * damValues(october)[0]);
});

test("a longer horizon keeps the far end, and hardly moves the first price", async () => {
  const input = valley({ horizon: { start: "2025-04", months: 23 } });
  const hedges = await Promise.all([12, 15, 19, 23].map((months) => hedgeValid(input, { ...FEW, months })));
  for (const hedge of hedges) {
    expect(hedge.assumptions.endingPlans.until).toBe(hedges[0].assumptions.endingPlans.until);
    // The valley's flows pass their mean in October, give or take the record's noise.
    expect(hedge.assumptions.endingPlans.until).toMatch(/^2027-(09|10)$/);
    expect(firstPrice(hedge) / firstPrice(hedges[0])).toBeCloseTo(1, 1);
  }
});

test("a case's own future cost ends the later plans, and the cuts give those plans' costs", async () => {
  const lake = dam({ maxVolume: 2000, initialVolume: 1000, inflow: 20 });
  const common = {
    annualDiscountRate: 0.5,
    thermalPlants: [gas({ quadraticCost: 2 })],
    futureCost: [{ constant: 1e8, waterValues: { dam: 40_000 } }],
  };
  const whole = city({ ...common, horizon: { start: "2025-04", months: 8 }, hydroPlants: [lake] });
  const scenarios = [{ name: "only", inflows: [[20, 20]] }];
  const hedge = await hedgeValid(whole, { scenarios, months: 2, ending: "computed" });
  expect(hedge.assumptions.endingPlans.until).toBe("2025-11");
  for (const initialVolume of [400, 1100]) {
    const hydroPlants = [{ ...lake, initialVolume }];
    const later = await solve(city({ ...common, horizon: { start: "2025-06", months: 6 }, hydroPlants }));
    expect(futureCostAt(hedge.case.futureCost, initialVolume) / later.cost).toBeCloseTo(1, 4);
  }
  expect(hedge.cost / (await solve(whole)).cost).toBeCloseTo(1, 2);
});

test("a low lake is valued by the droughts that leave it low, and the CVaR makes it dearer", async () => {
  const whole = city({
    horizon: { start: "2025-04", months: 2 },
    thermalPlants: [gas({ cost: 0, quadraticCost: 2 })],
    subsystems: [{ id: "city", demand: 1000 }],
    hydroPlants: [dam({ maxVolume: 1000, maxTurbined: [0, 1000] })],
  });
  const lowValue = async (flows, risk?) => {
    const scenarios = flows.map((inflows, index) => ({ name: `s${index}`, probability: 0.5, inflows: [inflows] }));
    const { futureCost } = await computeEnding({ ...whole, risk }, 1, scenarios);
    return futureCost[0].waterValues.dam;
  };
  // R$/hm³ in May from 8 % of the lake, where gas makes what the river does not.
  const valueAt = (inflow) => (2 * (1000 - inflow - 80 / 2.6784) * 744) / 2.6784;
  const [lasting, alike] = [
    [
      [30, 0],
      [300, 400],
    ],
    [
      [30, 0],
      [30, 400],
    ],
  ];
  expect((await lowValue(lasting)) / valueAt(0)).toBeCloseTo(1, 4);
  expect((await lowValue(alike)) / valueAt(200)).toBeCloseTo(1, 4);
  expect((await lowValue(alike, { alpha: 0.5, lambda: 0.5 })) / valueAt(100)).toBeCloseTo(1, 4);
});

test("filling a small lake that averts a penalty does not make the large lake's water cheap", () => {
  // The small lake is worth 500 R$/hm³ below half, and the large one 10 and then 2.
  const dry = { volumes: [200, 20], cost: 10 * 300 + 2 * 300 + 500 * 30, waterValues: [10, 500] };
  const wet = { volumes: [800, 80], cost: 0, waterValues: [2, 0] };
  const largeValue = (points, volumes) => highestAt(volumes, madeConvex(points)).waterValues[0];
  expect(largeValue([dry, wet], [200, 100])).toBe(2);
  const fixed = withLocalValuesFixed([dry, wet], [1, 1]);
  expect([largeValue(fixed, [200, 100]), largeValue(fixed, [800, 20])]).toEqual([10, 2]);
});

test("a short case repeats its last year", () => {
  const demand = Array.from({ length: 14 }, (_, month) => 300 + month);
  const far = toFarEnd(valley({ subsystems: [{ id: "city", demand }] }), 12);
  expect(far.subsystems[0].demand.slice(12, 28)).toEqual([312, 313, ...demand.slice(2), 302, 303]);
});

test("hard limits that a low lake cannot meet are counted, and those that none can meet are named", async () => {
  const needing = (minOutflow) =>
    city({
      horizon: { start: "2025-04", months: 3 },
      futureCost: [{ constant: 0, waterValues: {} }],
      hydroPlants: [dam({ maxVolume: 1000, initialVolume: 1000, minOutflow: [0, minOutflow, minOutflow] })],
    });
  const options = { scenarios: [{ name: "dry", inflows: [[0]] }], months: 1, ending: "computed" };
  const hedge = await hedgeValid(needing(50), options);
  expect(hedge).toMatchObject({ status: "optimal", assumptions: { endingPlans: { count: 6, failed: 2 } } });
  await expect(hedgeValid(needing(500), options)).rejects.toThrow(/^ending: .*2025-05 to 2025-06.*dam.*--ending case/);
});

test("given scenarios take the case as it stands", async () => {
  const input = valley({ loadLevels: PEAK_AND_LIGHT });
  const hedge = await hedgeValid(input, { scenarios: [steady("dry", 60), steady("wet", 140)] });
  expect(hedge.assumptions).toEqual({ scenarios: "given", ending: "case" });
  expect(hedge.case).toEqual(withPlants({ ...input, inflowRecordStart: undefined }, { inflowRecord: undefined }));
});

test("drawn scenarios have load levels in the months that they share, unless the case says otherwise", async () => {
  const forecast = withPlants(valley({ loadLevels: PEAK_AND_LIGHT }), { inflow: 50, forecastMonths: 3 });
  const options = { ...FEW, months: 6, ending: "case" };
  expect(await hedgeValid(forecast, options)).toMatchObject({
    sharedMonths: 3,
    case: { loadLevelMonths: 3 },
    assumptions: { firstMonth: "forecast" },
  });
  expect((await hedgeValid({ ...forecast, loadLevelMonths: 5 }, options)).case.loadLevelMonths).toBe(5);
});

test.each([
  [{ months: 15 }, /^months: must be from 1 to 14/],
  [{ scenarioCount: 0.5 }, /^scenarioCount: must be a whole number/],
  [{ seed: -1 }, /^seed: /],
  [{ scenarioModel: "arma" }, /^scenarioModel: must be one of parpa, years/],
  [{ ending: "free" }, /^ending: /],
  [{ risk: { alpha: 25, lambda: 35 } }, /^risk: /],
  [{ timeLimitSeconds: 0 }, /^timeLimitSeconds: /],
  [{ scenarios: [steady("a", 1)], seed: 2 }, /^seed: applies to scenarios that are drawn/],
  [{ scenarios: [steady("a", 1, 0.5), steady("b", 2)] }, /^scenarios\[1\]: needs a probability/],
  [{ scenarios: [steady("a", 1, 0.5), steady("b", 2, 0.6)] }, /^scenarios: .* add up to 1.1, not 1/],
])("bad settings are refused: %#", (settings, message) => {
  expect(() => checkHedge(valley(), settings)).toThrow(message);
});

test("a case without a record, and a hedge too large for memory, are refused before any work", () => {
  expect(() => checkHedge(city())).toThrow(/--scenarios/);
  expect(() => checkHedge(valley(), { scenarioCount: 2000 }, 1e8)).toThrow(/these would fit: \d+ scenarios/);
});

test("threads change nothing", async () => {
  const counts = [];
  const hedge = await inThreads(valley(), { threads: 2, onMember: (...count) => counts.push(count) });
  expect([hedge.case, hedge.cost]).toEqual([usual.case, usual.cost]);
  expect(counts.at(-1)).toEqual([180, 180]);
  await expect(inThreads(valley(), { threads: 0 })).rejects.toThrow(/^threads: /);
});

test.each([1, 2])(
  "cancelling and the time limit stop the plans that value the water, on %i threads",
  async (threads) => {
    const controller = new AbortController();
    let plans = 0;
    const onMember = () => ++plans === 3 && controller.abort();
    const cancelled = await inThreads(valley(), { threads, signal: controller.signal, onMember });
    expect([cancelled.status, cancelled.iterations, plans]).toEqual(["cancelled", 0, 3]);

    const late = await inThreads(valley(), { threads, timeLimitSeconds: 0.001 });
    expect(late.status).toBe("timeLimit");
    expect(late.assumptions.endingPlans).toBeUndefined();
  },
);
