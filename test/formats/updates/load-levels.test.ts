import { expect, test } from "vitest";
import { applyUpdates } from "../../../lib/formats/updates/apply-updates.js";
import { operatedCase } from "../../support/cases/operated-case.js";

const demand = { source: "load.csv", skipped: [], figures: [{ id: "south", month: "2008-12", value: 1300 }] };

test("each level's demand follows the month's in proportion, and the notes say so", () => {
  const updated = applyUpdates(operatedCase(), { demand });
  expect(updated.case.subsystems[0]).toMatchObject({
    demand: [600, 1300, 700],
    byLevel: {
      peak: { demand: [750, expect.closeTo(1600), 820] },
      light: { demand: [550, expect.closeTo(1200), 620] },
    },
  });
  expect(updated.notes).toContain("Each load level's demand follows the month's in proportion: south.");
});

test("where the month had no demand, every level takes the new figure", () => {
  const input = operatedCase();
  input.subsystems[0].demand = 0;
  const { peak, light } = applyUpdates(input, { demand }).case.subsystems[0].byLevel;
  expect([peak.demand[1], light.demand[1]]).toEqual([1300, 1300]);
});
