import { expect, test } from "vitest";
import { windowOf } from "../../lib/case/window.js";
import { solve } from "../../lib/optimise/solve.js";
import { comparePlans } from "../../lib/planning/comparison.js";
import { expectedPlanOf } from "../../lib/planning/expected-plan.js";
import { hedgeValid } from "../../lib/planning/hedge/hedge.js";
import { lakeCase, RISK, rains } from "../report/lake-case.js";
import { smallCase } from "../support/cases/small-case.js";

const plan = await solve(smallCase());

test("moves are ranked by their share of the largest figure in their unit, and rounding is no move", () => {
  const after = structuredClone(plan);
  after.hydroPlants[0].volume[0] += 1;
  after.hydroPlants[0].volume[1] += 50;
  after.subsystems[0].marginalCost[2] += 40;
  after.lines[0].flow[0] += 1e-4;
  after.hydroPlants.reverse();
  const { moves, sameHorizon } = comparePlans(plan, after);
  expect(sameHorizon).toBe(true);
  expect(moves).toMatchObject([
    { list: "hydroPlants", id: "furnas", quantity: "volume", month: "2008-12", unit: "hm³" },
    { list: "subsystems", id: "south", quantity: "marginalCost", month: "2009-01", unit: "R$/MWh" },
  ]);
  expect(moves[1].after - moves[1].before).toBeCloseTo(40);
  after.subsystems[0].marginalCost[2] += 5000;
  expect(comparePlans(plan, after).moves[0].id).toBe("south");
});

test("plans are lined up by calendar month", async () => {
  const later = JSON.parse(
    JSON.stringify(plan, (_, value) => (typeof value?.[0] === "number" ? value.slice(1) : value)),
  );
  later.horizon = { start: "2008-12", months: 2 };
  expect(comparePlans(plan, later)).toMatchObject({ sameHorizon: false, shared: later.horizon, moves: [] });
  const first = await solve(windowOf(smallCase(), 0, 1));
  expect(comparePlans(first, later)).toMatchObject({ shared: undefined, moves: [] });
});

test("a hedge is compared by its decision, and then by its probability-weighted means", async () => {
  const neutral = await hedgeValid(lakeCase(), { scenarios: rains() });
  const averse = await hedgeValid(lakeCase(), { scenarios: rains(), risk: RISK });
  const { subsystems, cost, costBreakdown } = expectedPlanOf(neutral);
  expect(subsystems[0].marginalCost[0]).toBe(neutral.scenarios[1].plan.subsystems[0].marginalCost[0]);
  expect(subsystems[0].deficit[1]).toBeCloseTo(0.25 * 10, 3);
  expect(costBreakdown.thermal + costBreakdown.deficit).toBeCloseTo(cost, 0);

  const { moves, costAfter } = comparePlans(neutral, averse);
  expect(costAfter).toBe(averse.cost);
  expect(moves[0]).toMatchObject({ quantity: "marginalCost", month: "2024-12" });
  expect([moves[0].before, moves[0].after].map(Math.round)).toEqual([250, 400]);
  expect(comparePlans(neutral, neutral).moves).toEqual([]);
});
