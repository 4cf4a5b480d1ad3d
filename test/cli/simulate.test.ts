import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readPlanOrHedge } from "../../lib/formats/results/hedge-file.js";
import { readSchedule } from "../../lib/formats/results/schedule-file.js";
import { smallCase } from "../support/cases/small-case.js";
import { folderWith, jusante } from "../support/command-line.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { expectNear, solved } from "../support/solved.js";
import { xlsx } from "../support/tables.js";

const oneMonth = { ...smallCase(), horizon: { start: "2008-11", months: 1 } };

function saved(content, name = "releases.csv") {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

async function releasesIn(...file) {
  const { schedule } = await readSchedule(oneMonth, saved(...file));
  return schedule.hydroPlants.flatMap(({ turbined, spilled }) => [...turbined, ...spilled]);
}

test("simulate prices a saved plan, and never overwrites it", async () => {
  const [folder, optimal] = [folderWith(smallCase()), await solved(smallCase())];
  const path = saved(JSON.stringify(optimal), "plan.json");
  const run = await jusante(folder, "simulate", "case.json", path, "--out", "simulated.json");
  expect(run).toMatchObject({ code: 0, stdout: expect.stringContaining("Simulated: the schedule as given") });
  const plan = await readPlanOrHedge(join(folder, "simulated.json"));
  expect(plan.status).toBe("simulated");
  expectNear(plan.cost, optimal.cost, 1e-6);

  const clash = await jusante(folder, "simulate", "case.json", path, "--out", path);
  expect(clash).toMatchObject({ code: 2, stderr: expect.stringContaining("would overwrite the schedule") });
  expect(readFileSync(path, "utf8")).toBe(JSON.stringify(optimal));
});

test("simulate tells what it cut from a table, and which hard limits broke", async () => {
  const system = smallCase();
  system.hydroPlants[0].minFinalVolume = 500;
  const table = saved("plant,2008-11,2008-12,2009-01\nfurnas,200,200,200\nestreito,200,200,200\n");
  const { stdout } = await jusante(folderWith(system), "simulate", "case.json", table);
  expect(stdout).toContain("furnas, 2009-01: 60 m³/s was cut");
  expect(stdout).toMatch(/WARNING: hard limits broken.*\n {2}furnas, 2009-01: final volume short by 400 hm³/);
});

test.each([
  ["plant,month,spilled,turbined\nfurnas,2008-11,5,100.5\nestreito,2008-11,,90", [100.5, 5, 90, 0]],
  ["Usina;Mês;Vazão turbinada (m³/s);Vazão vertida\nFURNAS;nov/08;100,5;5\nEstreito;nov/08;90;0", [100.5, 5, 90, 0]],
  ["plant,month,turbined,spilled\nfurnas,2008-11,100,\nestreito,2008-11,90,", [100, 0, 90, 0]],
  ["month,estreito,furnas\n2008-10,1,2\n2008-11,90,100", [100, 0, 90, 0]],
])("reads %j", async (text, flows) => {
  expect(await releasesIn(text)).toEqual(flows);
});

test("reads a workbook with a sheet for each flow", async () => {
  const { bytes } = await xlsx({
    Spilled: [
      ["plant", "2008-11"],
      ["furnas", 5],
    ],
    Turbined: [
      ["plant", "2008-11"],
      ["furnas", 100],
      ["estreito", 90],
    ],
  });
  expect(await releasesIn(bytes, "releases.xlsx")).toEqual([100, 5, 90, 0]);
});

test.each([
  ["plant,month,turbined\nfurnas,2008-11,100", "has no turbined flow for estreito in 2008-11"],
  ["plant,month,turbined\nfurnas,2008-11,-1", 'line 2, column C: "-1" is a negative flow'],
  ["plant,month,turbined (hm³)\nfurnas,2008-11,1", "it must be in m³/s"],
  ["plant,month,spilled\nfurnas,2008-11,1\nestreito,2008-11,1", "speaks of spill but has one set of figures"],
  [JSON.stringify(smallCase()), "is not a plan"],
  ['{"formatVersion": 2}', "upgrade Jusante"],
  ['{"status": "optimal",}', "releases.csv, line 1, column 22: invalid JSON"],
])("refuses bad schedule %#", async (text, message) => {
  await expect(releasesIn(text)).rejects.toThrow(message);
});

test.each([
  [(plan) => plan.hydroPlants[0].turbined.pop(), "hydroPlants[0] (furnas).turbined: has 2 values for 3 months"],
  [(plan) => plan.hydroPlants[1].spilled.fill(null), "hydroPlants[1] (estreito).spilled[0]: must be a number"],
  [(plan) => plan.lines.push(plan.lines[0]), "lines[1] (link): repeats an earlier id"],
  [(plan) => Object.assign(plan.horizon, { start: "soon" }), "horizon.start: must be a year and month"],
])("refuses damaged plan %#", async (damage, message) => {
  const plan = await solved(smallCase());
  damage(plan);
  await expect(readPlanOrHedge(saved(JSON.stringify(plan), "plan.json"))).rejects.toThrow(`plan.json, ${message}`);
});
