import { expect, test } from "vitest";
import { runBacktest, runStudy, solve, yearScenarios } from "../../dist/lib/index.js";
import { withRecordedInflows } from "../../lib/case/inflow-record.js";
import { renderComparison } from "../../lib/report/comparison.js";
import { renderReport } from "../../lib/report/report.js";
import { valley } from "../planning/recorded-valley.js";
import { runOfRiver } from "../support/cases/run-of-river.js";
import { MARKUP, open, rows, tooltip } from "./open-report.js";

const YEARS = [1950, 1951, 1952, 1953];

const study = (input, years = YEARS) => runStudy(input, yearScenarios(input, years), { threads: 1 });

test("a study shows its risk, its fans and its dearest scenario, in both languages", async () => {
  const page = await open(renderReport(await study(runOfRiver())));
  expect(await page.locator(".card.alarming").innerText()).toMatch(/Risk of deficit\s+25\.0%/);
  // Gas gives 60, 50, 40 and 20 MW in the four years.
  expect(await tooltip(page, "system", "Thermal generation")).toMatch(/P5–P95: 23 – 58\.5.*Median: 45.*Mean: 42\.5/s);
  // 1,416 hours of 60 MW at R$ 100 and 30 MW at R$ 1,000.
  expect((await rows(page, "members"))[0]).toEqual(["1950", "51.0", "0.0", "51.0", "60", "30", "0"]);
  await page.getByRole("button", { name: "Português" }).click();
  expect(await page.locator(".card.alarming").innerText()).toMatch(/Risco de déficit\s+25,0%/);
});

test("a study says what its figures leave out, even when that is everything", async () => {
  const input = { ...runOfRiver({ deficitTiers: undefined }), name: MARKUP };
  const page = await open(renderReport(await study(input)));
  expect(await page.locator("h1").innerText()).toBe(MARKUP);
  expect(await page.getByRole("alert").innerText()).toContain("1 of 4");
  expect((await rows(page, "summary"))[0].slice(0, 2)).toEqual(["1950", "infeasible"]);
  const empty = await open(renderReport(await study(input, [1950])));
  expect(await empty.getByRole("alert").innerText()).toContain("1 of 1");
  expect(await empty.locator(".card, figure").count()).toBe(0);
});

test("a backtest shows the year that is chosen", async () => {
  const page = await open(renderReport(await runBacktest(runOfRiver(), YEARS, { forecaster: "perfect", threads: 1 })));
  expect(await page.locator("#summary").innerText()).toContain("perfect foresight");
  expect((await rows(page, "members")).map(([year]) => Number(year))).toEqual(YEARS);
  expect(await tooltip(page, "year", "Marginal cost")).toContain("town: 1,000");
  await page.locator("#year select").selectOption("1953");
  expect(await tooltip(page, "year", "Marginal cost")).toContain("town: 100");
});

test("a backtest of policies sets them side by side, and says what weakens them, on a phone", async () => {
  const input = valley({ horizon: { start: "2025-04", months: 3 } });
  const options = { policies: ["conditioned", "hedge", "perfect"], scenarioCount: 3, threads: 1 };
  const backtest = await runBacktest(input, [1985, 1990, 1995], options);
  const [first, second] = backtest.members;
  first.policies[1].fallbackMonths = ["2025-05"];
  Object.assign(second, { provisionalMonths: 2, wrappedMonths: 1 });
  const page = await open(renderReport(backtest), { viewport: { width: 390, height: 800 } });
  const summary = await page.locator("#summary").innerText();
  expect(summary).toMatch(/^Summary\s+These 3 years/);
  expect(summary).toMatch(
    /conditioned mean: Hedge in 1985 \(1 month\).*used in 1990 \(2 months\).*happened: 1990 \(1 month\)/s,
  );
  expect(summary).not.toMatch(/overlap|Too early/);

  const figures = (row) => row.slice(1).map((cell) => Number(cell.replace("−", "-").replaceAll(",", "")));
  const millions = (costs) => costs.map((cost) => expect.closeTo(cost / 1e6, 0.9));
  const { policies, lowerBound } = backtest.comparison;
  const total = (await rows(page, "costs")).find(([title]) => title === "Total cost");
  expect(figures(total)).toEqual(millions([...policies, lowerBound].map(({ cost }) => cost)));
  const [differences] = await rows(page, "differences");
  expect(figures(differences)).toEqual(millions(first.policies.slice(1).map(({ cost }) => cost - first.cost)));
  expect((await rows(page, "worst"))[1][0]).toBe(String(policies[0].worstYear.year));
  await page.locator("#year select").selectOption("1990");
  const price = Math.round(second.policies[2].subsystems[0].marginalCost[0]);
  expect(await tooltip(page, "year", "Marginal cost")).toMatch(
    new RegExp(`Apr.*Hedge: .*Perfect foresight: ${price}`, "s"),
  );

  await page.getByRole("button", { name: "Português" }).click();
  expect(await page.locator(".verdict").innerText()).toMatch(/^Estes 3 anos/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test("a comparison ranks the moves, draws both plans and keeps names as text", async () => {
  const input = runOfRiver();
  input.thermalPlants[0].id = MARKUP;
  const [wet, dry] = [await solve(withRecordedInflows(input, 1953)), await solve(withRecordedInflows(input, 1950))];
  const page = await open(renderComparison(wet, dry));
  expect(await rows(page, "summary")).toContainEqual(["deficit", "0", "42,480,000", "+42,480,000"]);
  expect((await rows(page, "moves")).map((row) => [row[0], row.at(-1)])).toEqual([
    ["town", "+900.00"],
    ["river", "−70.00"],
    [MARKUP, "+40.00"],
    ["town", "+30.00"],
  ]);
  await page.locator("#moves select").selectOption("Thermal plant (1)");
  expect(await tooltip(page, "moves", MARKUP)).toMatch(/A: 20\s+B: 60/);
});

test.each([
  ["en", /discounted at 0 % a year and B at 12\.5 %.*At A's rate, B costs R\$ [\d,]+ /s],
  ["pt-BR", /descontado a 0 % ao ano e B a 12,5 %.*À taxa de A, B custa R\$ [\d.]+ /s],
] as const)("a comparison in %s names two discount rates in place of a change in cost", async (language, warning) => {
  const inputs = [runOfRiver(), { ...runOfRiver(), annualDiscountRate: 0.125 }];
  const [one, other] = await Promise.all(inputs.map(async (input) => ({ ...(await solve(input)), case: input })));
  const text = await (await open(renderComparison(one, other, { language }))).locator(".page").innerText();
  expect(text).toMatch(warning);
  expect(text).not.toContain("Cost, R$");
  expect(text).not.toContain("Custo, R$");
});

test("a comparison of unlike plans gives warnings in place of a change in cost", async () => {
  const later = { ...runOfRiver(), horizon: { start: "2026-01", months: 2 } };
  const [one, other] = [await solve(runOfRiver()), await solve(later)];
  const page = await open(renderComparison(one, { ...other, status: "timeLimit" }, { language: "pt-BR" }));
  const text = await page.locator(".page").innerText();
  expect(text).toMatch(/nenhum mês em comum.*B não é um plano ótimo.*não são comparáveis/s);
  expect(text).not.toContain("B − A");
});
