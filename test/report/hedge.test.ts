import { expect, test } from "vitest";
import { hedgeValid } from "../../lib/planning/hedge/hedge.js";
import { renderComparison } from "../../lib/report/comparison.js";
import { renderReport } from "../../lib/report/report.js";
import { lakeCase, RISK, rains } from "./lake-case.js";
import { MARKUP, open, rows, tooltip } from "./open-report.js";
import { peakCase } from "./peak-case.js";

const hedge = await hedgeValid(lakeCase(), { scenarios: rains(MARKUP), risk: RISK });
const text = (page, selector) => page.locator(selector).innerText();

test("a hedge's report gives the decision, the outlook, what changed and what it assumed, in both languages", async () => {
  const page = await open(renderReport(hedge));
  expect((await page.locator("h2").allInnerTexts()).slice(0, 5)).toEqual([
    "Decision for Dec 2024",
    "Outlook",
    "Scenarios",
    "What hedging changed",
    "Assumptions",
  ]);
  expect(await rows(page, "decision")).toEqual([
    ["town", "400.00"],
    ["town", "40", "60", "30.0%"],
    ["gas", "town", "90.00", "60", "60"],
    // 1 hm³ gives 277.8 MWh.
    ["lake", "town", "70.0%", "30.0%", "400.00", "111,111", "80"],
  ]);
  expect(await text(page, "#decision")).not.toContain("Nothing is hedged");
  expect(await text(page, "#outlook .alarming")).toMatch(/Risk of deficit\s+25\.0%/);
  expect(await tooltip(page, "outlook", "Marginal cost")).toMatch(/Dec 2024.*P5–P95: 400 – 400/s);
  // 744 hours of R$ 5,400, and as many of R$ 16,000.
  expect((await rows(page, "members"))[0].slice(0, 4)).toEqual([MARKUP, "25.0%", "40.0%", "15.9"]);
  const changes = await rows(page, "changes");
  expect(changes).toContainEqual(["town", "90.00", "400.00", "+310.00"]);
  expect(changes).toContainEqual(["gas", "55", "60", "+5"]);
  expect(changes).toContainEqual(["lake", "25.0", "30.0", "+5.0"]);
  expect(await text(page, "#assumptions")).toMatch(/dearest 25%.*weighs 20%.*once, to the whole cost.*no value/s);
  await page.getByRole("button", { name: "Português" }).click();
  expect(await text(page, "#decision")).toMatch(/Decisão para dez\/2024.*400,00 R\$\/MWh/s);
});

test("prices are by load level, a missed limit is shown, and a phone needs no sideways scrolling", async () => {
  const scenarios = [0, 5].map((flow) => ({ name: `${flow} m³/s`, inflows: [[0, flow, flow]] }));
  const report = renderReport(await hedgeValid(peakCase(), { scenarios }));
  const page = await open(report, { viewport: { width: 390, height: 800 } });
  expect(await text(page, "#decision")).toMatch(
    /Ponta\s+light.*town\s+300\.00\s+100\.00\s+150\.00.*Geração mínima.*All month\s+10 MW/s,
  );
  await page.evaluate('dispatchEvent(new Event("beforeprint"))');
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(390);
  for (const plot of await page.locator(".plot").all()) expect((await plot.boundingBox()).height).toBeGreaterThan(200);
});

test("an infeasible or unfinished hedge says so and holds no prices, and conflicts name their scenario", async () => {
  const short = await hedgeValid(lakeCase({ deficitTiers: undefined }), { scenarios: rains() });
  const page = await open(renderReport(short));
  expect(await text(page, "#diagnosis")).toMatch(/Infeasible.*Jan 2025, scenario dry/s);
  const report = renderReport(await hedgeValid(lakeCase(), { scenarios: rains(), iterationLimit: 2 }));
  const unfinished = await open(report);
  expect(await unfinished.getByRole("alert").innerText()).toContain("iteration limit");
  for (const each of [page, unfinished])
    expect(await each.locator("#data").textContent()).not.toContain("marginalCost");
});

test("scenarios that share no month have an outlook and no decision", async () => {
  const scenarios = [50, 60].map((flow) => ({ name: String(flow), inflows: [[flow, flow]] }));
  const page = await open(renderReport(await hedgeValid(lakeCase(), { scenarios })));
  expect(await text(page, "#decision")).toContain("no decision in common");
  expect(await page.locator("#decision table, #changes").count()).toBe(0);
  expect(await page.locator("#outlook figure").count()).toBeGreaterThan(0);
});

test("equal scenarios are said to hedge nothing", async () => {
  const scenarios = ["one", "other"].map((name) => ({ name, inflows: [[50, 50]] }));
  const page = await open(renderReport(await hedgeValid(lakeCase(), { scenarios })));
  expect(await text(page, "#decision")).toMatch(/Nothing is hedged.*must differ/);
});

test("no chart magnifies the solver's rounding", async () => {
  const scenarios = [150, 200].map((flow) => ({ name: String(flow), inflows: [[150, flow]] }));
  const free = await hedgeValid(lakeCase(), { scenarios });
  free.statistics.system.marginalCost.mean = [-0.002, 0.02];
  const plot = (await open(renderReport(free))).getByRole("img", { name: "Marginal cost" });
  await plot.scrollIntoViewIfNeeded();
  await plot.locator("svg").waitFor();
  const ticks = (await plot.locator("text").allTextContents()).map(Number).filter(Number.isFinite);
  expect([Math.min(...ticks), Math.max(...ticks)]).toEqual([0, 1]);
});

test("a comparison says how it reads a hedge, and sets its risk-adjusted cost apart", async () => {
  const page = await open(renderComparison(hedge.meanPlan, hedge));
  expect(await text(page, "#summary")).toMatch(/B is a hedge over 2 scenarios.*Dec 2024 are its decision/s);
  expect((await rows(page, "first-month"))[0]).toEqual(["town", "90.00", "400.00", "+310.00"]);
  const millions = (await rows(page, "summary")).map(([title, , b]) => [
    title,
    (b.replaceAll(",", "") / 1e6).toFixed(2),
  ]);
  expect(millions).toContainEqual(["Operating cost", "6.99"]);
  expect(millions).toContainEqual(["Risk-adjusted cost", "8.78"]);
});
