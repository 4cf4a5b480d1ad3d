import { expect, test } from "vitest";
import { describeComparison } from "../../cli/terminal/comparison-summary.js";
import { describeChanges } from "../../cli/terminal/schedule-summary.js";
import { PlanChanges } from "../../lib/contracts/generated/jusante/v1/replan.js";
import { solve } from "../../lib/optimise/solve.js";
import { withCase } from "../../lib/plan/plan.js";
import { costAtRate } from "../../lib/plan/rediscount.js";
import { comparePlans } from "../../lib/planning/comparison.js";
import { expectedPlanOf } from "../../lib/planning/expected-plan.js";
import { hedgeValid } from "../../lib/planning/hedge/hedge.js";
import { lakeCase, RISK, rains } from "../report/lake-case.js";
import { operatedCase } from "../support/cases/operated-case.js";
import { smallCase } from "../support/cases/small-case.js";
import { example } from "../support/solved.js";

const planOf = async (input) => withCase(await solve(input), input);
const didactic = example("thesis-didactic-limited");
const [plan, small] = [await planOf(didactic), await planOf(smallCase())];

test("plans at different discount rates are set side by side at the first one's rate", async () => {
  const discounted = await planOf({ ...didactic, annualDiscountRate: 0.12 });
  expect(discounted.cost).toBeLessThan(plan.cost);
  expect(costAtRate(discounted, discounted.case, 0) / 1_478_592_086).toBeCloseTo(1, 7);
  const warning = /A is discounted at 0 % a year and B at 12 %.* B costs R\$ 1,478,592,0\d\d .* is the dearer plan/;
  const text = describeComparison(plan, discounted, 5).join("\n");
  expect(text).toMatch(warning);
  expect(text).not.toContain("Operating cost");
  expect(describeChanges(PlanChanges.create(comparePlans(plan, discounted))).join("\n")).toMatch(warning);
});

test("at its own rate, a plan with load levels, group limits and a future cost has its own cost", async () => {
  const input = { ...operatedCase(), annualDiscountRate: 0.1, loadLevelMonths: 1 };
  const operated = await planOf(input);
  expect(costAtRate(operated, operated.case, 0.1) / operated.cost).toBeCloseTo(1, 12);
});

test("a hedge is restated scenario by scenario, and its weights of risk are compared", async () => {
  const neutral = await hedgeValid(lakeCase(), { scenarios: rains() });
  const discounted = await hedgeValid({ ...lakeCase(), annualDiscountRate: 0.1 }, { scenarios: rains(), risk: RISK });
  expect(comparePlans(neutral, discounted).warnings.join("\n")).toMatch(/At A's rate, B costs.*weigh risk/s);
  const [warning] = comparePlans(neutral, { ...expectedPlanOf(discounted), cost: 1 }).warnings;
  expect(warning).toMatch(/B at 10 %, so their costs cannot be compared\.$/);
});

test("a line with its ends swapped does not move", async () => {
  const lines = didactic.lines.map((line) =>
    line.id === "seco--sul"
      ? { ...line, from: line.to, to: line.from, minFlow: -line.maxFlow, maxFlow: -line.minFlow }
      : line,
  );
  const { moves, warnings } = comparePlans(plan, await planOf({ ...didactic, lines }));
  expect(moves.filter(({ list }) => list === "lines")).toEqual([]);
  expect(warnings).toEqual([expect.stringMatching(/ends swapped in B.*: seco--sul$/)]);
});

const [furnas, estreito] = smallCase().hydroPlants;

test.each([
  [{ headAt: "end" }, /headAt/],
  [{ futureCost: [{ constant: 1e9, waterValues: { furnas: 1e6 } }] }, /different future cost functions/],
  [{ hydroPlants: [{ ...furnas, initialVolume: 900 }, estreito] }, /start from other volumes .*: furnas/],
  [{ hydroPlants: [{ ...furnas, minFinalVolume: 600 }, estreito] }, /B ends with [\d,]+ MW-month more/],
  [{ hydroPlants: [{ ...furnas, minOutflow: 5000 }, estreito], penalties: { outflow: 9 } }, /different prices/],
  [{ loadLevels: operatedCase().loadLevels }, /load levels: 0 in A and 3 in B/],
  [
    { subsystems: [...smallCase().subsystems, { id: "west" }], lines: [{ id: "link", from: "south", to: "west" }] },
    /stand for another .*: link/,
  ],
])("a comparison notes %j", async (changes, note) => {
  expect(comparePlans(small, await planOf({ ...smallCase(), ...changes })).warnings.join("\n")).toMatch(note);
});

test("like plans have no caveat, and a plan without its case has one", () => {
  expect(comparePlans(small, small).warnings).toEqual([]);
  expect(comparePlans(small, { ...small, case: undefined }).warnings[0]).toMatch(/lacks its case/);
});
