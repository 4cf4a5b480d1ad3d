import { expect, test } from "vitest";
import { runStudy } from "../../dist/lib/index.js";
import { inThreads } from "../../dist/lib/threads/pool.js";
import { readScenarios } from "../../lib/formats/updates/read-scenarios.js";
import { studySchema } from "../../lib/planning/study/result.js";
import { checkScenarios, recordedYears, yearScenarios } from "../../lib/planning/study/scenarios.js";
import { solveScenario } from "../../lib/planning/study/study.js";
import { distributionOf, summariseStudy } from "../../lib/planning/study/summary.js";
import { runOfRiver } from "../support/cases/run-of-river.js";
import { smallCase } from "../support/cases/small-case.js";

const studyOf = async (input, scenarios = yearScenarios(input, "all")) =>
  summariseStudy(input, await Promise.all(scenarios.map((scenario) => solveScenario(input, scenario))));

test("a study gives the figures worked out by hand", async () => {
  const study = await studyOf(runOfRiver());
  const hours = 744 + 672;
  const costs = [60 * 100 + 30 * 1000, 50 * 100, 40 * 100, 20 * 100].map((hourly) => hourly * hours);
  for (const [index, cost] of costs.entries()) expect(study.members[index].cost / cost).toBeCloseTo(1, 6);
  const { cost, system } = study.statistics;
  expect(cost.p50 / (4500 * hours)).toBeCloseTo(1, 6);
  expect(system).toMatchObject({
    marginalCost: { mean: [325, 325], p50: [100, 100], max: [1000, 1000] },
    thermalGeneration: { mean: [42.5, 42.5], min: [20, 20], p25: [35, 35] },
    hydroGeneration: { mean: [50, 50] },
    deficit: { mean: [7.5, 7.5] },
    deficitRisk: 0.25,
    monthlyDeficitRisk: [0.25, 0.25],
    demand: [100, 100],
  });
  expect(studySchema.parse(study)).toEqual(study);
});

test("percentiles are those of PERCENTILE.INC", () => {
  const expected = { mean: 32, min: 0, p5: 2, p25: 10, p50: 20, p75: 30, p95: expect.closeTo(86), max: 100 };
  expect(distributionOf([100, 20, 0, 30, 10])).toEqual(expected);
});

test("the system is summed in each member, and its price is weighted by demand", () => {
  const part = (deficit, price) => {
    const [none, marginalCost] = [[0, 0, 0], Array(3).fill(price)];
    return { marginalCost, storedEnergy: none, hydroGeneration: none, thermalGeneration: none, deficit };
  };
  const member = (south, north) => ({ status: "optimal", cost: 1, subsystems: [part(south, 70), part(north, 0)] });
  const members = [member([8, 0, 0], [0, 0, 0]), member([0, 0, 0], [8, 2, 0])];
  const { system, subsystems } = summariseStudy(smallCase(), members).statistics;
  expect(system.deficit).toMatchObject({ min: [8, 0, 0], max: [8, 2, 0] });
  expect(system).toMatchObject({ deficitRisk: 1, monthlyDeficitRisk: [1, 0.5, 0] });
  expect(system.marginalCost.mean[0]).toBe(60);
  expect(subsystems.map(({ id, deficitRisk, maxStoredEnergy }) => [id, deficitRisk, maxStoredEnergy[0] > 0])).toEqual([
    ["south", 0.5, true],
    ["north", 0.5, false],
  ]);
});

test("a member with no optimal plan is listed, and enters no statistic", async () => {
  const input = runOfRiver({ deficitTiers: undefined });
  const study = await studyOf(input);
  expect(study.members[0]).toEqual({
    scenario: "1950",
    status: "infeasible",
    reason: expect.stringContaining("2025-0"),
  });
  expect(study.statistics).toEqual((await studyOf(input, yearScenarios(input, [1951, 1952, 1953]))).statistics);
  expect(summariseStudy(input, [study.members[0]])).not.toHaveProperty("statistics");
});

test("all is the years that cover the horizon, and other years must start on record", () => {
  const input = { ...runOfRiver(), horizon: { start: "2025-12", months: 2 } };
  expect(recordedYears(input, "all")).toEqual([1950, 1951, 1952]);
  expect(recordedYears(input, [1953])).toEqual([1953]);
  expect(() => recordedYears(input, [1954])).toThrow("1954-12 is not on record, which runs from 1950-01 to 1953-12");
  expect(() => recordedYears(input, [1950, 1950])).toThrow("1950 is given twice");
  expect(recordedYears({ ...runOfRiver(), inflowRecordStart: "1950-03" }, "all")).toEqual([1951, 1952, 1953, 1954]);
  expect(() => recordedYears(smallCase(), "all")).toThrow("has no inflow record");
});

test.each([
  [[], "must number from 1"],
  [[{ name: "", inflowYear: 1950 }], "needs a name"],
  [[{ name: "a", inflowYear: 1949 }], "not on record"],
  [[{ name: "a" }], "needs an inflow year, or inflows"],
  [[{ name: "a", inflows: [[1, Number.NaN]] }], "needs a number for river"],
  [Array(2).fill({ name: "a", inflowYear: 1950 }), "scenarios[1]: has the name of an earlier one"],
])("the scenarios %j are refused", (scenarios, cause) => {
  expect(() => checkScenarios(runOfRiver(), scenarios)).toThrow(cause);
});

test("threads give exactly what one process does, and count each member", async () => {
  const [input, counts] = [runOfRiver(), []];
  const study = await runStudy(input, yearScenarios(input, "all"), { onMember: (...count) => counts.push(count) });
  expect(study).toEqual(await studyOf(input));
  expect(counts).toEqual([1, 2, 3, 4].map((done) => [done, 4]));
});

test("a member that throws fails alone", async () => {
  const scenarios = [1800, 1951].map((inflowYear) => ({ name: String(inflowYear), inflowYear }));
  const order = { kind: "study", scenarios, options: {} };
  expect(await inThreads(runOfRiver(), order, { threads: 1 })).toMatchObject([
    { scenario: "1800", status: "failed", reason: expect.stringContaining("not on record") },
    { scenario: "1951", status: "optimal" },
  ]);
});

test("aborting a study rejects, and no further member is reported", async () => {
  const [input, controller] = [runOfRiver(), new AbortController()];
  let reported = 0;
  const onMember = () => controller.abort(new Error(`stopped after ${++reported}`));
  const study = runStudy(input, yearScenarios(input, "all"), { signal: controller.signal, onMember });
  await expect(study).rejects.toThrow("stopped after 1");
  expect(reported).toBe(1);
});

const read = (text) => readScenarios(smallCase(), { name: "s.csv", bytes: Buffer.from(text) });

test.each([
  "scenario,plant,2008-11,2008-12\ndry,furnas,1.5,2\nwet,furnas,7,8",
  "Vazões naturais\nusina;mês;cenário;vazão\nfurnas;nov/08;dry;1,5\nfurnas;nov/08;wet;7\nfurnas;dez/08;dry;2\nfurnas;dez/08;wet;8\nFonte: ONS",
  "member,month,furnas\ndry,2008-11,1.5\nDRY,2008-12,2\nmember,month,furnas\nwet,2008-11,7\nwet,2008-12,8",
])("a table of scenarios is read in any layout: %j", async (text) => {
  const { scenarios, notes } = await read(text);
  const scenario = (name, ...flows) => ({ name, inflows: [[...flows, 140], Array(3).fill(10)] });
  expect(scenarios).toEqual([scenario("dry", 1.5, 2), scenario("wet", 7, 8)]);
  expect(notes.warnings).toEqual([]);
});

test("natural scenarios become incremental, and one that lacks figures is pointed out", async () => {
  const { scenarios, notes } = await read("scenario,plant,2008-11\n1,furnas,50\n1,estreito,80\n2,furnas,60");
  expect(scenarios.map(({ inflows }) => inflows[1][0])).toEqual([30, 10]);
  expect(notes.warnings).toEqual([expect.stringMatching(/scenario "2" lacks 1 .* estreito in 2008-11/)]);
});

test.each([
  ["plant,2008-11\nfurnas,1", "s.csv: has no column of scenarios"],
  ["scenario,plant,2008-11\ndry,furnas,1\n,estreito,2", "line 3, column A: is empty"],
  ["scenario,plant,2008-11\ndry,furnas,1\ndry,furnas,2", "line 3, column C: is a second figure"],
  ["scenario,plant,2008-11\ndry,furnas,1\nwet,furnas,", 'scenario "wet": has no figures'],
])("the table %j is refused", (text, cause) => expect(read(text)).rejects.toThrow(cause));

test("probabilities weigh a study's statistics, and equal ones change nothing", async () => {
  const expected = { mean: 28, min: 0, p5: 0, p25: 10, p50: 10, p75: 10, p95: 100, max: 100 };
  expect(distributionOf([100, 0, 10], [0.21, 0.09, 0.7])).toEqual({ ...expected, mean: expect.closeTo(28) });
  const input = runOfRiver();
  const weighed = (...probabilities) =>
    studyOf(
      input,
      probabilities.map((probability, at) => ({ name: `${at}`, inflowYear: 1950 + at, probability })),
    );
  const [plain, equal, uneven] = await Promise.all([
    weighed(undefined, undefined),
    weighed(0.5, 0.5),
    weighed(0.1, 0.9),
  ]);
  const [dry, wet] = plain.members;
  expect(equal.statistics).toEqual(plain.statistics);
  expect(uneven.statistics.cost).toMatchObject({
    mean: expect.closeTo(0.1 * dry.cost + 0.9 * wet.cost),
    p75: wet.cost,
  });
  expect([plain, uneven].map(({ statistics }) => statistics.system.deficitRisk)).toEqual([0.5, 0.1]);
  const partly = [
    { name: "a", inflowYear: 1950, probability: 1 },
    { name: "b", inflowYear: 1951 },
  ];
  expect(() => checkScenarios(input, partly)).toThrow("scenarios[1]: needs a probability");
});
