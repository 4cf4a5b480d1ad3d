import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { loadCase } from "../../../lib/formats/loading/load-case.js";
import { readSheets } from "../../../lib/formats/tables/read-sheets.js";
import { solve } from "../../../lib/optimise/solve.js";

const CASE = "examples/thesis-didactic-limited.json";
const saved = (name) => `test/formats/tables/saved/${name}`;
const sheetsAt = (name) => readSheets({ name, bytes: readFileSync(name) });
const shared = process.env.JUSANTE_SHARED;

it.each(["merged-limit.xlsx", "from-1904.xlsx", "case.ods"])("%s plans as the didactic case does", async (name) => {
  const plan = await solve((await loadCase(saved(name))).case);
  expect(plan.horizon.start).toBe("2009-05");
  expect(plan.cost / 1_477_480_555).toBeCloseTo(1, 6);
});

it("refuses a forecast whose dates were saved 30 seconds early", async () => {
  await expect(loadCase(CASE, { inflows: saved("early-dates.xlsx") })).rejects.toThrow(
    /row 2, column A: "2009-04-30 23:59:30.*the start of 2009-05 saved early/,
  );
});

describe.skipIf(!shared)("ONS's files", () => {
  it("include an .xls with a sheet for each basin", async () => {
    const sheets = await sheetsAt(`${shared}/ons/samples/ACOMPH_01.01.2023.xls`);
    expect(sheets).toHaveLength(18);
    expect(sheets[0].rows[5].slice(0, 2).map(({ text }) => text)).toEqual(["2022-12-02", "904.88"]);
  });

  it("include a Parquet file with Snappy pages and INT96 dates", async () => {
    const [{ rows }] = await sheetsAt(`${shared}/ons/samples/CARGA_ENERGIA_2025.parquet`);
    expect(rows).toHaveLength(1 + 4 * 365);
    expect(rows[1].map(({ text }) => text)).toEqual(["N", "Norte", "2025-01-01", "7163.46820833"]);
  });
});
