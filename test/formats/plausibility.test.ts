import { describe, expect, test } from "vitest";
import { parseCase } from "../../lib/formats/case-file.js";
import { loadCase } from "../../lib/formats/loading/load-case.js";
import { valley } from "../planning/recorded-valley.js";
import { example, expectNear, solved } from "../support/solved.js";

const file = (name, content) => ({
  name,
  bytes: Buffer.from(typeof content === "string" ? content : JSON.stringify(content)),
});
const warningsOf = async (input, options = {}) => (await loadCase(file("case.json", input), options)).notes.warnings;
const didactic = async (furnas = {}, changes = {}) => {
  const input = await example("thesis-didactic-limited");
  return { ...input, ...changes, hydroPlants: input.hydroPlants.with(0, { ...input.hydroPlants[0], ...furnas }) };
};

describe("figures that cannot be meant", () => {
  test("the shipped cases raise no question", async () => {
    for (const name of ["thesis-didactic-limited", "thesis-real-merit-order", "levels-didactic"])
      expect(await warningsOf(await example(name))).toEqual([]);
  });

  test("a rate of 12 is refused with the share that was meant, and a stored case still opens", async () => {
    const typed = await didactic({}, { annualDiscountRate: 12 });
    await expect(warningsOf(typed)).rejects.toThrow(/^annualDiscountRate: .*1200 % .* write 0\.12$/);
    expect(parseCase(file("case.json", typed).bytes).annualDiscountRate).toBe(12);
    expectNear((await solved({ ...typed, annualDiscountRate: 0.12 })).cost, 1_404_098_362, 1e-6);
  });

  test.each([1e12, 999_999])("a maxVolume of %d is refused by its curve", async (maxVolume) => {
    await expect(warningsOf(await didactic({ maxVolume }))).rejects.toThrow(/\(furnas\)\.maxVolume: .*level/);
  });

  test("other limits may be huge", async () => {
    const input = await didactic({ maxTurbined: 1e12, maxSpilled: 1e12, maxGeneration: 1e12 });
    expect(await warningsOf(input)).toEqual([]);
    expectNear((await solved(input)).cost, 1_477_480_555, 1e-6);
  });

  test.each([
    [{ productivity: 0.88 }, /furnas\)\.productivity: 0.88 would be an efficiency of 8970 %/],
    [{ productivity: 0.00088 }, /efficiency of 8.97 %/],
    [{ headLossFraction: 0.9 }, /for 0.9 % write 0.009/],
    [{ maxVolume: 1e12, forebayPolynomial: [760] }, /maxVolume: .* more than any reservoir/],
    [{ evaporation: 1400 }, /evaporation: 1400 mm/],
    [{ inflow: [700, 600, -999, ...Array(9).fill(500)] }, /inflow, 2009-07: -999 looks like a code/],
    [{ inflow: [700, 99999, ...Array(10).fill(500)] }, /inflow, 2009-06: 99999 looks like a code/],
    [{ recentInflows: [-9999, null, 700] }, /recentInflows, 2009-02: -9999/],
  ])("%j gets a warning", async (furnas, warning) => {
    expect(await warningsOf(await didactic(furnas))).toEqual([expect.stringMatching(warning)]);
  });

  test("so does a depth of 95", async () => {
    const subsystems = [{ id: "city", demand: 330, deficitTiers: [{ depth: 95, cost: 3000 }] }];
    expect(await warningsOf(valley({ subsystems }))).toEqual([expect.stringMatching(/depth: .* write 0\.95/)]);
  });

  test("a gap in a record is named by plant and month, and real negative inflows are not", async () => {
    const input = valley();
    input.hydroPlants[1].inflowRecord.splice(0, 2, -850, -999);
    input.hydroPlants[0].inflowRecord[12 * (1995 - 1971) + 6] = -9999;
    expect(await warningsOf(input, { inflowYear: "mean" })).toEqual([
      expect.stringMatching(/^hydroPlants\[0\] \(dam\)\.inflowRecord, 1995-07: -9999 looks like a code/),
    ]);
  });
});

describe("the last net", () => {
  const surprises = async (input, option, table) =>
    (await warningsOf(input, { [option]: file("table.csv", table) })).filter((line) => line.startsWith("The updates"));

  test.each([
    [
      "inflows",
      "plant,month,incremental\ndam,2026-01,1",
      /drier .*: dam has a natural flow of 1 m³\/s in 2026-01, against \d+ on record/,
    ],
    [
      "inflows",
      "plant,month,incremental\ndam,2025-05,900",
      /far above .*dam has a natural flow of 900 m³\/s in 2025-05/,
    ],
    ["inflows", "plant,month,incremental\nweir,2025-04,150", /weir has an incremental flow of 150/],
    ["inflows", "plant,month,incremental\ndam,2025-03,2000\nweir,2025-03,10", /natural flow of 2,000 m³\/s in 2025-03/],
    ["demand", "subsystem,month,MW\ncity,2025-06,260", /by a fifth .*city has 260 MW in 2025-06, against 330 before/],
    ["volumes", "plant,volume (%)\ndam,0.5", /empty large reservoirs: dam starts at 10 hm³, against 1,000/],
  ])("warns of %s: %j", async (option, table, warning) => {
    expect(await surprises(valley(), option, table)).toEqual([expect.stringMatching(warning)]);
  });

  test("lets a drought, a flood and a tenth more load pass", async () => {
    expect(await surprises(valley(), "inflows", "plant,month,incremental\ndam,2025-04,40\ndam,2025-05,150")).toEqual(
      [],
    );
    expect(await surprises(valley(), "demand", "subsystem,month,MW\ncity,2025-06,365")).toEqual([]);
  });

  test("without a record, compares with what was replaced, and names only the largest few", async () => {
    const rows = (await didactic()).hydroPlants.map(({ id }) => `${id},2009-05,1`);
    const [warning, ...others] = await surprises(
      await didactic(),
      "inflows",
      ["plant,month,incremental", ...rows].join("\n"),
    );
    expect(warning).toMatch(/: sobradinho has .* before; [^;]*; [^;]*; and 1 more\./);
    expect(others).toEqual([]);
  });
});
