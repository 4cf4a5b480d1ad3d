import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { validateCase } from "../../lib/case/validation/validation.js";
import { smallCase } from "../support/cases/small-case.js";
import { problemsOf } from "../support/problems.js";

/** The small case with values put at dotted paths. */
function altered(changes) {
  const input = smallCase();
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
