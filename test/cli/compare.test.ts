import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { describeComparison } from "../../cli/terminal/comparison-summary.js";
import { withRecordedInflows } from "../../lib/case/inflow-record.js";
import { runOfRiver } from "../support/cases/run-of-river.js";
import { folderWith, jusante } from "../support/command-line.js";
import { solved } from "../support/solved.js";

const planOf = (year) => solved(withRecordedInflows(runOfRiver(), year));

async function folderWithPlans() {
  const folder = folderWith(runOfRiver());
  writeFileSync(join(folder, "wet.json"), JSON.stringify(await planOf(1953)));
  writeFileSync(join(folder, "dry.json"), JSON.stringify(await planOf(1950)));
  return folder;
}

test("compare prints the costs and the largest moves, and writes the page", async () => {
  const folder = await folderWithPlans();
  const flags = ["--top", "2", "--report", "page.html", "--language", "pt-BR"];
  const { code, stdout } = await jusante(folder, "compare", "wet.json", "dry.json", ...flags);
  expect(code).toBe(0);
  expect(stdout).toMatch(/deficit +0 +42,480,000 +\+42,480,000/);
  expect(stdout).toMatch(/town: marginal cost.*\+900\.00\nhydro river: generation.*-70\.00\nand 2 smaller moves/);
  expect(readFileSync(join(folder, "page.html"), "utf8")).toContain('<html lang="pt-BR">');
});

test.each([
  [["wet.json", "case.json"], /case\.json.*is not a plan/],
  [["wet.json", "dry.json", "--report", "dry.json"], /would overwrite dry\.json/],
])("compare %j is bad input", async (words, cause) => {
  const result = await jusante(await folderWithPlans(), "compare", ...words);
  expect(result).toMatchObject({ code: 2, stdout: "", stderr: expect.stringMatching(cause) });
});

test("prices are left out without an optimum, and cents do not come first", async () => {
  const [wet, dry] = [await planOf(1953), await planOf(1950)];
  expect(describeComparison(wet, { ...dry, status: "stalled" }, 5).join("\n")).not.toContain("marginal cost");
  wet.subsystems[0].marginalCost.fill(0);
  dry.subsystems[0].marginalCost.fill(0.03);
  expect(describeComparison(wet, dry, 5).at(-1)).toContain("marginal cost");
});

test("what makes two plans unlike is said, and costs over other months are not compared", async () => {
  const plan = await planOf(1953);
  expect(describeComparison(plan, plan, 5).at(-1)).toBe("No moves among the elements that both plans have.");
  const other = { ...plan, status: "timeLimit", horizon: { start: "2025-02", months: 2 } } as const;
  const text = describeComparison(plan, { ...other, thermalPlants: [] }, 5).join("\n");
  expect(text).toMatch(/Only in A, and not compared: gas.*B is not an optimal plan \(time limit\).*different months/s);
  expect(text).not.toContain("penalties");
});
