import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withRecordedInflows } from "../../lib/case/inflow-record.js";
import { valueAt } from "../../lib/case/series.js";
import { backtestYear, checkBacktest, summariseBacktest } from "../../lib/planning/backtest/backtest.js";
import { rollHorizon } from "../../lib/planning/backtest/fixed-releases.js";
import { backtestSchema } from "../../lib/planning/backtest/result.js";
import { failedMembers } from "../../lib/planning/ensemble.js";
import { solveScenario } from "../../lib/planning/study/study.js";
import { PEAK_AND_LIGHT } from "../support/cases/small-cases.js";
import { folderWith, jusante } from "../support/command-line.js";
import { volumePerFlow } from "../support/equations.js";
import { example, expectNear, solved } from "../support/solved.js";
import { valley, withScaledRecord } from "./recorded-valley.js";

test.each([14, 4])("perfect foresight, %i months ahead, costs the same as one solve", async (lookAheadMonths) => {
  const member = await backtestYear(valley(), 1990, { forecaster: "perfect", lookAheadMonths });
  expectNear(member.cost, (await solved(withRecordedInflows(valley(), 1990))).cost, 1e-4);
  expectNear(member.costBreakdown.thermal, member.cost, 1e-6);
  expect(member.hardLimitsMissed).toEqual([]);
});

/** Levels in its first 5 months, a cap on the peak, a floor that is paid for in November, and two cuts. */
function valleyWithLimits() {
  const input = valley({
    loadLevels: PEAK_AND_LIGHT,
    loadLevelMonths: 5,
    groupLimits: [
      { id: "cap", terms: [{ quantity: "hydroGeneration", id: "dam" }], byLevel: { peak: { max: 110 } } },
      {
        id: "floor",
        terms: [{ quantity: "volume", id: "dam" }],
        min: [0, 1800, 0, 900, 1200, 0, 1500, 0, 900, 1100, 0, 0, 2100, 0],
        penalty: 2e4,
        chargedIn: 11,
      },
    ],
    futureCost: [
      { constant: 3e8, waterValues: { dam: 2e5 } },
      { constant: 2e8, waterValues: { dam: 1e5 } },
    ],
  });
  input.subsystems[0].byLevel = { peak: { demand: 420 }, light: { demand: 300 } };
  input.hydroPlants[0].minFinalVolume = undefined;
  return input;
}

test.each([14, 4, 1])("so it does %i months ahead with levels, a yearly charge and cuts", async (lookAheadMonths) => {
  const member = await backtestYear(valleyWithLimits(), 1990, { forecaster: "perfect", lookAheadMonths });
  const { cost, costBreakdown } = await solved(withRecordedInflows(valleyWithLimits(), 1990));
  expectNear(member.cost, cost, 1e-4);
  expect(costBreakdown.groupLimits).toBeGreaterThan(1e7);
  for (const part of ["thermal", "groupLimits", "futureCost"])
    expectNear(member.costBreakdown[part], costBreakdown[part], 0, 1e-3 * cost);
});

test("only the case's first months have levels, and only windows that reach its end have a future cost", async () => {
  const input = withRecordedInflows(valleyWithLimits(), 1990);
  const turns = await rollHorizon(input, (_, months) => [100, 10].map((flow) => Array(months).fill(flow)), 3, {});
  const monthsWith = (has) => [...turns.keys()].filter((month) => has(turns[month]));
  expect(monthsWith(({ outcome }) => outcome.subsystems[0].byLevel)).toEqual([0, 1, 2, 3, 4]);
  expect(monthsWith(({ plan }) => "futureCost" in plan.costBreakdown)).toEqual([11, 12, 13]);
  expect(monthsWith(({ outcome }) => "futureCost" in outcome.costBreakdown)).toEqual([13]);
});

test("a study counts a missed group limit among the penalties, and the future cost apart from them", async () => {
  const member = await solveScenario(valleyWithLimits(), { name: "1990", inflowYear: 1990 });
  const { cost, costBreakdown } = await solved(withRecordedInflows(valleyWithLimits(), 1990));
  expect(member).toMatchObject({ cost, penalties: expect.closeTo(costBreakdown.groupLimits, 0) });
});

test("perfect foresight costs the same as one solve on the thesis's real system", async () => {
  const input = { ...example("thesis-real-merit-order"), inflowRecordStart: "2008-09" };
  for (const plant of input.hydroPlants)
    plant.inflowRecord = Array.from({ length: 12 }, (_, month) => valueAt(plant.inflow, month));
  const member = await backtestYear(input, 2008, { forecaster: "perfect", lookAheadMonths: input.horizon.months });
  expectNear(member.cost, (await solved(input)).cost, 1e-4);
});

test.each([
  ["mean", 1995, Infinity],
  ["autoregressive", 1995, Infinity],
  ["autoregressive", 1972, 8],
])("with the %s forecaster from %i, later inflows change no earlier decision", async (forecaster, year, changed) => {
  const run = async (input) => (await backtestYear(input, year, { forecaster, lookAheadMonths: 6 })).subsystems[0];
  const [before, after] = [await run(valley()), await run(withScaledRecord(year, 6, changed, 0.5))];
  for (const figure of ["marginalCost", "plannedStoredEnergy", "storedEnergy", "hydroGeneration", "thermalGeneration"])
    expect(after[figure].slice(0, 6)).toEqual(before[figure].slice(0, 6));
  // The first changed month is planned before its inflow is known, and the next one after.
  expect(after.plannedStoredEnergy[6]).toBe(before.plannedStoredEnergy[6]);
  expect(after.storedEnergy[6]).toBeLessThan(before.storedEnergy[6]);
  expect(after.marginalCost[7]).toBeGreaterThan(before.marginalCost[7]);
});

test("perfect foresight, by contrast, acts ahead of a drought, and costs less than the mean", async () => {
  const drought = withScaledRecord(1995, 6, 4, 0.5);
  const [usual, foreseen] = [
    await backtestYear(valley(), 1995, { forecaster: "perfect" }),
    await backtestYear(drought, 1995, { forecaster: "perfect" }),
  ];
  expect(foreseen.subsystems[0].thermalGeneration[0]).toBeGreaterThan(usual.subsystems[0].thermalGeneration[0] + 1);
  expect(foreseen.cost).toBeLessThan((await backtestYear(drought, 1995)).cost);
});

test("a short window does not empty the reservoir, and each month starts where the last one ended", async () => {
  const input = valley();
  input.hydroPlants[0].inflow = 80;
  const turns = await rollHorizon(input, (_, months) => [100, 0].map((flow) => Array(months).fill(flow)), 2, {});
  expect(turns).toHaveLength(14);
  let volume = 1000;
  for (const [month, { plan, outcome }] of turns.entries()) {
    const [planned, simulated] = [plan.hydroPlants[0], outcome.hydroPlants[0]];
    const retained = 80 - planned.turbined[0] - planned.spilled[0];
    expectNear(simulated.volume[0] - volume, volumePerFlow(input.horizon, month) * retained, 1e-4);
    volume = simulated.volume[0];
    expect(planned.volume.at(-1)).toBeGreaterThan(900);
  }
});

test("a hard final volume that a drought puts out of reach is reported, and the year goes on", async () => {
  const input = withScaledRecord(1995, 10, 4, 0);
  input.hydroPlants[0].minFinalVolume = 1900;
  expect(await backtestYear(input, 1995)).toMatchObject({ status: "completed", hardLimitsMissed: ["2026-05"] });
});

test("a year that stops says where, and stays out of the statistics", async () => {
  const input = { ...withScaledRecord(1995, 0, 14, 0.05), subsystems: [{ id: "city", demand: 330 }] };
  const lost = failedMembers({ kind: "backtest", years: [1996], options: {} }, "lost");
  const members = [await backtestYear(input, 1990), await backtestYear(input, 1995), ...lost];
  expect(members[1]).toMatchObject({
    status: "infeasible",
    reason: expect.stringMatching(/^stopped at the .* 202\d-\d\d: /),
  });
  const backtest = backtestSchema.parse(summariseBacktest(input, members));
  expect(backtest.members).toEqual(members);
  expect(backtest.statistics).toMatchObject({ members: 1, cost: { mean: members[0].cost } });
  expect(await backtestYear(input, 1990, { iterationLimit: 1 })).toMatchObject({ status: "iterationLimit" });
  expect(await backtestYear(input, 1990, { signal: AbortSignal.abort() })).toMatchObject({ status: "cancelled" });
});

test.each([
  [valley(), [1970], {}, "1970-04 is not on record"],
  [valley(), [1990], { lookAheadMonths: 0 }, "lookAheadMonths: must be a whole number"],
  [valley(), [1990], { forecaster: "oracle" }, "forecaster: must be one of"],
  [valley({ horizon: { start: "2025-04", months: 355 } }), [1971], {}, "less than a year of the record"],
])("refusal %#", (input, years, options, message) => {
  expect(() => checkBacktest(input, years, options)).toThrow(message);
});

test("the command writes what the library gives, and says which years saw later ones", async () => {
  const folder = folderWith(valley());
  const words = "backtest case.json --inflow-years 1972,1990 --forecaster autoregressive --look-ahead 5 -o out.json";
  const { code, stdout } = await jusante(folder, ...words.split(" "));
  expect(code).toBe(0);
  expect(stdout).toMatch(/months not tested: 1972\n/);
  const options = { forecaster: "autoregressive", lookAheadMonths: 5 };
  const members = [await backtestYear(valley(), 1972, options), await backtestYear(valley(), 1990, options)];
  expect(JSON.parse(readFileSync(join(folder, "out.json"), "utf8"))).toEqual({
    ...summariseBacktest(valley(), members, options),
    origin: expect.objectContaining({ options: expect.objectContaining(options) }),
  });
  expect(await jusante(folder, "backtest", "case.json")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("needs --inflow-years"),
  });
});
