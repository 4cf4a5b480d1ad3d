import { expect, test } from "vitest";
import { runBacktest, runStudy, solve, yearScenarios } from "../../dist/lib/index.js";
import { withRecordedInflows } from "../../lib/case/inflow-record.js";
import { renderComparison } from "../../lib/report/comparison.js";
import { renderReport } from "../../lib/report/report.js";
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

test("a comparison of unlike plans gives warnings in place of a change in cost", async () => {
  const later = { ...runOfRiver(), horizon: { start: "2026-01", months: 2 } };
  const [one, other] = [await solve(runOfRiver()), await solve(later)];
  const page = await open(renderComparison(one, { ...other, status: "timeLimit" }, { language: "pt-BR" }));
  const text = await page.locator(".page").innerText();
  expect(text).toMatch(/nenhum mês em comum.*B não é um plano ótimo.*não são comparáveis/s);
  expect(text).not.toContain("B − A");
});
