import { resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { readFolder } from "../../../lib/formats/files/file-set.js";
import { Deck } from "../../../lib/formats/newave/deck/deck.js";
import { readTailraceFamilies, tailraceLevel } from "../../../lib/formats/newave/hydro/tailrace-families.js";
import { importDeck } from "../../../lib/formats/newave/import-deck.js";
import { Curve } from "../../../lib/physics/curve.js";
import { importSmall } from "./small-deck.js";

const FAMILY = "HIDRELETRICA-CURVAJUSANTE";
const family = (number, level, ...segments) => [
  ` ${FAMILY} ;0001;00${number}; ${level}`,
  ` ${FAMILY}-POLINOMIOPORPARTES;0001;00${number};${segments.length}`,
  ...segments.map((segment, index) => `${FAMILY}-POLINOMIOPORPARTES-SEGMENTO;0001;00${number};${index + 1};${segment}`),
];
const deckWith = (rows) => ({
  "indices.csv": "HIDRELETRICA-CADASTRO-RESERVATORIO-CURVAJUSANTE ; ; curves.csv\n",
  "curves.csv": rows && ["& a comment", ...rows].join("\n"),
});
// The lake below ALTO stands at 400 m, a quarter of the way from the first family to the second.
const ROWS = [
  ...family(1, 399, "0;100;401;.2E-02;0;0;0", "100;1e12;401;.2E-02;0;0;0"),
  ...family(2, 403, "0;1e12;405;.2E-02;0;0;0"),
];
const curveOf = ({ tailracePolynomial, tailraceValidUpTo }) => new Curve(tailracePolynomial, tailraceValidUpTo);
const alto = ({ case: { hydroPlants } }) => curveOf(hydroPlants.find(({ code }) => code === 1));

function steepestFall(curve) {
  const levels = Array.from({ length: 301 }, (_, step) => curve.at((curve.validUpTo * step) / 200));
  return Math.max(...levels.slice(1).map((level, step) => levels[step] - level));
}

test("a tailrace lies between the two families around the next lake's level", () => {
  const curve = alto(importSmall(deckWith(ROWS)));
  expect([0, 200, 400].map((flow) => curve.at(flow))).toEqual(
    [402, 402.4, 402.8].map((level) => expect.closeTo(level, 2)),
  );
});

test("a curve that peaks and then falls is fitted by one that does not", () => {
  const curve = alto(importSmall(deckWith(family(1, 400, "0;1e12;401;.02;-.00003;0;0"))));
  expect(steepestFall(curve)).toBeLessThan(1e-9);
  expect(curve.at(200)).toBeCloseTo(403.8, 0);
});

test("the registry's curve is kept for the physical system alone, and with a warning if the file is absent", () => {
  expect(alto(importSmall(deckWith(ROWS), { physicalOnly: true })).at(0)).toBe(400);
  const lacking = importSmall(deckWith(undefined));
  expect(alto(lacking).at(0)).toBe(400);
  expect(lacking.notes.warnings).toContainEqual(expect.stringContaining("curves.csv, which is absent"));
});

test("a file that was saved with commas gets a warning", () => {
  const { notes } = importSmall(deckWith(ROWS.map((row) => row.replaceAll(";", ","))));
  expect(notes.warnings).toContainEqual(expect.stringContaining("curves.csv has no curve"));
});

test.each([
  [ROWS.toSpliced(3, 1), /curves.csv, line 2.*should have 2 segments, and has 1/],
  [ROWS.slice(1), /line 2.*has no HIDRELETRICA-CURVAJUSANTE row/],
  [ROWS.slice(0, -1), /line 6.*has no segments/],
  [ROWS.with(3, ROWS[3].replace(";100;", ";150;")), /line 5.*starts at 150 m³\/s, but the one before it ends at 100/],
  [ROWS.with(2, ROWS[2].replace("401", "4O1")), /line 4.*coefficient 0 must be a number/],
])("a damaged file is refused with its line and cause: %#", (rows, message) => {
  expect(() => importSmall(deckWith(rows))).toThrow(message);
});

describe.skipIf(!process.env.JUSANTE_SHARED)("the tailraces of real decks (needs JUSANTE_SHARED)", () => {
  const filesOf = (name) => readFolder(resolve(process.env.JUSANTE_SHARED ?? "", "decks", name));

  test.each([
    [6, 0, 1414.55, 673.013],
    [6, 0, 901.75, 672.468],
    [74, 604.5, 1000, 605.123],
    [74, 605.3, 1000, 605.815],
    [74, 605, 1000, 605.555],
  ])("in 2023-10, plant %d above a lake at %d m passes %d m³/s at %d m", async (code, lake, outflow, level) => {
    const families = readTailraceFamilies(new Deck(await filesOf("2023-10")));
    expect(tailraceLevel(families.get(code), lake, outflow)).toBeCloseTo(level, 3);
  });

  test.each(["2023-10", "2025-02"])("no fitted tailrace of %s falls", async (name) => {
    const { hydroPlants } = importDeck(await filesOf(name), { months: 1 }).case;
    for (const plant of hydroPlants) expect(steepestFall(curveOf(plant)), plant.id).toBeLessThan(1e-9);
    expect(Math.abs(curveOf(hydroPlants.find(({ code }) => code === 6)).at(901.75) - 672.468)).toBeLessThan(0.1);
  });
});
