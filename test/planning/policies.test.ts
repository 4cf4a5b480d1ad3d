import { expect, test } from "vitest";
import { withRecordedInflows } from "../../lib/case/inflow-record.js";
import { backtestYear, checkBacktest, summariseBacktest } from "../../lib/planning/backtest/backtest.js";
import { intervalOfMean } from "../../lib/planning/backtest/comparison.js";
import { Knowledge } from "../../lib/planning/backtest/knowledge.js";
import { withDefaults } from "../../lib/planning/backtest/options.js";
import { backtestSchema, POLICIES } from "../../lib/planning/backtest/result.js";
import { hedgeValid } from "../../lib/planning/hedge/hedge.js";
import { gas, PEAK_AND_LIGHT } from "../support/cases/small-cases.js";
import { expectNear, solved } from "../support/solved.js";
import { valley, withScaledRecord } from "./recorded-valley.js";

const ALL = { policies: POLICIES, scenarioCount: 4, lookAheadMonths: 3 };
const NO_FUTURE_COST = [{ constant: 0, waterValues: {} }];
const policyOf = (member, name) => member.policies.find(({ policy }) => policy === name);
const usual = await backtestYear(valley(), 1990, ALL);

test("no policy costs less than the lower bound, and true inflows over the whole test cost as much", async () => {
  expect(usual.policies.map(({ policy }) => policy)).toEqual(POLICIES);
  for (const { cost } of usual.policies) expect(cost).toBeGreaterThan(usual.lowerBound.cost * (1 - 1e-6));
  const seeing = await backtestYear(valley(), 1990, { ...ALL, policies: ["perfect"], lookAheadMonths: 14 });
  expectNear(seeing.cost, usual.lowerBound.cost, 1e-5);
});

test("so it is with load levels, a yearly charge and the case's own future cost", async () => {
  const floor = { id: "floor", terms: [{ quantity: "volume", id: "dam" }], min: 1500, penalty: 2e4, chargedIn: 11 };
  const futureCost = [{ constant: 3e8, waterValues: { dam: 1e5 } }];
  const input = valley({ loadLevels: PEAK_AND_LIGHT, loadLevelMonths: 1, groupLimits: [floor], futureCost });
  input.hydroPlants[0].minFinalVolume = undefined;
  const member = await backtestYear(input, 1990, { policies: ["perfect"], lookAheadMonths: 14 });
  const plan = await solved(withRecordedInflows(input, 1990));
  expect(plan.costBreakdown.groupLimits).toBeGreaterThan(1e5);
  expectNear(member.lowerBound.cost, plan.cost - plan.costBreakdown.futureCost, 1e-6);
  expectNear(member.cost, member.lowerBound.cost, 1e-5);
});

test("a month's inflow changes that month's operation, and nothing before it, under every policy but perfect", async () => {
  const policies = POLICIES.filter((policy) => policy !== "perfect");
  const dry = await backtestYear(withScaledRecord(1990, 5, 9, 0.3), 1990, { ...ALL, policies });
  for (const policy of policies) {
    const [before, after] = [usual, dry].map((member) => policyOf(member, policy).subsystems[0]);
    for (const figure of ["marginalCost", "storedEnergy", "hydroGeneration"])
      expect(after[figure].slice(0, 5), `${policy} ${figure}`).toEqual(before[figure].slice(0, 5));
    expect(after.hydroGeneration[5], policy).toBeLessThan(before.hydroGeneration[5]);
  }
});

test("neither the scenarios nor the value of water see the month that is to be operated", async () => {
  const settings = withDefaults(valley(), ALL);
  const [one, other] = [valley(), withScaledRecord(1990, 5, 9, 0.3)].map((each) => new Knowledge(each, 1990, settings));
  expect(other.drawnAt(5)).toEqual(one.drawnAt(5));
  expect(await other.futureCostAfter(14)).toEqual(await one.futureCostAfter(14));
  expect(other.drawnAt(6).mean[0][0]).toBeLessThan(0.8 * one.drawnAt(6).mean[0][0]);
});

test("windows end with a dry season or with the test, on the future cost that a hedge would use", async () => {
  const knowledge = new Knowledge(valley(), 1971, withDefaults(valley(), ALL));
  const ends = Array.from({ length: 14 }, (_, month) => month + knowledge.windowLength(month));
  // From April, the valley's dry season ends in September or October.
  expect([6, 7]).toContain(ends[0]);
  expect(ends).toEqual(ends.map((_, month) => (month + 3 <= ends[0] ? ends[0] : 14)));
  const hydroPlants = knowledge.usual.hydroPlants.map((plant, index) => ({
    ...plant,
    recentInflows: valley().hydroPlants[index].inflowRecord.slice(0, 3),
  }));
  const hedge = await hedgeValid({ ...knowledge.usual, hydroPlants }, { scenarioCount: 4, months: ends[0] });
  expect(await knowledge.futureCostAfter(ends[0])).toEqual(hedge.case.futureCost);
});

test("releases that follow the inflow avoid the penalties that fixed ones pay", async () => {
  // Gas is cheap at first, so the dam releases only what the weir needs.
  const cost = Array.from({ length: 14 }, (_, month) => (month < 7 ? 1 : 500));
  const input = valley({ penalties: { outflow: 1e6 }, thermalPlants: [gas({ maxGeneration: 400, cost })] });
  input.hydroPlants[1].minOutflow = 70;
  input.hydroPlants[1].inflowRecord = input.hydroPlants[1].inflowRecord.map((flow) => 3 * flow);
  input.hydroPlants[0].minFinalVolume = undefined;
  const fixed = await backtestYear(input, 1990);
  const following = await backtestYear(input, 1990, { policies: ["mean"], scenarioCount: 4 });
  expect(fixed.costBreakdown.outflow).toBeGreaterThan(1e6);
  expect(following.costBreakdown.outflow).toBeLessThan(1e3);
});

test("a hedge that does not end optimal gives way to the conditioned mean, and is counted", async () => {
  const options = { policies: ["hedge", "conditioned"], scenarioCount: 10 };
  const short = valley({ horizon: { start: "2025-04", months: 2 }, futureCost: NO_FUTURE_COST });
  const input = withScaledRecord(1990, 1, 1, 2, short);
  // With no lake, the driest scenario cannot meet this hard limit, though the mean and the real May can.
  const { mean } = new Knowledge(input, 1990, withDefaults(input, options)).drawnAt(0);
  Object.assign(input.hydroPlants[0], { initialVolume: 0, maxVolume: 0, minOutflow: [0, mean[0][1] - 1] });
  const [hedge, conditioned] = (await backtestYear(input, 1990, options)).policies;
  expect([hedge.fallbackMonths, conditioned.fallbackMonths]).toEqual([["2025-04"], []]);
  expectNear(hedge.cost, conditioned.cost, 1e-6);
});

test("a year that a policy cannot finish says which, and is left out of the comparison", async () => {
  const options = { policies: ["mean"], scenarioCount: 2 };
  const input = valley({ horizon: { start: "2025-04", months: 2 }, futureCost: NO_FUTURE_COST });
  input.hydroPlants[0] = { ...input.hydroPlants[0], initialVolume: 0, minOutflow: [0, 300] };
  const member = await backtestYear(withScaledRecord(1990, 1, 1, 5, input), 1990, options);
  expect(member).toMatchObject({
    status: "infeasible",
    reason: expect.stringMatching(/^mean stopped .* 2025-04: .*dam/),
  });
  expect(summariseBacktest(input, [member], options).comparison.policies).toEqual([]);
});

test("the comparison pairs the years", () => {
  const yearWith = (year, bound, ...costs) => ({
    ...usual,
    year,
    lowerBound: { ...usual.lowerBound, cost: bound },
    policies: ["hedge", "conditioned"].map((name, index) => ({ ...policyOf(usual, name), cost: costs[index] })),
  });
  const members = [yearWith(1980, 10, 14, 13), yearWith(1985, 20, 30, 35), yearWith(1990, 30, 40, 48)];
  members[1].policies[0].subsystems = [{ ...usual.subsystems[0], deficit: [0, 3] }];
  members[0].policies[0].subsystems = members[2].policies[0].subsystems = [{ ...usual.subsystems[0], deficit: [0] }];
  const backtest = backtestSchema.parse(summariseBacktest(valley(), members, { policies: ["hedge", "conditioned"] }));
  const { reference, policies, lowerBound } = backtest.comparison;
  expect([reference, lowerBound.cost, policies[1].difference]).toEqual(["conditioned", 20, undefined]);
  expect(policies[0]).toMatchObject({
    cost: 28,
    worstYear: { year: 1990, cost: 40 },
    deficitRisk: 1 / 3,
    gapClosed: 1 / 3,
    difference: { mean: -4, cheaperYears: 2, interval: { low: expect.closeTo(-4 - 4.303 * Math.sqrt(7), 6) } },
  });
});

test.each([
  [8, 2.365],
  [12, 2.201],
  [62, 2.0],
])("the interval of %i years has Student's %f", (count, quantile) => {
  const values = Array.from({ length: count }, (_, index) => (index % 2 ? 1 : -1));
  expect(intervalOfMean(values).high * Math.sqrt(count - 1)).toBeCloseTo(quantile, 2);
});

test("a test reaches provisional years, and says when it wraps past them", async () => {
  const input = valley({ horizon: { start: "2025-04", months: 8 } });
  for (const plant of input.hydroPlants)
    plant.provisionalInflows = plant.inflowRecord.slice(0, 9).map((flow) => flow / 2);
  for (const options of [{}, { policies: ["conditioned"], scenarioCount: 2 }]) {
    checkBacktest(input, [2001], options);
    expect(await backtestYear(input, 2001, options)).toMatchObject({ provisionalMonths: 6, wrappedMonths: 2 });
  }
  expect(usual).not.toHaveProperty("wrappedMonths");
});

test.each([
  [{ policies: [] }, /^policies: must be one or more of mean, /],
  [{ policies: ["oracle"] }, /^policies: /],
  [{ policies: ["mean", "mean"] }, /^policies: name one policy twice/],
  [{ policies: ["mean"], forecaster: "mean" }, /^forecaster: cannot be given with policies/],
  [{ seed: 2 }, /^seed: applies to a backtest of policies/],
  [{ policies: ["hedge"], risk: { alpha: 25, lambda: 35 } }, /^risk: /],
])("bad options are refused: %#", (options, message) => {
  expect(() => checkBacktest(valley(), [1990], options)).toThrow(message);
});

test("a record too short for a model of inflows serves the other policies", async () => {
  const input = valley();
  for (const plant of input.hydroPlants) plant.inflowRecord = plant.inflowRecord.slice(0, 72);
  expect(() => checkBacktest(input, [1972], ALL)).toThrow(/leave 4 whole years .* conditioned needs 10/);
  checkBacktest(input, [1972], { policies: ["mean"] });
  expect((await backtestYear(input, 1972, { policies: ["mean"] })).status).toBe("completed");
});
