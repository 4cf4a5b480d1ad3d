import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { simulate } from "../../lib/planning/simulation/simulation.js";
import { jusante } from "../support/command-line.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { expectNear, solved } from "../support/solved.js";

const shared = process.env.JUSANTE_SHARED && resolve(process.env.JUSANTE_SHARED);

if (shared) {
  const namesIn = (folder) => Object.keys(JSON.parse(readFileSync(join(shared, folder, "expected.json"), "utf8")));
  const withLevels = namesIn("cases/extended").filter((name) => name.startsWith("levels-"));
  const names = [...namesIn("cases"), ...withLevels.map((name) => `extended/${name}`)];

  test("the reference cases are all there", () => {
    expect(names.length).toBeGreaterThanOrEqual(15);
  });

  test.each(names)("%s passes the independent check with default settings", async (name) => {
    const [folder, path] = [scratchFolder(), join(shared, "cases", `${name}.json`)];
    const run = await jusante(folder, "solve", path, "--out", "plan.json");
    expect(run.code, run.stdout + run.stderr).toBe(0);
    const checker = join(shared, "check_plan.py");
    const checked = spawnSync("python3", [checker, path, "plan.json"], { cwd: folder, encoding: "utf8" });
    expect(checked.stdout, checked.stderr).toMatch(/^0 faults, .* against the best known/);
    expect(checked.status).toBe(0);
  });

  test.each(withLevels)("simulating the plan of %s gives back its cost", async (name) => {
    const system = JSON.parse(readFileSync(join(shared, "cases/extended", `${name}.json`), "utf8"));
    const optimal = await solved(system);
    const plan = await simulate(system, optimal);
    expect(plan).toMatchObject({ status: "simulated", conflicts: [] });
    expectNear(plan.cost, optimal.cost, 1e-6);
  });
} else {
  console.warn("Skipping the reference cases: set JUSANTE_SHARED to the folder with cases/ and check_plan.py.");
  test.skip("the reference cases pass the independent check", () => {});
}
