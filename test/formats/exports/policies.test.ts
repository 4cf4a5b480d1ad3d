import { expect, test } from "vitest";
import { runBacktest } from "../../../dist/lib/index.js";
import { tableNamed, tablesOf } from "../../../lib/formats/exports/tables.js";
import { parseResult } from "../../../lib/formats/results/result-file.js";
import { valley } from "../../planning/recorded-valley.js";

const input = valley({ horizon: { start: "2025-04", months: 3 } });
const options = { policies: ["mean", "conditioned"], scenarioCount: 3, threads: 1 };
const backtest = await runBacktest(input, [1985, 1990], options);
const read = (saved) => parseResult({ name: "b.json", bytes: Buffer.from(JSON.stringify(saved)) });

function records(name) {
  const { header, rows } = tableNamed(tablesOf(read(backtest)), name);
  return rows.map((row) => Object.fromEntries(header.map((heading, column) => [heading, row[column]])));
}

test("the policies' years add up to their costs, and average to their means and differences", () => {
  const [policies, years] = [records("policies"), records("policy_years")];
  expect(policies.map(({ policy }) => policy)).toEqual(["mean", "conditioned", "lower-bound"]);
  for (const row of [...policies, ...years]) {
    const parts = Object.keys(row).filter((heading) =>
      /(thermal cost|deficit cost|future cost|penalty) /.test(heading),
    );
    expect(parts.reduce((sum, part) => sum + row[part], 0)).toBeCloseTo(row["cost (R$)"], 2);
  }
  const meanOf = (name, heading) =>
    years.filter(({ policy }) => policy === name).reduce((sum, row) => sum + row[heading] / 2, 0);
  for (const row of policies) expect(meanOf(row.policy, "cost (R$)")).toBeCloseTo(row["cost (R$)"], 2);
  expect(meanOf("mean", "difference (R$)")).toBeCloseTo(policies[0]["difference (R$)"], 2);
  expect(policies[0]["interval low (R$)"]).toBe(backtest.comparison.policies[0].difference.interval.low);
  expect(records("summary")[0]).toMatchObject({ "reference policy": "conditioned", scenarios: 3, forecaster: null });
});

test("each policy has its own months", () => {
  const months = records("policy_months").filter(({ year, policy }) => year === 1990 && policy === "mean");
  expect(months.map((row) => row["stored energy (MW-month)"])).toEqual(
    backtest.members[1].policies[0].subsystems[0].storedEnergy,
  );
});

test.each([
  [
    "policies[0].subsystems[0] (city).deficit: has 2 values",
    (saved) => saved.members[0].policies[0].subsystems[0].deficit.pop(),
  ],
  ["members[1].policies: must be those of the comparison", (saved) => saved.members[1].policies.reverse()],
  ["members[0].policies: needs a comparison", (saved) => delete saved.comparison],
  ["members[0].lowerBound: is missing", (saved) => delete saved.members[0].lowerBound],
  ["policies[1].subsystems: must be those", (saved) => saved.members[0].policies[1].subsystems.pop()],
  ["comparison.policies: lacks the reference", (saved) => saved.comparison.policies.pop()],
  ["policies[0].difference: is missing", (saved) => delete saved.comparison.policies[0].difference],
  ["comparison.policies: must be empty", (saved) => saved.members.splice(0)],
])("a damaged file is refused with %s", (message, damage) => {
  const saved = JSON.parse(JSON.stringify(backtest));
  damage(saved);
  expect(() => read(saved)).toThrow(message);
});
