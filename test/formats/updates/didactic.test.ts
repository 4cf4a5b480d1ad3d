import { readFileSync } from "node:fs";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { readSchedule } from "../../../lib/formats/results/schedule-file.js";
import { caseToSheets } from "../../../lib/formats/workbook/case-to-sheets.js";
import { sheetsToXlsx } from "../../../lib/formats/workbook/write-workbook.js";
import { loadCase, solve } from "../../../lib/index.js";
import { simulate } from "../../../lib/planning/simulation/simulation.js";
import { csv, updated, xlsx } from "../../support/tables.js";

const { case: didactic } = await loadCase("examples/thesis-didactic-limited.json");
const expectCost = async (plan, cost) => expect((await plan).cost / cost).toBeCloseTo(1, 7);

function hiding(name, { bytes }) {
  const parts = unzipSync(bytes);
  const book = strFromU8(parts["xl/workbook.xml"]).replace(`name="${name}"`, '$& state="hidden"');
  return { name: "t.xlsx", bytes: zipSync({ ...parts, "xl/workbook.xml": strToU8(book) }) };
}

/** The case's workbook after an edit of its sheets, each a list of rows. */
async function workbook(edit) {
  const sheets = Object.fromEntries(caseToSheets(didactic).map(({ name, rows }) => [name, rows]));
  edit(sheets);
  return { name: "t.xlsx", bytes: await sheetsToXlsx(Object.entries(sheets).map(([name, rows]) => ({ name, rows }))) };
}

const addColumn = (rows, heading, value) => {
  for (const [at, row] of rows.entries()) row.push(at === 0 ? heading : value);
};

test.each([
  ["usina,VU (hm³)\nFurnas,15000", 20_733],
  ["plant,volume (km³)\nFurnas,21.5", 21_500],
])("Furnas starts where %j says", async (text, volume) => {
  expect((await updated({ volumes: csv(text) }, didactic)).case.hydroPlants[0].initialVolume).toBe(volume);
});

test.each([
  ["volumes", "plant,volume (% of total)\nFurnas,80", '"volume (% of total)"'],
  ["demand", "subsystem,month,demand (p.u.)\nseco,2009-05,1.05", '"p.u'],
])("%s in %j are refused", (kind, text, cause) =>
  expect(updated({ [kind]: csv(text) }, didactic)).rejects.toThrow(cause),
);

test.each([
  ["plant,month,inflow (ft³/s)\nfurnas,2009-05,26000", 1_478_845_330],
  ["month,furnas,notes\n2009-05,800,Revised upwards.\n2009-06,700,", 1_450_913_259],
  [",inflow,inflow\nplant,furnas,sobradinho\nmonth,,\n2009-05,800.0,2000.0\n2009-06,700.0,1500.0", 1_474_972_962],
])("the plan for the inflows %j costs %d", async (text, cost) => {
  await expectCost(solve((await updated({ inflows: csv(text) }, didactic)).case), cost);
});

test("a hidden table is never read", async () => {
  const table = (flow) => [
    ["plant", "2009-05"],
    ["furnas", flow],
  ];
  const read = async (hidden, sheets) => updated({ inflows: hiding(hidden, await xlsx(sheets)) }, didactic);
  const result = await read("Inflows", { Inflows: table(300), "Inflows 2": table(900) });
  expect(result.case.hydroPlants[0].inflow[0]).toBe(900);
  expect(result.notes.join()).toContain('hidden sheet "Inflows"');
  await expect(read("Old", { Old: table(300), Notes: [["None"]] })).rejects.toThrow("sheet Old: is hidden");
  const saved = csv(readFileSync("test/formats/updates/saved/hidden-sheet.xlsx"), "t.xlsx");
  await expect(updated({ inflows: saved }, didactic)).rejects.toThrow("sheet Inflows: is hidden");
});

test("hidden rows are read, with a warning", async () => {
  const rows = [
    ["plant", "2009-05"],
    ["furnas", 900],
    ["sobradinho", 2000],
  ];
  const inflows = await xlsx({ a: rows }, (xml) => xml.replace('<row r="2"', '$& hidden="1"'));
  expect((await updated({ inflows }, didactic)).warnings.join()).toMatch(/sheet a.*hidden/);
});

test("a plan's exported workbook is a schedule", async () => {
  const { schedule, notes } = await readSchedule(didactic, "test/formats/updates/saved/plan.xlsx");
  expect(notes.join()).toContain("turbined flows and spill");
  await expectCost(simulate(didactic, schedule), 1_477_480_558);
});

test("a workbook's totals and notes are listed, and leave its plan alone", async () => {
  const { case: input, notes } = await loadCase(
    await workbook((sheets) => {
      sheets.subsystems.push(["Total", null, 4060], ["Source: the thesis"]);
      sheets["thermal-plants"].push([null, "Total geral", null, null, null, 4060]);
      sheets["hydro-inflow"].push(["Soma", ...Array(12).fill(1)]);
      addColumn(sheets["thermal-plants"], "notes", "Capacity checked in April.");
      addColumn(sheets["hydro-inflow"], "Total 2009", 1);
      addColumn(sheets.case, "Observações", "ok");
      sheets.lines.splice(1, 0, [null, null, null, "MW", "MWmed", "pu"]);
      sheets["hydro-plants"].unshift(["Plants of the 4 GW system (m³/s and hm³)"], ["Third try (copy)"]);
    }),
  );
  expect(notes.leftOut.map((line) => /"(.*)"/.exec(line)[1]).sort()).toEqual(
    ["Total", "Source: the thesis", "Total geral", "Soma", "notes", "Total 2009", "Observações"].sort(),
  );
  await expectCost(solve(input), 1_477_480_555);
});

test("a subsystem that has plants may be called Total", async () => {
  const input = JSON.parse(JSON.stringify(didactic).replaceAll('"seco"', '"Total"'));
  const { case: read } = await loadCase({ name: "t.xlsx", bytes: await sheetsToXlsx(caseToSheets(input)) });
  expect(read.subsystems[0]).toEqual({ id: "Total", demand: 1115 });
});

test.each([
  ["adds up the other rows", (sheets) => sheets.subsystems.push(["Brasil", null, 4060])],
  ['unknown field "jusante"', (sheets) => addColumn(sheets["hydro-plants"], "jusante", "furnas")],
  ['speaks of "gw"', (sheets) => sheets.subsystems.unshift(["Demand in GW"])],
  ['speaks of "cfs"', (sheets) => sheets["hydro-inflow"].push(["Values in cfs"])],
  ['speaks of "In thousands"', (sheets) => sheets["thermal-plants"].unshift(["In thousands"])],
  ['must be in MW, not "GW"', (sheets) => sheets.subsystems.splice(1, 0, ["unit", null, "GW"])],
  ['must be in MW, not "%"', (sheets) => sheets.subsystems[0].splice(2, 1, "demand %")],
  ['must be in MW, not "(MW) (x10)"', (sheets) => sheets.subsystems[0].splice(2, 1, "demand (MW) (x10)")],
  ["must be in fraction", (sheets) => sheets.case.find(([name]) => name.startsWith("annual")).splice(1, 1, 0.5, "%")],
])("a workbook is refused: %s", async (cause, edit) => {
  await expect(loadCase(await workbook(edit))).rejects.toThrow(cause);
});

test("a workbook's hidden sheet is read with a warning, unless a copy of it is shown", async () => {
  const { case: input, notes } = await loadCase(hiding("lines", await workbook(() => {})));
  expect([input.lines.length, notes.warnings]).toEqual([5, [expect.stringContaining("sheet lines is hidden")]]);
  const copied = await workbook((sheets) => Object.assign(sheets, { "lines (2)": sheets.lines }));
  await expect(loadCase(hiding("lines", copied))).rejects.toThrow('"lines (2)" looks like its copy');
});
