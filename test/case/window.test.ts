import { expect, test } from "vitest";
import { windowOf } from "../../lib/case/window.js";
import { operatedCase } from "../support/cases/operated-case.js";

test("a window shortens the series of levels and group limits, and keeps what is not monthly", () => {
  const input = operatedCase();
  expect(windowOf(input, 1, 2)).toMatchObject({
    subsystems: [{ byLevel: { peak: { demand: [800, 820] } } }, {}],
    lines: [{ byLevel: { peak: { minFlow: -40, maxFlow: [41, 42] } } }],
    thermalPlants: [{ byLevel: { light: { minGeneration: [20, 30] } } }],
    hydroPlants: [{ byLevel: { peak: { maxGeneration: [310, 320] } } }, {}],
    loadLevels: [{ share: [0.25, 0.4] }, { share: [0.75, 0.6] }],
    loadLevelMonths: 2,
    groupLimits: [
      {
        terms: [{ coefficient: [0.5, 2] }, {}],
        max: [null, 520],
        byLevel: { peak: { max: [450, 460] }, light: { max: null } },
      },
      { min: [60, 70], chargedIn: 11 },
    ],
    futureCost: input.futureCost,
  });
  expect(input).toStrictEqual(operatedCase());
});
