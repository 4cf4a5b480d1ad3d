import { readFileSync } from "node:fs";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { valueAt } from "../../../lib/case/series.js";
import { caseToSheets } from "../../../lib/formats/workbook/case-to-sheets.js";
import { sheetsToCsv, sheetsToXlsx } from "../../../lib/formats/workbook/write-workbook.js";
import { loadCase } from "../../../lib/index.js";
import { operatedCase } from "../../support/cases/operated-case.js";
import { randomSystem } from "../../support/cases/random-system.js";
import { importSmall } from "../newave/small-deck.js";

const thesis = JSON.parse(readFileSync("examples/thesis-real.json", "utf8"));
const zipOf = (files) =>
  zipSync(Object.fromEntries([...files].map(([name, text]) => [`in/${name}`, Buffer.from(text)])));
const writers = { xlsx: sheetsToXlsx, csv: (sheets) => zipOf(sheetsToCsv(sheets)) };
const load = async (bytes) => loadCase({ name: "book", bytes: await bytes });
/** Leaves aside the two ways in which a case can say one thing: `[5]` for `5`, and an empty list for none. */
const plain = (input) =>
  JSON.parse(
    JSON.stringify(input, (key, value) =>
      !Array.isArray(value) || value.length > 1
        ? value
        : key.endsWith("Polynomial")
          ? value
          : typeof value[0] === "object"
            ? value
            : value[0],
    ),
  );

const TEXTS = [
  "=1+1",
  "@x",
  "-2",
  "a;=b",
  " padded ",
  "007",
  "1,5",
  '"quoted"',
  "two\r\nlines\0",
  "_x0041_",
  "<&>",
  "São 😀",
  "\ud800",
  "monthly",
  "id",
];
const awkward = {
  ...thesis,
  name: "",
  thermalPlants: TEXTS.map((id) => ({
    id,
    name: id,
    subsystem: thesis.subsystems[0].id,
    maxGeneration: 1.234,
    cost: Array(thesis.horizon.months).fill(1e-7),
  })),
};

const awkwardlyOperated = JSON.parse(
  JSON.stringify(operatedCase())
    .replaceAll("furnas", "constant")
    .replaceAll("estreito", "constructor")
    .replaceAll("peak", "=007")
    .replaceAll("light", "none"),
);

test.each(Object.keys(writers))("%s gives back the case that was written", async (format) => {
  const random = [1, 2, 3].map(
    (seed) => randomSystem(seed, { months: 5, hydroPlants: 8, thermalPlants: 4, subsystems: 3, limits: "soft" }).system,
  );
  for (const input of [thesis, awkward, operatedCase(), awkwardlyOperated, importSmall().case, ...random]) {
    const { case: read, notes } = await load(writers[format](caseToSheets(input)));
    expect(plain(read)).toEqual(plain(input));
    expect(notes.leftOut).toEqual([]);
  }
});

test("columns may come in any order", async () => {
  const [settings, ...others] = caseToSheets(thesis);
  const mirrored = others.map(({ name, rows }) => ({ name, rows: rows.map((row) => [null, ...row.toReversed()]) }));
  expect(plain((await load(writers.csv([settings, ...mirrored]))).case)).toEqual(plain(thesis));
});

test("no text is written as a formula", () => {
  const texts = caseToSheets(awkward)
    .flatMap(({ rows }) => rows.flat())
    .filter((value) => typeof value === "string");
  expect(texts.filter((text) => /(^|;)[=+\-@]/.test(text))).toEqual([]);
});

test("natural inflows come back as the incremental ones", async () => {
  const sheets = caseToSheets(thesis, { naturalInflows: true });
  expect(sheets.map(({ name }) => name)).not.toContain("hydro-inflow");
  const { case: read } = await load(sheetsToXlsx(sheets));
  for (const [index, { inflow }] of thesis.hydroPlants.entries()) {
    expect(read.hydroPlants[index].inflow).toEqual(
      Array.from({ length: 12 }, (_, month) => expect.closeTo(valueAt(inflow, month), 8)),
    );
  }
});

test("a folder saved again with semicolons, decimal commas and titles reads the same", async () => {
  const cell = (value) => (typeof value === "number" ? String(value).replace(".", ",") : (value ?? ""));
  const files = caseToSheets(thesis).map(({ name, rows }) => [
    `${name.toUpperCase()}.CSV`,
    Buffer.from(`Revisão 2\n\n${rows.map((row) => row.map(cell).join(";")).join("\n")}`, "latin1"),
  ]);
  expect(plain((await load(zipOf(files))).case)).toEqual(plain(thesis));
});

test("the settings' two columns may stand anywhere on their sheet", async () => {
  const [settings, ...others] = caseToSheets(thesis);
  const moved = { ...settings, rows: settings.rows.map(([field, value]) => [null, value, field]) };
  expect(plain((await load(writers.csv([moved, ...others]))).case)).toEqual(plain(thesis));
});

test.each([
  ["hydro-plants.csv", (text) => text.replace("initialVolume (hm³)", "initialVolume (%)"), /must be in hm³/],
  ["hydro-plants.csv", (text) => text.replace("headLoss ", "headLos "), /did you mean "headLoss"/],
  ["hydro-plants.csv", (text) => text + text.split("\n")[1], /given twice/],
  ["hydro-inflow.csv", (text) => text.replace(/\n.*\r/, ""), /says "monthly", but hydro-inflow has no row/],
  ["hydro-inflow.csv", (text) => text.replace(thesis.horizon.start, "1999-01"), /has no column for/],
  ["hydro-inflow.csv", (text) => text.replace("incremental", "natural"), /hydro-naturalInflow/],
  ["hydro-inflow.csv", (text) => text.replace(/,[\d.]+,/, ",,"), /hydro-inflow.csv.*has no number/],
  ["hydro-inflow.csv", (text) => text.replace(/,[\d.]+,/, ",50%,"), /cannot be a percentage/],
])("a slip in %s is refused with its cause", async (name, edit, message) => {
  const files = sheetsToCsv(caseToSheets(thesis));
  await expect(load(zipOf(files.set(name, edit(files.get(name)))))).rejects.toThrow(message);
});

test.each([
  ["group-max.csv", (text) => text.replace('"none"', ""), /group-max.csv.*write "none" for a month with no bound/],
  ["subsystem-level-demand.csv", (text) => text.replace("750", "none"), /subsystem-level-demand.csv.*none/],
  ["subsystem-levels.csv", (text) => text.replace('"light"', '"peak"'), /"south" has two rows for level "peak"/],
  ["subsystem-levels.csv", (text) => text.replace('"light"', ""), /the level is missing/],
  ["subsystem-levels.csv", (text) => text.replace('"light"', "__proto__"), /unknown load level "__proto__"/],
  ["group-terms.csv", (text) => text.replace('"floor"', '"flor"'), /not an id in group-limits; did you mean "floor"/],
  ["future-cost.csv", (text) => text.replace("furnas", "furna"), /column B.*not an id in hydro-plants/],
  ["future-cost.csv", (text) => text.replace("estreito", "furnas"), /given twice/],
  ["future-cost.csv", (text) => text.replace("R$", "MR$"), /must be in R\$/],
])("a slip in %s of a case with levels is refused with its cause", async (name, edit, message) => {
  const files = sheetsToCsv(caseToSheets(operatedCase()));
  await expect(load(zipOf(files.set(name, edit(files.get(name)))))).rejects.toThrow(message);
});
