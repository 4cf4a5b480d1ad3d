import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { progressBar } from "../../cli/terminal/progress.js";
import { runOfRiver } from "../support/cases/run-of-river.js";
import { folderWith, jusante, start } from "../support/command-line.js";

const study = (folder, ...words) => jusante(folder, "study", "case.json", ...words);

test("study prints the risk and its caveat, and writes the members in the order asked", async () => {
  const folder = folderWith(runOfRiver());
  const { code, stdout } = await study(folder, "--inflow-years", "1953,1950-1952", "--out", "study.json");
  expect(code).toBe(0);
  expect(stdout).toMatch(/4 scenarios, 4 optimal.*Dearest: 1950.*some month: 25\.0 %.*knows its own future/s);
  const { members } = JSON.parse(readFileSync(join(folder, "study.json"), "utf8"));
  expect(members.map(({ scenario }) => scenario)).toEqual(["1953", "1950", "1951", "1952"]);
});

test("an infeasible scenario of a table is named as text, and sets the exit code", async () => {
  const folder = folderWith(runOfRiver({ deficitTiers: undefined }));
  writeFileSync(join(folder, "s.csv"), "scenario,plant,2025-01\n\u001b[31mdry,river,5\nwet,river,90\n");
  const { code, stdout, stderr } = await study(folder, "--scenarios", "s.csv", "--inflow-kind", "incremental");
  expect(code).toBe(3);
  expect(stderr).toContain("taken as incremental as stated");
  expect(stdout).toContain("leaves out 1 scenario with no optimal plan:\n  \\u001b[31mdry (infeasible)");
});

test.each([
  [[], "needs --inflow-years or --scenarios"],
  [["--inflow-years", "1953-1950"], "runs backwards"],
  [["--inflow-years", "1950-1960"], "1954-01 is not on record"],
  [["--inflow-years", "all", "--inflow-year", "1950"], "cannot be used with"],
  [["--inflow-years", "all", "--out", "case.json"], "would overwrite the case"],
])("study %j is bad input", async (words, cause) => {
  expect(await study(folderWith(runOfRiver()), ...words)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(cause),
  });
});

test("Ctrl-C stops a study and writes nothing", async () => {
  const input = { ...runOfRiver(), horizon: { start: "2025-01", months: 600 } };
  input.hydroPlants[0].inflowRecord = Array(2400).fill(50);
  input.thermalPlants = Array.from({ length: 50 }, (_, unit) => ({ ...input.thermalPlants[0], id: `gas ${unit}` }));
  const folder = folderWith(input);
  const { child, result } = start(folder, "study", "case.json", "--inflow-years", "all", "--out", "study.json");
  await once(child.stderr, "data");
  await setTimeout(300);
  child.kill("SIGINT");
  expect(await result).toMatchObject({ code: 130, stderr: expect.stringContaining("Interrupted") });
  expect(existsSync(join(folder, "study.json"))).toBe(false);
});

test("the progress bar is drawn on a terminal alone", () => {
  vi.stubEnv("TERM", "xterm");
  const drawn = (isTTY) => {
    const written = [];
    progressBar({ isTTY, write: (text) => written.push(text) }, "scenario").show(1, 3);
    return written.join("");
  };
  expect(drawn(true)).toMatch(/\[#{10}-{20}\] 1 of 3 scenarios/);
  expect(drawn(false)).toBe("");
  vi.unstubAllEnvs();
});
