import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { planSchema } from "../../lib/plan/plan.js";
import { smallCase } from "../support/cases/small-case.js";
import { folderWith, jusante, MAIN, start } from "../support/command-line.js";

const REAL_CASE = resolve("examples/thesis-real.json");
const read = (folder, name) => readFileSync(join(folder, name), "utf8");

function folderWithOldPlan(input = smallCase()) {
  const folder = folderWith(input);
  writeFileSync(join(folder, "plan.json"), "old");
  return folder;
}

function expectUntouched(folder) {
  expect(read(folder, "plan.json")).toBe("old");
  expect(readdirSync(folder).sort()).toEqual(["case.json", "plan.json"]);
}

test("writes the plan, and a summary that agrees with it", async () => {
  const folder = folderWithOldPlan();
  const { code, stdout, stderr } = await jusante(folder, "solve", "case.json", "--out", "plan.json");
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  const plan = planSchema.parse(JSON.parse(read(folder, "plan.json")));
  expect(plan.status).toBe("optimal");
  expect(stdout).toMatch(new RegExp(`Operating cost, R\\$ +${Math.round(plan.cost).toLocaleString("en")}\n`));
  // The north gets the line's 50 MW and sheds the other 50, so the line is worth deficit less gas.
  expect(stdout).toMatch(/^north +100 +0 +0 +50 +50 +5,000\.00 +-$/m);
  expect(stdout).toMatch(/^link +3 +4,800\.00$/m);
});

test("sums up a long horizon by year", async () => {
  const input = { ...smallCase(), horizon: { start: "2008-11", months: 26 }, hydroPlants: [] };
  input.subsystems[0].demand = 600;
  const { stdout } = await jusante(folderWith(input), "solve", "case.json");
  expect(stdout.match(/^\d{4}(?= +700 +650 )/gm)).toEqual(["2008", "2009", "2010"]);
});

test("--out - keeps standard output for the plan, and --verbose shows each iteration", async () => {
  const { code, stdout, stderr } = await jusante(folderWith(smallCase()), "solve", "case.json", "--out", "-", "-v");
  expect(code).toBe(0);
  expect(stderr).toContain("Optimal after");
  expect(stderr.match(/^ +\d+ +(adaptive|monotone|restoration) /gm)).toHaveLength(
    JSON.parse(stdout).convergence.length,
  );
});

test("an infeasible case exits 3 and names the limit", async () => {
  const input = smallCase();
  input.hydroPlants[0].minFinalVolume = 1000;
  input.hydroPlants[0].inflow = 0;
  const { code, stdout } = await jusante(folderWith(input), "solve", "case.json");
  expect(code).toBe(3);
  expect(stdout).toMatch(/furnas, 2009-01: final volume short by 500/);
  expect(stdout).not.toContain("Cost");
});

test.each([
  ["--iteration-limit", "2", "iterationLimit"],
  ["--time-limit", "0.000001", "timeLimit"],
])("%s %s exits 1 with a plan that says so", async (flag, value, status) => {
  const { code, stdout, stderr } = await jusante(".", "solve", REAL_CASE, "--out", "-", flag, value);
  expect([code, JSON.parse(stdout).status]).toEqual([1, status]);
  expect(stderr).toContain("not fit to operate by");
});

test.each([
  ["absent/plan.json", "cannot be written: no such file or directory"],
  ["./case.json", "--out would overwrite the case"],
])("--out %s is refused before solving", async (out, cause) => {
  const result = await jusante(folderWith(smallCase()), "solve", "case.json", "--verbose", "--out", out);
  expect(result).toEqual({ code: 2, stdout: "", stderr: `error: 1 problem with the input\n  ${out}: ${cause}\n` });
});

test("a write that fails halfway leaves the old plan", () => {
  const folder = folderWithOldPlan();
  const words = [process.execPath, MAIN, "solve", REAL_CASE, "--out", "plan.json"];
  const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -f 8; exec "$@"', "sh", ...words], { cwd: folder });
  expect([status, String(stderr)]).toEqual([1, "error: plan.json: cannot be written: file too large\n"]);
  expectUntouched(folder);
});

test("Ctrl-C stops a long solve and leaves the old plan", async () => {
  const input = smallCase();
  input.horizon.months = 600;
  input.subsystems[0].demand = 600;
  input.hydroPlants = Array.from({ length: 100 }, (_, index) => ({ ...input.hydroPlants[1], id: `plant-${index}` }));
  const folder = folderWithOldPlan(input);
  const { child, result } = start(folder, "solve", "case.json", "--verbose", "--out", "plan.json");
  await once(child.stderr, "data");
  child.kill("SIGINT");
  expect(await result).toEqual({ code: 130, stdout: "", stderr: expect.stringContaining("no plan was written") });
  expectUntouched(folder);
});

test("a reader that leaves early is no failure", async () => {
  const { child, result } = start(".", "solve", REAL_CASE, "--out", "-");
  child.stdout.destroy();
  expect(await result).toMatchObject({ code: 0, stderr: expect.not.stringContaining("EPIPE") });
});

test("control characters in names reach the plan intact and the terminal spelled out", async () => {
  const name = "a\u001b[2J\u009b\u202e\r\nb";
  const input = JSON.parse(JSON.stringify({ ...smallCase(), name }).replaceAll('"north"', JSON.stringify(name)));
  const { stdout, stderr } = await jusante(folderWith(input), "solve", "case.json", "--out", "-");
  expect(JSON.parse(stdout).name).toBe(name);
  expect(stderr).toContain("a\\u001b[2J\\u009b\\u202e\\u000d\\u000ab");
  expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
});
