import { beforeAll, expect, test } from "vitest";
import { readCase } from "../../../lib/formats/case-file.js";
import { tableNamed, tablesOf } from "../../../lib/formats/exports/tables.js";
import { parseResult } from "../../../lib/formats/results/result-file.js";
import { readScenarios } from "../../../lib/formats/updates/read-scenarios.js";
import { hedgeValid } from "../../../lib/planning/hedge/hedge.js";

let hedge: Awaited<ReturnType<typeof hedgeValid>>;

beforeAll(async () => {
  const input = await readCase("examples/hedge-didactic.json");
  const { scenarios } = await readScenarios(input, "examples/hedge-didactic.incremental.csv");
  hedge = JSON.parse(JSON.stringify(await hedgeValid(input, { scenarios })));
});

const reread = (value) => parseResult({ name: "hedge.json", bytes: Buffer.from(JSON.stringify(value)) });

function records(result, name) {
  const { header, rows } = tableNamed(tablesOf(result), name);
  return rows.map((row) => Object.fromEntries(header.map((heading, column) => [heading, row[column]])));
}

test("a saved hedge is read whole", () => {
  expect(reread(hedge)).toEqual(hedge);
});

test.each([
  [(copy) => copy.scenarios.splice(0), "scenarios: is empty"],
  [(copy) => copy.scenarios[1].plan.hydroPlants[0].volume.pop(), /scenarios\[1\].*volume: has 11 values for 12/],
  [(copy) => copy.scenarios[1].plan.hydroPlants.pop(), /scenarios\[1\].*does not fit the hedge's case/],
  [(copy) => copy.scenarios[0].inflows.furnas.pop(), "needs 12 values for furnas"],
  [(copy) => copy.meanPlan.lines.reverse(), "meanPlan: does not fit"],
  [(copy) => copy.statistics.system.marginalCost.p5.pop(), "p5: has 11 values"],
])("a damaged hedge is refused with the place: %s", (damage, message) => {
  const copy = structuredClone(hedge);
  damage(copy);
  expect(() => reread(copy)).toThrow(message);
});

test("each scenario's rows have its own inflows, and the same first month", () => {
  const furnas = records(hedge, "hydro_plants").filter(({ plant }) => plant === "furnas");
  expect(furnas.map((row) => row["incremental inflow (m³/s)"])).toEqual(
    hedge.scenarios.flatMap(({ inflows }) => inflows.furnas),
  );
  const [{ "target (hm³)": target }] = records(hedge, "decision_reservoirs").filter(({ plant }) => plant === "furnas");
  const first = furnas.filter(({ date }) => date.getTime() === furnas[0].date.getTime());
  expect(first.map((row) => [row.scenario, row["volume (hm³)"]])).toEqual(
    hedge.scenarios.map(({ id }) => [id, target]),
  );
});

test("the decision has a price for each level, and the scenarios' weighted costs make the hedge's", () => {
  const [{ id, byLevel }] = hedge.scenarios[0].plan.subsystems;
  const prices = records(hedge, "decision_prices_by_level").filter(({ subsystem }) => subsystem === id);
  expect(prices.map((row) => [row.level, row["marginal cost (R$/MWh)"]])).toEqual(
    ["peak", "medium", "light"].map((level) => [level, byLevel[level].marginalCost[0]]),
  );
  const weighted = records(hedge, "scenarios").reduce((sum, row) => sum + row["risk weight"] * row["cost (R$)"], 0);
  expect(weighted / hedge.cost).toBeCloseTo(1, 5);
});

test("a hedge that is not optimal has no decision to export", () => {
  expect(records({ ...hedge, status: "stalled" }, "decision_subsystems")).toEqual([]);
});
