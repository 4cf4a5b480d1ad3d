import { expect, test } from "vitest";
import { titled } from "../small-deck.js";
import { importOperated, inLevels, inMonth, patamar, switches } from "./operated-deck.js";

const { case: system, notes } = importOperated();

test("loads, blocks and each direction of a line take their own factors, and keep their means", () => {
  expect(system.loadLevels).toMatchObject([
    { id: "heavy", share: 0.2 },
    { id: "medium", share: 0.3 },
    { id: "light", share: 0.5 },
  ]);
  const [southeast, south] = system.subsystems;
  expect(southeast).toMatchObject({ demand: 1000, fixedGeneration: 100 });
  expect(inLevels(southeast, "demand", 0)).toEqual([1200, 1200, 800]);
  expect(inLevels(southeast, "fixedGeneration", 13)).toEqual([170, 170, 30]);
  expect(south.byLevel).toBeUndefined();
  expect(inLevels(system.lines[0], "maxFlow", 0)).toEqual([150, 150, 450]);
  expect(inLevels(system.lines[0], "minFlow", 0)).toEqual([-300, -300, -100]);
  expect(notes.warnings).toEqual([]);
});

test.each([[[0.2001, 0.3333, 0.4667]], [[0, 0.5, 0.5]]])(
  "the durations %j become shares that add up to 1",
  (durations) => {
    const { loadLevels } = importOperated({ "patamar.dat": patamar(durations) }).case;
    expect(loadLevels.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(1, 9);
    for (const [level, { share }] of loadLevels.entries()) expect(share).toBeCloseTo(durations[level], 3);
  },
);

test("one set of rows serves all years if dger.dat says so", () => {
  const seasonal = patamar()
    .replace(/^ *2025 .*\n.*\n.*\n/gm, "")
    .replace(/^ *2024 /gm, " ");
  const changes = { "patamar.dat": seasonal, "dger.dat": switches({ 40: 0 }) };
  expect(importOperated(changes).case).toEqual(system);
});

test("years after the study are passed over", () => {
  const { subsystems } = importOperated({ "dger.dat": switches({ 4: 1 }) }).case;
  expect(inLevels(subsystems[0], "demand", 1)).toEqual([1200, 1200, 800]);
});

test("factors that are missing or do not average 1 are warned of", () => {
  const warnings = (text) => importOperated({ "patamar.dat": text }).notes.warnings.join("\n");
  expect(warnings(patamar().split("  11   2")[0])).toMatch(/no factors .*the flow from NOFICT1 to SUL/);
  expect(warnings(patamar().split("   1  2\n")[0])).toMatch(/no factors .*block 2 of SUDESTE/);
  expect(
    warnings(
      patamar()
        .replace("0.8000", "0.3000")
        .replace(/0\.8000\n/, "0.3000\n"),
    ),
  ).toMatch(/line 17: the load factors of 2024-12 do not average 1/);
});

test("advance dispatch fixes the first months, at zero too, and never above the power available", () => {
  const plant = system.thermalPlants[1];
  for (const field of ["minGeneration", "maxGeneration"]) {
    expect(inLevels(plant, field, 1)).toEqual([540, 100, 0]);
    expect(inMonth(plant[field], 1)).toBe(138);
  }
  expect([inLevels(plant, "minGeneration", 2), inLevels(plant, "maxGeneration", 2)]).toEqual([
    [0, 0, 0],
    [432, 432, 432],
  ]);
  expect(notes.leftOut.join("\n")).toMatch(/adterm.*above the power.*CHAMA/);
});

test.each([
  [patamar([0.2, 0.3, 0.4]), /patamar.dat, line 7: the durations of 2024-11 do not add up to 1/],
  [titled(2, "  3"), /patamar.dat, line 4: the file ends before the durations of 2024/],
  [patamar().replace("   2025", "   2026"), /expected the rows of 2025 for the load factors/],
  [patamar().replace("\n   2\n", "\n   1\n"), /line 24: the load factors of 1 are given twice/],
  [undefined, /arquivos.dat, line 10: the patamar file, "patamar.dat", is missing/],
])("a damaged patamar.dat is refused, but not for the physical system alone (%#)", (text, message) => {
  expect(() => importOperated({ "patamar.dat": text })).toThrow(message);
  expect(importOperated({ "patamar.dat": text }, { physicalOnly: true }).case.loadLevels).toBeUndefined();
});
