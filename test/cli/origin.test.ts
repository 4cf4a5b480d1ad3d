import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readResult } from "../../lib/formats/results/result-file.js";
import { smallDeck } from "../formats/newave/small-deck.js";
import { jusante } from "../support/command-line.js";
import { scratchFolder } from "../support/scratch-folder.js";

function folderWithDeck() {
  const folder = scratchFolder();
  mkdirSync(join(folder, "deck"));
  for (const [name, content] of Object.entries(smallDeck())) writeFileSync(join(folder, "deck", name), content);
  return folder;
}

test("a plan, a simulation, a study and a backtest each record how they were made", async () => {
  const folder = folderWithDeck();
  const originOf = async (command, ...words) => {
    const run = await jusante(
      folder,
      command,
      "deck",
      ...words,
      "--months",
      "2",
      "--physical-only",
      "-o",
      `${command}.json`,
    );
    expect(run.code, run.stderr).toBe(0);
    const { origin } = await readResult(join(folder, `${command}.json`));
    expect(origin).toMatchObject({ source: { name: "deck" }, options: { months: 2, physicalOnly: true } });
    expect(origin.notes.leftOut).not.toEqual([]);
    return origin;
  };
  const { options } = await originOf("solve", "--inflow-year", "1931", "--time-limit", "60");
  expect(options).toEqual({ months: 2, physicalOnly: true, inflowYear: 1931, method: "default", timeLimitSeconds: 60 });
  expect((await originOf("simulate", "./solve.json")).tables).toMatchObject([{ role: "schedule", name: "solve.json" }]);

  const plan = await readResult(join(folder, "solve.json"));
  writeFileSync(join(folder, "s.csv"), `scenario,plant,2024-11\nwet,${plan.hydroPlants[0].id},300\n`);
  expect(await originOf("study", "--scenarios", "./s.csv", "--inflow-kind", "incremental")).toMatchObject({
    options: { inflowKind: "incremental" },
    tables: [{ role: "scenarios", name: "s.csv" }],
  });
  const backtest = await originOf("backtest", "--inflow-years", "1931", "--look-ahead", "2", "--forecaster", "perfect");
  expect(backtest.options).toMatchObject({ forecaster: "perfect", lookAheadMonths: 2 });
});

test("the answer comes before the notes, and --notes and import list all that was left out", async () => {
  const folder = folderWithDeck();
  const solved = await jusante(folder, "solve", "deck", "--months", "2", "--notes", "--out", "-");
  expect(solved.stderr).toMatch(/Optimal.*Left out:/s);
  const imported = await jusante(folder, "import", "deck", "--months", "2");
  for (const line of JSON.parse(solved.stdout).origin.notes.leftOut) {
    expect(solved.stderr).toContain(line);
    expect(imported.stdout).toContain(line);
  }
  expect((await jusante(folder, "validate", "deck")).stdout).toMatch(/The case is valid.*Left out/s);
});
