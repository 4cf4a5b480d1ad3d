import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkWritable, writeWhole } from "../../../lib/formats/files/files.js";
import { scratchFolder } from "../../support/scratch-folder.js";

test("replacing a file keeps its permissions and the link that leads to it", async () => {
  const folder = scratchFolder();
  const [file, link] = [join(folder, "plan.json"), join(folder, "latest.json")];
  writeFileSync(file, "old", { mode: 0o600 });
  symlinkSync(file, link);
  await writeWhole(link, "new");
  expect(readFileSync(file, "utf8")).toBe("new");
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(readdirSync(folder).sort()).toEqual(["latest.json", "plan.json"]);
});

test("checking a path leaves no trace, and says what is wrong with a bad one", async () => {
  const folder = scratchFolder();
  await checkWritable(join(folder, "plan.json"));
  expect(readdirSync(folder)).toEqual([]);
  await expect(checkWritable(folder)).rejects.toThrow("it names a folder");
  await expect(checkWritable(join(folder, "new/"))).rejects.toThrow("it names a folder");
  await expect(checkWritable(join(folder, "absent/plan.json"))).rejects.toThrow("no such file or directory");
});
