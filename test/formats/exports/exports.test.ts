import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { tableToCsv } from "../../../lib/formats/exports/csv.js";
import { tableNamed, tablesOf } from "../../../lib/formats/exports/tables.js";
import { tablesToXlsx } from "../../../lib/formats/exports/xlsx.js";
import { parseResult } from "../../../lib/formats/results/result-file.js";
import { restoreText } from "../../../lib/formats/tables/cell-text.js";
import { readSheets } from "../../../lib/formats/tables/read-sheets.js";
import { solve } from "../../../lib/optimise/solve.js";
import { withCase } from "../../../lib/plan/plan.js";
import { valley } from "../../planning/recorded-valley.js";
import { runOfRiver } from "../../support/cases/run-of-river.js";
import { folderWith, jusante } from "../../support/command-line.js";
import { example } from "../../support/solved.js";

const records = (text) => parse(text, { bom: true, columns: true, cast: true });
const oneRow = (...row) => ({ name: "row", header: row.map(() => "x"), rows: [row] });
const input = example("thesis-real");
const plan = await solve(input);

function folderWithPlan(saved = withCase(plan, input)) {
  const folder = folderWith(input);
  writeFileSync(join(folder, "plan.json"), JSON.stringify(saved));
  return folder;
}

test("the subsystems' table keeps every digit, and its supply meets its demand", () => {
  const rows = records(tableToCsv(tableNamed(tablesOf(withCase(plan, input)), "subsystems")));
  expect(rows.map((row) => row["marginal cost (R$/MWh)"])).toEqual(
    plan.subsystems.flatMap((each) => each.marginalCost),
  );
  expect(rows[0].date).toBe(`${plan.horizon.start}-01`);
  for (const row of rows) {
    const sources = ["hydro generation", "thermal generation", "fixed generation", "net import", "deficit"];
    const supply = sources.reduce((sum, source) => sum + row[`${source} (MW)`], -row["surplus (MW)"]);
    expect(supply).toBeCloseTo(row["demand (MW)"], 2);
  }
});

test("a plan without its case has the same headers, and leaves empty what it cannot know", () => {
  const headers = (saved) => tablesOf(saved).map(({ header }) => header);
  expect(headers(plan)).toEqual(headers(withCase(plan, input)));
  const [row] = records(tableToCsv(tableNamed(tablesOf(plan), "subsystems")));
  expect(row).toMatchObject({ "demand (MW)": "", "hydro generation (MW)": "", "net import (MW)": "" });
});

test("the dialects differ in separator, decimal mark and date", () => {
  const table = oneRow(new Date("2025-02-01"), -1234.5, 1.5e-9, null, "Três; 1.5");
  const body = (dialect) => tableToCsv(table, dialect).split("\r\n")[1];
  expect(body("standard")).toBe('2025-02-01,-1234.5,1.5e-9,,"Três; 1.5"');
  expect(body("brazil")).toBe('01/02/2025;-1234,5;1,5e-9;;"Três; 1.5"');
});

test.each(["=cmd|' /C calc'!A0", "+1", "-1", "@A1", "\t=1", "a;=1", 'a,"=1', "=1,=2", "a\r\n=1"])(
  "the name %j is no formula, whichever separator a spreadsheet expects",
  (name) => {
    for (const [dialect, own, other] of [
      ["standard", ",", ";"],
      ["brazil", ";", ","],
    ]) {
      const line = tableToCsv(oneRow(1, name), dialect).split("\r\n")[1];
      const [[, cell]] = parse(line, { delimiter: own });
      expect(restoreText(cell)).toBe(name);
      expect(cell).not.toMatch(/^\s*[=+\-@]/);
      for (const piece of line.split(other)) expect(piece).not.toMatch(/^[\s"]*[=+\-@]/);
    }
  },
);

test("a table that a sheet cannot hold is refused", async () => {
  await expect(tablesToXlsx([{ ...oneRow(1), rows: Array(2 ** 20).fill([1]) }])).rejects.toThrow("export it as CSV");
});

test("a folder, a zip and standard output hold the same tables", async () => {
  const folder = folderWithPlan();
  const run = (...words) => jusante(folder, "export", "plan.json", "--dialect", "brazil", ...words);
  const [{ stdout }] = await Promise.all([run("--table", "lines", "-o", "-"), run("-o", "csv"), run("-o", "csv.zip")]);
  const zipped = unzipSync(readFileSync(join(folder, "csv.zip")));
  expect(Object.keys(zipped).sort()).toEqual(readdirSync(join(folder, "csv")).sort());
  expect(readFileSync(join(folder, "csv", "lines.csv"), "utf8")).toBe(stdout);
  expect(`\uFEFF${strFromU8(zipped["lines.csv"])}`).toBe(stdout);
  expect(stdout).toContain('"date";"line";"flow (MW)"');
});

test("an infeasible plan is exported with a warning and its conflicts", async () => {
  const short = runOfRiver({ deficitTiers: undefined, demand: 1e6 });
  const folder = folderWithPlan(await solve(short));
  const { stdout, stderr } = await jusante(folder, "export", "plan.json", "--table", "missed_limits", "-o", "-");
  expect(stderr).toContain("not optimal: its status is infeasible");
  expect(records(stdout)[0]).toMatchObject({ kind: "hard", limit: "demand", unit: "MW" });
});

test("a backtest gives each year's months, and their statistics", async () => {
  const folder = folderWith(valley({ horizon: { start: "2025-04", months: 3 } }));
  await jusante(folder, "backtest", "case.json", "--inflow-years", "1990-1991", "-o", "test.json");
  expect(await jusante(folder, "export", "test.json", "-o", "csv")).toMatchObject({ code: 0 });
  const saved = JSON.parse(readFileSync(join(folder, "test.json"), "utf8"));
  const { members, statistics } = saved;
  const table = (name) => records(readFileSync(join(folder, "csv", `${name}.csv`)));
  expect(table("subsystems").at(-1)).toMatchObject({
    date: "2025-06-01",
    year: 1991,
    "planned stored energy (MW-month)": members[1].subsystems[0].plannedStoredEnergy[2],
  });
  const high = table("system_statistics").filter(({ statistic }) => statistic === "p95");
  expect(high.map((row) => row["stored energy (MW-month)"])).toEqual(statistics.system.storedEnergy.p95);

  members[0].subsystems[0].deficit.pop();
  writeFileSync(join(folder, "cut.json"), JSON.stringify({ ...saved, members }));
  const cut = await jusante(folder, "export", "cut.json", "-o", "cut");
  expect(cut).toMatchObject({ code: 2, stderr: expect.stringContaining("has 2 values for 3 months") });
  const parsed = (changes) => () =>
    parseResult({ name: "b.json", bytes: Buffer.from(JSON.stringify({ ...saved, ...changes })) });
  members[0].subsystems[0].deficit = [];
  expect(parsed({ members })).toThrow("deficit: has 0 values for 3 months");
  const endless = { horizon: { start: "2025-04", months: 1e9 }, members: [], statistics: undefined };
  expect(parsed(endless)).toThrow("b.json, horizon.months: must be at most");
  expect(parsed({ formatVersion: 2 })).toThrow("upgrade Jusante");
});

test("Parquet files keep every digit, date and text, alone, in a folder or zipped", async () => {
  const folder = folderWithPlan();
  for (const words of ["one.parquet --table hydro_plants", "all --parquet", "all.zip --parquet"]) {
    expect((await jusante(folder, "export", "plan.json", "-o", ...words.split(" "))).code).toBe(0);
  }
  const zipped = unzipSync(readFileSync(join(folder, "all.zip")));
  for (const { name, header, rows } of tablesOf(withCase(plan, input))) {
    const bytes = readFileSync(join(folder, "all", `${name}.parquet`));
    const [sheet] = await readSheets({ name, bytes });
    expect(sheet.rows.map((row) => row.map(({ value }) => value))).toEqual([header, ...rows]);
    expect(bytes.equals(zipped[`${name}.parquet`])).toBe(true);
  }
  expect(readFileSync(join(folder, "one.parquet")).equals(zipped["hydro_plants.parquet"])).toBe(true);
});

test.each([
  ["plan.json -o a.csv", "give --table"],
  ["plan.json -o a.parquet", "give --table"],
  ["plan.json -o a.xlsx --parquet", "--parquet: needs a folder"],
  ["plan.json -o a.csv --table costs", "only summary, subsystems"],
  ["plan.json -o a.pdf", "--out must be"],
  ["plan.json -o a.xlsx --dialect brazil", "applies to CSV"],
  ["plan.json -o a.xlsx --final-storage 3", "--final-storage: applies to a case"],
  ["case.json -o a --dialect brazil", "--dialect: applies to a plan"],
])("export %s is bad input, and writes nothing", async (words, cause) => {
  const folder = folderWithPlan();
  const result = await jusante(folder, "export", ...words.split(" "));
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
  expect(readdirSync(folder).sort()).toEqual(["case.json", "plan.json"]);
});

test("a damaged plan is reported as such, not as a case given the wrong flags", async () => {
  const folder = folderWithPlan();
  writeFileSync(join(folder, "plan.json"), '{ "status": "optimal",');
  const { code, stderr } = await jusante(folder, "export", "plan.json", "-o", "a", "--dialect", "brazil");
  expect([code, stderr]).toEqual([2, expect.stringMatching(/plan\.json.*line 1/s)]);
});
