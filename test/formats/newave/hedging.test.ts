import { expect, test } from "vitest";
import { naturalFlows } from "../../../lib/case/inflow-record.js";
import { caseFromParts, caseToParts } from "../../../lib/contracts/case.js";
import { caseToSheets } from "../../../lib/formats/workbook/case-to-sheets.js";
import { sheetsToXlsx } from "../../../lib/formats/workbook/write-workbook.js";
import { loadCase, validateCase } from "../../../lib/index.js";
import { savedCase } from "../../../lib/plan/plan.js";
import { vazoes } from "./hydro-files.js";
import { arquivos, dger, importSmall, titled } from "./small-deck.js";

/** Every post has the calendar month's number as its flow. */
const flows = Array.from({ length: 12 }, (_, month) => (month + 1).toFixed(2).padStart(10)).join("");
const posts = Array.from({ length: 320 }, (_, post) => `${String(post + 1).padStart(5)} ${"NAME".padEnd(12)}${flows}`);
const files = {
  "arquivos.dat": arquivos({ 20: "vazpast.dat", 35: "cvar.dat" }),
  "dger.dat": dger({ 34: "   2    2", 61: 1 }),
  "vazpast.dat": titled(2, "MESPLAN =   11     ANOPLAN = 2024", ...posts),
  "cvar.dat": titled(2, "        15.0   40.0"),
};
const recentOf = (input) => input.hydroPlants.map(({ recentInflows }) => recentInflows);

test("a deck gives its recent inflows, oldest first, and its CVaR", () => {
  const { case: input, notes } = importSmall(files);
  for (const natural of naturalFlows(input.hydroPlants, recentOf(input)))
    expect(natural).toEqual([11, 12, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
  expect(input.risk).toEqual({ alpha: 0.15, lambda: 0.4 });
  expect(notes.leftOut.join()).not.toMatch(/trend|CVaR/);
});

test.each([
  ["the physical system alone", {}, { physicalOnly: true }],
  ["a trend by REE and a CVaR by month", { "dger.dat": dger({ 34: 1, 61: 2 }) }, {}],
])("with %s, both are named as left out", (_, changes, options) => {
  const { case: input, notes } = importSmall({ ...files, ...changes }, options);
  expect([input.risk, ...recentOf(input)].filter(Boolean)).toEqual([]);
  expect(notes.leftOut.join()).toMatch(/trend.*CVaR/);
});

test.each([
  [
    "vazpast.dat",
    titled(2, "MESPLAN = 10 ANOPLAN = 2024", ...posts),
    /line 3: is for a study from 2024-10, not 2024-11/,
  ],
  ["vazpast.dat", titled(3, posts[0].slice(0, -10)), /line 4: the flow of month 12 .* is missing/],
  ["vazpast.dat", titled(3, posts[0], posts[0].replace("12.00", "13.00")), /line 5: post 1 is given twice/],
  ["vazpast.dat", undefined, /switches on vazpast.dat, which is absent/],
  ["cvar.dat", titled(2, "        15.0  100.0"), /line 3: .*lambda below 100/],
])("a faulty %s is left out with a warning", (name, text, warning) => {
  const { case: input, notes } = importSmall({ ...files, [name]: text });
  expect(name === "cvar.dat" ? input.risk : recentOf(input)[0]).toBeUndefined();
  expect(notes.warnings.join("\n")).toMatch(warning);
});

test("a workbook keeps the recent past, with its gaps, and the forecast's length", async () => {
  const { case: input } = importSmall(files);
  Object.assign(input.hydroPlants[0], { recentInflows: [0, null, -3.5, null], forecastMonths: 2 });
  input.hydroPlants[1].recentInflows = [7];
  const { case: read } = await loadCase({ name: "book", bytes: await sheetsToXlsx(caseToSheets(input)) });
  expect(recentOf(read)).toEqual(recentOf(input));
  expect(read.hydroPlants[0].forecastMonths).toBe(2);
});

/** The official record ends in 1933, and the study starts in 2024-11. Each later month has one flow at every post. */
function importWithLaterFlows(later) {
  const file = Buffer.concat([vazoes(), Buffer.alloc(4 * 320 * 12 * 91)]);
  for (const [month, flow] of later.entries())
    file.fill(Buffer.from(Int32Array.of(flow).buffer), 4 * 320 * (36 + month), 4 * 320 * (37 + month));
  return importSmall({ "vazoes.dat": file }).case;
}

test.each([
  ["the padding", [70, 80, 0, 90], [70, 80]],
  ["a damaged month", [70, 2e9, 90], [70]],
  ["the study's first month", Array(12 * 91).fill(70), Array(12 * 90 + 10).fill(70)],
])("provisional inflows are incremental, stop at %s, and change nothing else", (_, later, natural) => {
  const input = importWithLaterFlows(later);
  const provisional = input.hydroPlants.map(({ provisionalInflows }) => provisionalInflows);
  for (const flows of naturalFlows(input.hydroPlants, provisional)) expect(flows).toEqual(natural);
  const hydroPlants = input.hydroPlants.map(({ provisionalInflows: _, ...plant }) => plant);
  expect({ ...input, hydroPlants }).toStrictEqual(importSmall({}).case);
});

test.each([[[70]], [[70, 80]]])(
  "workbooks and messages keep provisional inflows %j; a plan does not",
  async (later) => {
    const input = importWithLaterFlows(later);
    const sheets = caseToSheets(input);
    expect(sheets.find(({ name }) => name === "hydro-provisionalInflows").rows[0][1]).toBe("1934-01");
    const { case: read } = await loadCase({ name: "book", bytes: await sheetsToXlsx(sheets) });
    for (const { hydroPlants } of [read, caseFromParts(caseToParts(input))])
      expect(hydroPlants.find(({ id }) => id === "ALTO").provisionalInflows).toEqual(later);
    expect(JSON.stringify(savedCase(input))).not.toContain("provisional");
  },
);

test.each([
  [undefined, /provisionalInflows: is required when another/],
  [[1], /has 1 values, and the first plant's has 2/],
])("provisional inflows of %j in one plant alone are refused", (flows, message) => {
  const input = importWithLaterFlows([70, 80]);
  input.hydroPlants[1].provisionalInflows = flows;
  expect(() => validateCase(input)).toThrow(message);
});
