import { afterAll, expect, onTestFinished, test } from "vitest";
import { describeBacktest } from "../../cli/terminal/backtest-summary.js";
import { describeComparison } from "../../cli/terminal/comparison-summary.js";
import { describeNotes } from "../../cli/terminal/notes.js";
import { summarise } from "../../cli/terminal/summary.js";
import { tableNamed, tablesOf } from "../../lib/formats/exports/tables.js";
import { renderReport, solve } from "../../lib/index.js";
import { withCase } from "../../lib/plan/plan.js";
import { summariseBacktest } from "../../lib/planning/backtest/backtest.js";
import { comparePlans } from "../../lib/planning/comparison.js";
import { renderComparison } from "../../lib/report/comparison.js";
import { launchBrowser, openPage } from "../support/servers/browser.js";
import { peakCase } from "./peak-case.js";

const solved = async (input) => withCase(await solve(input), input);
const input = peakCase();
const [plan, eased, browser] = await Promise.all([solved(input), solved(peakCase(150)), launchBrowser()]);
afterAll(() => browser.close());
// 10 MW for December's 744 hours, at R$ 1,000. How much is unavoidable is the audit's to find, and is only shown here.
plan.penalties = [{ limit: "groupMin", id: "floor", cost: 7_440_000, unavoidable: 7_000_000 }];

async function open(report) {
  const { page, errors } = await openPage(browser, "about:blank");
  onTestFinished(() => page.close());
  await page.setContent(report);
  await page.evaluate('dispatchEvent(new Event("beforeprint"))');
  return { page, errors, text: (selector) => page.locator(selector).innerText() };
}

function rowsOf(result, name) {
  const { header, rows } = tableNamed(tablesOf(result), name);
  const rounded = (cell) => (typeof cell === "number" ? Math.round(100 * cell) / 100 + 0 : cell);
  return rows.map((row) => Object.fromEntries(row.map((cell, at) => [header[at], rounded(cell)])));
}

test("the summary gives the operating cost first, then prices by level, and groups by name", () => {
  const text = summarise(input, plan).join("\n");
  // Two months of 744 hours at R$ 9,500 an hour, and one of 672 at R$ 7,000.
  expect(text).toMatch(
    /Operating cost, R\$ +18,840,00\d\n.*\nFuture cost, R\$ +5,000,00\d\nPenalties, R\$ +7,440,00\d/,
  );
  expect(text).toMatch(/group limits +7,440,00\d {2}of which unavoidable 7,000,000\nTotal cost, R\$ +31,280,00\d/);
  expect(text).toMatch(/2 months with levels\n +Ponta +light\ntown +300.00 +100.00/);
  expect(text).toMatch(/Gasoduto <b>Sul<\/b> +2 +200.00 R\$\/MWh/);
  expect(text).toContain("floor, 2024-12, light: group minimum short by 10 MW (Geração mínima)");
});

test("a backtest's future cost is no penalty", async () => {
  const subsystems = [
    {
      id: "town",
      marginalCost: [0],
      storedEnergy: [0],
      plannedStoredEnergy: [0],
      hydroGeneration: [0],
      thermalGeneration: [0],
      deficit: [0],
    },
  ];
  const costBreakdown = { ...plan.costBreakdown, thermal: 100, deficit: 0, groupLimits: 3, futureCost: 20 };
  const year = { year: 2000, status: "completed", cost: 123, costBreakdown, hardLimitsMissed: [], subsystems };
  const month = { ...input, horizon: { start: "2024-12", months: 1 } };
  const backtest = summariseBacktest(month, [year]);
  expect(describeBacktest(backtest).join("\n")).toMatch(/future cost +penalties.*\n2000 +100 +20 +3 +123 /s);
  const { text } = await open(renderReport(backtest));
  expect(await text("#summary")).toMatch(/Mean penalties\s+R\$ 3\s/);
});

test("the short list of notes stands for the long one, and never for a warning", () => {
  const notes = { summary: [], leftOut: ["long"], brief: ["short"], warnings: ["doubt"] };
  expect(describeNotes(notes).slice(1)).toEqual(["  short", "WARNING: doubt"]);
  expect(describeNotes(notes, { detail: true }).slice(1)).toEqual(["  long", "WARNING: doubt"]);
  expect(describeNotes({ ...notes, brief: [] })).toContain("  long");
});

test("exports give each level's figures, and each group limit beside the bound that holds there", () => {
  const prices = rowsOf(plan, "subsystems_by_level");
  expect(prices.map((row) => [row.level, row["demand (MW)"], row["marginal cost (R$/MWh)"]].join())).toEqual([
    "peak,100,300",
    "peak,100,300",
    "light,60,100",
    "light,60,100",
  ]);
  const groups = rowsOf(plan, "group_limits");
  expect(groups[1]).toMatchObject({ date: new Date("2025-01-01"), level: "peak", value: 50, max: 50, price: 200 });
  expect(groups[2]).toMatchObject({ level: "light", value: 60, min: null, max: 80, price: 0, "price unit": "R$/MWh" });
  expect(groups[4]).toMatchObject({ date: new Date("2025-02-01"), level: null, value: 70, max: null });
  expect(rowsOf(plan, "penalties")).toMatchObject([{ name: "Geração mínima", "unavoidable (R$)": 7e6 }]);
  expect(rowsOf(plan, "missed_limits").map(({ level }) => level)).toEqual(["light", "peak"]);
  const headers = (saved) => tablesOf(saved).map(({ header }) => header);
  expect(headers({ ...plan, case: undefined })).toEqual(headers(plan));
});

test("a comparison shows moves by level and of groups, over the months in which both plans have levels", async () => {
  const text = describeComparison(plan, eased, 20).join("\n");
  expect(text).toMatch(/town: marginal cost, peak, R\$\/MWh .* 300.00 +100.00 +-200.00/);
  expect(text).toMatch(/group gas: value, peak, MW .* 50.00 +100.00/);
  expect(text).toMatch(/Operating cost .* -3,720,00\d\n.*\nFuture cost .* 0\nPenalties/);
  expect(comparePlans(plan, eased).moves.filter(({ level }) => level)).toEqual([]);
  const shorter = await solved({ ...peakCase(150), loadLevelMonths: 1 });
  const moves = comparePlans(shorter, plan, { byLevel: true }).moves.filter(({ level }) => level);
  expect(new Set(moves.map(({ month }) => month))).toEqual(new Set(["2024-12"]));

  const { text: shown, errors } = await open(renderComparison(plan, eased));
  expect(await shown("#moves")).toMatch(/town, Ponta\s+Subsystem\s+Marginal cost, R\$\/MWh.*300.00\s+100.00/);
  expect(errors).toEqual([]);
});

test("the report shows levels, groups, penalties and the origin, in both languages", { timeout: 60_000 }, async () => {
  const origin = {
    version: "9.9.9",
    source: { name: "<i>deck</i>.zip", sha256: "abc123" },
    options: { inflowYear: 2014 },
    tables: [],
    notes: { summary: [], leftOut: ["Losses"], warnings: ["A doubt"] },
  };
  const { page, text, errors } = await open(renderReport({ ...plan, origin }));
  expect(await text("#answer")).toMatch(
    /Operating cost\s+R\$ 18.84 million\s.*Future cost.*unavoidable: R\$ 7 million/s,
  );
  expect(await text("#answer")).toMatch(/Geração mínima\s+Group minimum\s+Dec 2024, (Ponta|light)\s+10 MW\s+1\s*$/);
  expect(await text("#levels")).toMatch(/Jan 2025\s+300.00\s+100.00\s+150.00/);
  await page.getByRole("button", { name: "Gasoduto <b>Sul</b>" }).click();
  await page.evaluate('dispatchEvent(new Event("beforeprint"))');
  await page.locator("#group .plot").first().hover();
  await expect.poll(() => text("#group")).toMatch(/Sum: 50\s+Maximum: 50/);
  expect(await text("#origin")).toMatch(/<i>deck<\/i>.zip SHA-256 abc123.*inflowYear = 2014.*9.9.9.*A doubt.*Losses/s);
  await page.getByRole("button", { name: "Português" }).click();
  expect(await text("main")).toMatch(/Custo futuro.*Patamares.*300,00.*Restrições de conjunto.*Como foi feito/s);
  expect(errors).toEqual([]);
});

test("the report of a plan without its case still lists the groups", async () => {
  const { text, errors } = await open(renderReport({ ...plan, case: undefined }));
  expect(await text("#groups")).toMatch(/gas\s+2\s+0\s+200.00 R\$/);
  expect(errors).toEqual([]);
});
