import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { jusante } from "../support/command-line.js";
import { scratchFolder } from "../support/scratch-folder.js";

const shared = process.env.JUSANTE_SHARED && resolve(process.env.JUSANTE_SHARED);

if (shared) {
  const names = Object.keys(JSON.parse(readFileSync(join(shared, "cases/expected.json"), "utf8")));

  test("the reference cases are all there", () => {
    expect(names.length).toBeGreaterThanOrEqual(12);
  });

  test.each(names)("%s passes the independent check with default settings", async (name) => {
    const [folder, path] = [scratchFolder(), join(shared, "cases", `${name}.json`)];
    const solved = await jusante(folder, "solve", path, "--out", "plan.json");
    expect(solved.code, solved.stdout + solved.stderr).toBe(0);
    const checker = join(shared, "check_plan.py");
    const checked = spawnSync("python3", [checker, path, "plan.json"], { cwd: folder, encoding: "utf8" });
    expect(checked.stdout, checked.stderr).toMatch(/^0 faults, .* against the best known/);
    expect(checked.status).toBe(0);
  });
} else {
  console.warn("Skipping the reference cases: set JUSANTE_SHARED to the folder with cases/ and check_plan.py.");
  test.skip("the reference cases pass the independent check", () => {});
}
