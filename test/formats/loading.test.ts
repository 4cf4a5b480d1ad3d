import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { jusanteVersion } from "../../lib/formats/loading/origin.js";
import { validatePlan } from "../../lib/formats/results/plan-file.js";
import { loadCase, solve, withOrigin } from "../../lib/index.js";
import { withCase } from "../../lib/plan/plan.js";
import { smallCase } from "../support/cases/small-case.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { smallDeck } from "./newave/small-deck.js";

const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");
const fileOf = (input) => ({ name: "/private/case.json", bytes: Buffer.from(JSON.stringify(input)) });
const loadLevels = [
  { id: "peak", share: 0.25 },
  { id: "light", share: 0.75 },
];
const withLevels = () => ({ ...smallCase(), loadLevels });

test("level months are set on a case with levels, and refused on one without", async () => {
  const loaded = async (input, levelMonths) => (await loadCase(fileOf(input), { levelMonths })).case;
  expect((await loaded(withLevels(), 1)).loadLevelMonths).toBe(1);
  expect((await loaded(withLevels(), 0)).loadLevelMonths).toBe(0);
  expect((await loaded(withLevels(), 500)).loadLevelMonths).toBe(smallCase().horizon.months);
  expect(await loaded(smallCase(), 0)).toEqual(smallCase());
  await expect(loaded(smallCase(), 1)).rejects.toThrow(/level months.*no load levels/);
  await expect(loaded(withLevels(), -1)).rejects.toThrow(/level months.*whole number/);
  await expect(loadCase(fileOf(withLevels()), { physicalOnly: true })).rejects.toThrow(/not a deck/);
});

test("a future cost that comes to price an earlier month is warned of", async () => {
  const input = { ...smallCase(), futureCost: [{ constant: 1, waterValues: {} }] };
  const warningsAt = async (months) => (await loadCase(fileOf(input), { months })).notes.warnings;
  expect(await warningsAt(1)).toEqual([
    expect.stringMatching(`future cost.*now prices that of ${input.horizon.start}`),
  ]);
  expect(await warningsAt(input.horizon.months)).toEqual([]);
});

test("a result's origin has the files, options and notes, and none of the user's folders", async () => {
  const input = smallCase();
  const [source, row] = [fileOf(input), `${input.subsystems[0].id},${input.horizon.start},100`];
  const demand = { name: "C:\\private\\load.csv", bytes: Buffer.from(`subsystem,month,demand\n${row}\n`) };
  const loaded = await loadCase(source, { months: 2, demand });
  const options = { iterationLimit: 50, timeLimitSeconds: Infinity, onProgress() {} };
  const { origin } = withOrigin(await solve(loaded.case, options), loaded.origin, options);
  expect(origin).toEqual({
    version: jusanteVersion(),
    source: { name: "case.json", sha256: sha256(source.bytes) },
    options: { months: 2, iterationLimit: 50 },
    tables: [{ role: "demand", name: "load.csv", sha256: sha256(demand.bytes) }],
    notes: {
      summary: expect.arrayContaining([expect.stringContaining("load.csv")]),
      leftOut: [],
      warnings: [expect.stringContaining("move the load")],
    },
  });
  expect(JSON.stringify(origin)).not.toContain("private");
});

test("a folder's hash is the one that the guide's command gives, also when it is sent as a zip", async () => {
  const folder = join(scratchFolder(), "deck");
  mkdirSync(folder);
  const files = Object.entries(smallDeck()).map(([name, content]) => [name, Buffer.from(content)]);
  for (const [name, bytes] of files) writeFileSync(join(folder, name), bytes);
  const command = "find * -type f | LC_ALL=C sort | xargs sha256sum | sha256sum";
  const source = { name: "deck", sha256: execFileSync("sh", ["-c", command], { cwd: folder }).toString().slice(0, 64) };
  const bytes = zipSync(Object.fromEntries(files.reverse()));
  expect((await loadCase(`${folder}/.`)).origin.source).toEqual(source);
  expect((await loadCase({ name: "deck", bytes })).origin.source).toEqual(source);
  expect((await loadCase({ name: "deck.zip", bytes })).origin.source.sha256).toBe(sha256(bytes));
});

test("a saved plan with load levels opens whole, and one whose levels are damaged does not", async () => {
  const { case: input, origin } = await loadCase(fileOf(withLevels()), { levelMonths: 2 });
  const saved = JSON.parse(JSON.stringify(withCase(withOrigin(await solve(input), origin), input)));
  expect(validatePlan(saved)).toEqual(saved);
  const damaged = (damage) => () => {
    const copy = structuredClone(saved);
    damage(copy);
    validatePlan(copy);
  };
  expect(damaged((plan) => plan.hydroPlants[0].byLevel.peak.spilled.pop())).toThrow(/peak.spilled: has 1 values for 2/);
  expect(damaged((plan) => delete plan.hydroPlants[0].byLevel.peak)).toThrow(/load levels: light, peak/);
  expect(damaged((plan) => Object.assign(plan.case, { loadLevelMonths: 1 }))).toThrow(/are not the plan's/);
});
