import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { validateCase } from "../../lib/case/validation/validation.js";
import { operatedCase } from "../support/cases/operated-case.js";
import { smallCase } from "../support/cases/small-case.js";
import { problemsOf } from "../support/problems.js";

/** A case with values put at dotted paths. */
function altered(changes, input = smallCase()) {
  for (const [path, value] of Object.entries(changes)) {
    const keys = path.split(".");
    keys.slice(0, -1).reduce((object, key) => object[key], input)[keys.at(-1)] = value;
  }
  return input;
}

const problemsWith = (changes) => problemsOf(() => validateCase(altered(changes)));
const copies = (length, element) => Array.from({ length }, (_, index) => ({ ...element, id: `copy-${index}` }));
const FURNAS = "hydroPlants[0] (furnas)";

test.each(readdirSync("examples").filter((name) => name.endsWith(".json")))("%s comes back unchanged", (name) => {
  const input = JSON.parse(readFileSync(`examples/${name}`, "utf8"));
  expect(validateCase(input)).toStrictEqual(input);
});

test.each([
  { "hydroPlants.0.initialVolume": 5000 },
  { "hydroPlants.0.minFinalVolume": 5000 },
  { "hydroPlants.0.inflow": -30 },
  { "hydroPlants.0.maxVolume": 100 },
  { "thermalPlants.0.id": "furnas", "thermalPlants.0.cost": -5 },
  { "lines.0.minFlow": undefined, "lines.0.maxFlow": -10 },
  { hydroPlants: [], lines: undefined, thermalPlants: undefined },
  { "hydroPlants.1.id": "__proto__", "hydroPlants.0.downstream": "__proto__" },
])("accepts what is unusual but has a meaning: %j", (changes) => {
  expect(problemsWith(changes)).toEqual([]);
});

test.each([
  ["hydroPlants.0.minOutFlow", 3, `${FURNAS}.minOutFlow: unknown field; did you mean "minOutflow"?`],
  ["colour", "red", "colour: unknown field"],
  ["penalties", { watter: 1 }, 'penalties.watter: unknown field; did you mean "water"?'],
  ["penalties", { water: -1 }, "penalties.water: must be at least 0, not -1"],
  ["hydroPlants.0.inflow", undefined, `${FURNAS}.inflow: is missing`],
  ["hydroPlants.0.downstream", null, `${FURNAS}.downstream: is null; give a value or leave it out`],
  ["hydroPlants.0.inflow", "1,5", `${FURNAS}.inflow: must be a number or a list of numbers, not the text "1,5"`],
  ["hydroPlants.0.inflow.2", Number.NaN, `${FURNAS}.inflow, 2009-01: is not a finite number`],
  ["hydroPlants.0.maxVolume", -Infinity, `${FURNAS}.maxVolume: is not a finite number`],
  ["hydroPlants.0.inflow", [1, null, null], `${FURNAS}.inflow, 2008-12: must be a number, not null (also in 2009-01)`],
  ["hydroPlants.0.maxSpilled", [1, -1, 1], `${FURNAS}.maxSpilled, 2008-12: must be at least 0, not -1`],
  ["hydroPlants.0.forebayPolynomial", [1, 2, {}], `${FURNAS}.forebayPolynomial[2]: must be a number, not an object`],
  ["hydroPlants.0.minVolume", [100, 100, 1200], `${FURNAS}.minVolume, 2009-01: 1200 is above maxVolume, 1000`],
  ["hydroPlants.0.minTurbined", 401, `${FURNAS}.minTurbined: 401 is above maxTurbined, 400`],
  ["thermalPlants.0.maxGeneration", -1, "thermalPlants[0] (gas).maxGeneration: must be at least 0, not -1"],
  ["lines.0.minFlow", 60, "lines[0] (link).minFlow: 60 is above maxFlow, 50"],
  ["lines.0.to", "south", 'lines[0] (link).to: the line also starts at "south"'],
  ["lines.0.to", "North", 'lines[0] (link).to: unknown subsystem "North"; did you mean "north"?'],
  ["hydroPlants.0.downstream", "itaipu", `${FURNAS}.downstream: unknown hydro plant "itaipu"`],
  ["hydroPlants.0.downstream", "furnas", `${FURNAS}.downstream: the cascade loops: furnas → furnas`],
  ["hydroPlants.1.downstream", "furnas", `${FURNAS}.downstream: the cascade loops: furnas → estreito → furnas`],
  ["subsystems.2", { id: "south" }, "subsystems[2] (south).id: duplicate id: subsystems[0] has it too"],
  ["horizon.start", "2008-13", 'horizon.start: must be a year and month such as "2008-09", not the text "2008-13"'],
  ["horizon.months", 2.5, "horizon.months: must be a whole number, not 2.5"],
  ["headAt", "mean", 'headAt: must be "average" or "end", not the text "mean"'],
  ["subsystems", [], "subsystems: must not be empty"],
])("names the place and cause when %s is %j", (path, value, problem) => {
  expect(problemsWith({ [path]: value })).toEqual([problem]);
});

test("reports faults of shape and of meaning together, element by element", () => {
  const problems = problemsWith({
    "hydroPlants.1.productivity": "high",
    "hydroPlants.0.inflow": [1, 2],
    "hydroPlants.0.subsystem": "west",
    "subsystems.1.deficitTiers.0.cost": [],
    name: 7,
  });
  expect(problems).toEqual([
    "name: must be text in quotes, not 7",
    "subsystems[1] (north).deficitTiers[0].cost: has 0 values; give 3, one for each month, or a single value for all",
    `${FURNAS}.subsystem: unknown subsystem "west"`,
    `${FURNAS}.inflow: has 2 values; give 3, one for each month, or a single value for all`,
    'hydroPlants[1] (estreito).productivity: must be a number, not the text "high"',
  ]);
});

test.each([
  [{ formatVersion: 2 }, "formatVersion: 2 is newer than this Jusante, which reads version 1; upgrade Jusante"],
  [{ "horizon.months": 601 }, "horizon.months: 601 months is over the limit of 600"],
  [{ hydroPlants: copies(2001, {}) }, "hydroPlants: 2,001 entries is over the limit of 2,000"],
  [
    { hydroPlants: copies(2000, {}), "horizon.months": 600 },
    expect.stringMatching(/× 600 months = 1,203,000 .* limit/),
  ],
])("refuses at once, without reading the fields (%#)", (changes, problem) => {
  expect(problemsWith({ ...changes, unheardOf: 1 })).toEqual([problem]);
});

test("a value of the wrong kind, anywhere, is refused and never crashes the checks", () => {
  const pathsIn = (value, prefix) =>
    Object.entries(typeof value === "object" ? value : {}).flatMap(([key, inner]) => [
      prefix + key,
      ...pathsIn(inner, `${prefix}${key}.`),
    ]);
  for (const wrong of [null, true, Number.NaN, [[]], { id: {} }, 10n]) {
    expect(problemsOf(() => validateCase(wrong))).not.toEqual([]);
    for (const path of pathsIn(smallCase(), "")) expect(problemsWith({ [path]: wrong }), path).not.toEqual([]);
  }
});

test("the error's message is safe for a terminal", () => {
  expect(() => validateCase(altered({ "\u001b[2J\n": 1 }))).toThrow("\\u001b[2J\\u000a: unknown field");
});

const operatedProblems = (changes) => problemsOf(() => validateCase(altered(changes, operatedCase())));
const [EXPORTS, FLOOR] = ["groupLimits[0] (exports)", "groupLimits[1] (floor)"];

test.each([
  {},
  { "loadLevels.0.share": 0.333333, "loadLevels.1.share": 0.666666, loadLevelMonths: 99 },
  { "groupLimits.0.min": [null, null, null], "groupLimits.1.min": undefined, "groupLimits.1.byLevel": {} },
  { "lines.0.byLevel.peak": { minFlow: 60, maxFlow: 70 } },
  {
    "hydroPlants.1.id": "constructor",
    "hydroPlants.0.downstream": "constructor",
    futureCost: [{ constant: 1, waterValues: { constructor: 2 } }],
  },
])("levels, group limits and cuts come back unchanged: %j", (changes) => {
  const input = altered(changes, operatedCase());
  expect(validateCase(input)).toEqual(input);
});

test.each([
  ["loadLevels.0.share.1", 0.2, "loadLevels, 2008-12: the shares add up to 0.95, not 1"],
  ["loadLevels.0.share", [0.5, 0.5], "loadLevels[0] (peak).share: has 2 values"],
  ["groupLimits.1.id", "exports", "groupLimits[1] (exports).id: duplicate id: groupLimits[0] has it too"],
  ["lines.0.byLevel.peek", {}, 'lines[0] (link).byLevel.peek: unknown load level "peek"; did you mean "peak"?'],
  ["lines.0.byLevel", JSON.parse('{"__proto__":{}}'), "lines[0] (link).byLevel.__proto__: unknown load level"],
  ["lines.0.byLevel.peak.maxFlw", 1, 'lines[0] (link).byLevel.peak.maxFlw: unknown field; did you mean "maxFlow"?'],
  ["lines.0.byLevel.peak.maxFlow.1", "x", "lines[0] (link).byLevel.peak.maxFlow, 2008-12: must be a number"],
  ["lines.0.byLevel.peak.maxFlow", [1, 2], "lines[0] (link).byLevel.peak.maxFlow: has 2 values"],
  ["lines.0.byLevel.light", { minFlow: 60 }, "lines[0] (link).byLevel.light.minFlow: 60 is above maxFlow, 50"],
  ["lines.0.byLevel.light", { maxFlow: -60 }, "lines[0] (link).byLevel.light.maxFlow: -60 is below minFlow, -50"],
  ["groupLimits.1.max", [0, 65, 65], `${FLOOR}.min, 2009-01: 70 is above max, 65`],
  ["groupLimits.0.terms.1.id", "gas", `${EXPORTS}.terms[1] (gas).id: unknown hydro plant "gas"`],
  ["groupLimits.0.terms.0.id", "lnk", `${EXPORTS}.terms[0] (lnk).id: unknown line "lnk"; did you mean "link"?`],
  ["groupLimits.0.terms.1.coefficient", [], `${EXPORTS}.terms[1] (furnas).coefficient: has 0 values`],
  ["groupLimits.0.terms.1.quantity", "volume", `${EXPORTS}.terms: mixes volume with forwardFlow`],
  ["groupLimits.0.min", 0, `${EXPORTS}.terms[0] (link).quantity: forwardFlow cannot be in a limit that has a min`],
  ["groupLimits.0.byLevel.light.min", 0, `${EXPORTS}.terms[0] (link).quantity: forwardFlow cannot be in a limit`],
  ["groupLimits.0.terms.0.coefficient.2", -1, `${EXPORTS}.terms[0] (link).coefficient, 2009-01: must be at least 0`],
  ["groupLimits.0.chargedIn", 11, `${EXPORTS}.chargedIn: is only for a limit on volumes`],
  ["groupLimits.1.penalty", undefined, `${FLOOR}.chargedIn: needs a penalty`],
  ["groupLimits.1.byLevel", { peak: { min: 1 } }, `${FLOOR}.byLevel: a limit on volumes holds once a month`],
  ["futureCost.1.waterValues.furna", 1, 'futureCost[1].waterValues.furna: unknown hydro plant "furna"; did you'],
  [
    "futureCost.1.waterValues",
    JSON.parse('{"__proto__":1}'),
    "futureCost[1].waterValues.__proto__: this id is reserved",
  ],
  ["futureCost", copies(1001, {}), "futureCost: 1,001 entries is over the limit of 1,000"],
  ["groupLimits.0.terms", copies(2001, {}), `${EXPORTS}.terms: 2,001 entries is over the limit of 2,000`],
])("a fault at %s of a case with levels has its place and cause", (path, value, expected) => {
  expect(operatedProblems({ [path]: value })).toEqual([expect.stringContaining(expected)]);
});

test.each([
  [{ loadLevels: undefined }, "loadLevelMonths: needs loadLevels"],
  [{ loadLevels: undefined }, "lines[0] (link).byLevel: needs loadLevels"],
  [{ lines: undefined }, 'unknown line "link"'],
  [{ "loadLevels.1.id": "peak" }, "loadLevels[1] (peak).id: duplicate id"],
  [{ "loadLevels.1.id": "__proto__" }, "loadLevels[1] (__proto__).id: this id is reserved"],
  [
    { "horizon.months": 300, loadLevelMonths: 290, hydroPlants: copies(900, {}) },
    "900 hydro plants × 590 months and load levels",
  ],
  [
    { "horizon.months": 600, "groupLimits.0.terms": copies(2000, {}) },
    "terms × 602 months and load levels + 3 water values",
  ],
])("faults of levels that span the case are named: %#", (changes, expected) => {
  expect(operatedProblems(changes)).toContainEqual(expect.stringContaining(expected));
});

test("an inflow record is copied whole, and is checked past its first year", () => {
  const input = { ...smallCase(), inflowRecordStart: "2000-01" };
  for (const plant of input.hydroPlants) plant.inflowRecord = Array.from({ length: 30 }, (_, month) => month);
  const copy = validateCase(input);
  expect(copy).toStrictEqual(input);
  expect(copy.hydroPlants[0].inflowRecord).not.toBe(input.hydroPlants[0].inflowRecord);

  for (const flow of ["7", null, undefined, Number.NaN, Infinity]) {
    input.hydroPlants[0].inflowRecord[29] = flow;
    expect(problemsOf(() => validateCase(input))).toEqual([expect.stringContaining(`${FURNAS}.inflowRecord[29]`)]);
  }
  for (const length of [11, 100_000]) {
    for (const plant of input.hydroPlants) plant.inflowRecord = Array(length).fill(1);
    expect(problemsOf(() => validateCase(input))).toContainEqual(expect.stringContaining(`${FURNAS}.inflowRecord:`));
  }
});
