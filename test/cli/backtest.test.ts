import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { backtestOptionsOf } from "../../cli/ensemble/backtest-flags.js";
import { Checkpoint } from "../../cli/ensemble/checkpoint.js";
import { describeBacktest } from "../../cli/terminal/backtest-summary.js";
import { runBacktest, runStudy, yearScenarios } from "../../dist/lib/index.js";
import { summariseBacktest } from "../../lib/planning/backtest/backtest.js";
import { POLICIES } from "../../lib/planning/backtest/result.js";
import { valley } from "../planning/recorded-valley.js";
import { folderWith, jusante, start } from "../support/command-line.js";
import { scratchFolder } from "../support/scratch-folder.js";

const input = valley({ horizon: { start: "2025-04", months: 3 } });
const options = { policies: ["conditioned", "hedge"], scenarioCount: 3, threads: 1 };

test("an interrupted backtest keeps its finished years, and the same command runs the rest", async () => {
  const folder = folderWith(input);
  const words =
    "backtest case.json --inflow-years 1981-1984 --policies conditioned,hedge --scenario-count 3 --threads 1 -o out.json --report out.html".split(
      " ",
    );
  const { child, result } = start(folder, ...words);
  child.stderr.on("data", (text) => text.includes("1981 finished") && child.kill("SIGINT"));
  const stopped = await result;
  expect(stopped.code).toBe(130);
  expect(stopped.stderr).toContain("1981: conditioned, month 1 of 3");
  const [, kept] = /Kept (\d) of 4 years in out.json.partial/.exec(stopped.stderr);

  const { code, stdout, stderr } = await jusante(folder, ...words);
  expect(code, stderr).toBe(0);
  expect(stderr).toContain(`Resuming with ${kept} of 4 years`);
  expect(stderr.match(/^\d{4} finished/gm)).toHaveLength(4 - kept);
  expect(stdout).toContain("Cost less that of conditioned");
  const { members, origin } = JSON.parse(readFileSync(join(folder, "out.json"), "utf8"));
  expect(members.map(({ year }) => year)).toEqual([1981, 1982, 1983, 1984]);
  expect(members[0]).toEqual(JSON.parse(JSON.stringify((await runBacktest(input, [1981], options)).members[0])));
  expect(origin.options).toMatchObject({ policies: "conditioned,hedge", scenarioCount: 3 });
  expect(["out.html", "out.json.partial"].map((name) => existsSync(join(folder, name)))).toEqual([true, false]);
});

test("kept years are used only whole, and by the same case and options", async () => {
  const out = join(scratchFolder(), "out.json");
  const order = { kind: "backtest", years: [1981, 1982, 1983], options: { seed: 1 } };
  const open = (changes = {}, ofCase = input) => Checkpoint.beside([out], ofCase, { ...order, ...changes }, vi.fn());
  const year = (year) => ({ year, status: "completed", cost: 10 });
  const first = await open();
  first.keep(year(1981));
  appendFileSync(first.path, readFileSync(first.path, "utf8").slice(0, -5));
  first.keep({ year: 1982, status: "failed", reason: "out of memory" });
  first.keep(year(1983));
  expect((await open()).members).toEqual([year(1981), year(1983)]);
  expect((await open({}, { ...input, annualDiscountRate: 0 })).members).toEqual([]);

  const other = await open({ options: { seed: 2 } });
  expect(other.members).toEqual([]);
  other.keep({ ...year(1981), cost: 20 });
  await other.discard();
  expect((await open({ years: [1983, 1990] })).members).toEqual([year(1983)]);
  writeFileSync(first.path, readFileSync(first.path, "utf8").replace('"cost":10', '"cost":11'));
  expect((await open()).members).toEqual([year(1983)]);
  writeFileSync(first.path, "my notes");
  await expect(open()).rejects.toThrow("holds something else");
});

test("the library reports months and members, and runs only what is not finished", async () => {
  const [onMonth, onFinished, onMember] = [vi.fn(), vi.fn(), vi.fn()];
  const lost = (year) => ({ year, status: "failed", reason: "lost" });
  const finished = [lost(1990), lost(1975)];
  const { members } = await runBacktest(input, [1981, 1990], { ...options, finished, onMonth, onFinished, onMember });
  expect(members).toMatchObject([{ year: 1981, status: "completed" }, lost(1990)]);
  expect([onFinished.mock.calls, onMember.mock.calls]).toEqual([[[members[0]]], [[2, 2]]]);
  expect(onMonth.mock.calls[0]).toEqual([1981, 1, 6]);

  const scenarios = yearScenarios(input, [1981]);
  const given = [{ scenario: "1981", status: "failed", reason: "lost" }];
  expect((await runStudy(input, scenarios, { finished: given })).members).toEqual(given);
  await expect(runStudy(input, scenarios, { onFinished: () => Promise.reject(new Error("full")) })).rejects.toThrow(
    "full",
  );
});

test("the summary of every policy at a deck's size fits 100 columns, and says what weakens it", () => {
  const zeros = Array(14).fill(0);
  const subsystems = [
    {
      id: "city",
      marginalCost: zeros,
      storedEnergy: zeros,
      hydroGeneration: zeros,
      thermalGeneration: zeros,
      deficit: zeros,
    },
  ];
  const outcome = (thermal) => ({
    cost: thermal + 3e9,
    costBreakdown: { thermal, deficit: 0, surplus: 0, water: 0, outflow: 2e9, finalVolume: 0, futureCost: 1e9 },
    finalStoredEnergy: 150_000,
    hardLimitsMissed: [],
    subsystems,
  });
  const member = (year, saving, more) => ({
    year,
    status: "completed",
    ...outcome(200e9),
    policies: POLICIES.map((policy) =>
      policy === "hedge"
        ? { policy, ...outcome(200e9 - saving), fallbackMonths: ["2025-05"] }
        : { policy, ...outcome(200e9), fallbackMonths: [] },
    ),
    lowerBound: outcome(160e9),
    ...more,
  });
  const describe = (...members) => describeBacktest(summariseBacktest(valley(), members, { policies: POLICIES }));
  const lines = describe(member(1999, 9.9e9, { provisionalMonths: 2 }), member(2000, 10.1e9, { wrappedMonths: 5 }));
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(100);
  for (const pattern of [
    /WARNING: hedge found no optimum.*1999 \(1 month\)/,
    /provisional.*: 1999 \(2 months\)\nPast the record's end.*: 2000 \(5 months\)/,
    /in R\$ million.*\n +mean +conditioned +hedge .* bound\n/,
    /fuel +200,000 +200,000 +190,000 .* 160,000\n/,
    /minimum outflow +2,000 /,
    /hedge +-10,000 +-11,271 to -8,729 +cheaper +2 of 2 +25.0\n/,
    /intervals are too narrow. Start them 2 years apart/,
    /2000 +203,000 +0 +-10,100 .* -40,000$/,
  ])
    expect(lines.join("\n")).toMatch(pattern);
  expect(describe(member(1990, 1e9), member(1992, 2e9)).join()).not.toContain("too narrow");
});

test.each([
  [{ policies: ["mean"], forecaster: "mean" }, "--forecaster: cannot be used with --policies"],
  [{ policies: ["mean"], finalStorage: 50 }, "--final-storage: has no effect"],
  [{ policies: ["hedge"], risk: { alpha: 0.5, lambda: 0.5 } }, "--risk: applies to hedge-cvar"],
  [{ seed: 0 }, "--seed: needs --policies"],
])("the flags %j are refused", (flags, message) => {
  expect(() => backtestOptionsOf(flags)).toThrow(message);
});
