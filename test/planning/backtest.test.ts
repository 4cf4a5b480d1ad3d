import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { withRecordedInflows } from "../../lib/case/inflow-record.js";
import { valueAt } from "../../lib/case/series.js";
import { backtestYear, checkBacktest, summariseBacktest } from "../../lib/planning/backtest/backtest.js";
import { rollHorizon } from "../../lib/planning/backtest/loop.js";
import { backtestSchema } from "../../lib/planning/backtest/result.js";
import { failedMembers } from "../../lib/planning/ensemble.js";
import { folderWith, jusante } from "../support/command-line.js";
import { volumePerFlow } from "../support/equations.js";
import { example, expectNear, solved } from "../support/solved.js";
import { valley } from "./recorded-valley.js";

/** The valley with the record scaled from April of a year plus some months, for as many months as are asked. */
function scaled(year, from, months, factor) {
  const input = valley();
  const first = 12 * (year - 1971) + 3 + from;
  for (const plant of input.hydroPlants)
    plant.inflowRecord = plant.inflowRecord.map((flow, at) =>
      at >= first && at < first + months ? factor * flow : flow,
    );
  return input;
}

test.each([14, 4])("perfect foresight, %i months ahead, costs the same as one solve", async (lookAheadMonths) => {
  const member = await backtestYear(valley(), 1990, { forecaster: "perfect", lookAheadMonths });
  expectNear(member.cost, (await solved(withRecordedInflows(valley(), 1990))).cost, 1e-4);
  expectNear(member.costBreakdown.thermal, member.cost, 1e-6);
  expect(member.hardLimitsMissed).toEqual([]);
});

test("so it does on the thesis's real system", async () => {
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
  const [before, after] = [await run(valley()), await run(scaled(year, 6, changed, 0.5))];
  for (const figure of ["marginalCost", "plannedStoredEnergy", "storedEnergy", "hydroGeneration", "thermalGeneration"])
    expect(after[figure].slice(0, 6)).toEqual(before[figure].slice(0, 6));
  // The first changed month is planned before its inflow is known, and the next one after.
  expect(after.plannedStoredEnergy[6]).toBe(before.plannedStoredEnergy[6]);
  expect(after.storedEnergy[6]).toBeLessThan(before.storedEnergy[6]);
  expect(after.marginalCost[7]).toBeGreaterThan(before.marginalCost[7]);
});

test("perfect foresight, by contrast, acts ahead of a drought, and costs less than the mean", async () => {
  const drought = scaled(1995, 6, 4, 0.5);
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
  const input = scaled(1995, 10, 4, 0);
  input.hydroPlants[0].minFinalVolume = 1900;
  expect(await backtestYear(input, 1995)).toMatchObject({ status: "completed", hardLimitsMissed: ["2026-05"] });
});

test("a year that stops says where, and stays out of the statistics", async () => {
  const input = { ...scaled(1995, 0, 14, 0.05), subsystems: [{ id: "city", demand: 330 }] };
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
  expect(JSON.parse(readFileSync(join(folder, "out.json"), "utf8"))).toEqual(
    summariseBacktest(valley(), members, options),
  );
  expect(await jusante(folder, "backtest", "case.json")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("needs --inflow-years"),
  });
});
