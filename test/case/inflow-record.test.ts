import { expect, test } from "vitest";
import { withRecordedInflows } from "../../lib/case/inflow-record.js";
import { windowOf } from "../../lib/case/window.js";
import { validateCase } from "../../lib/index.js";
import { smallCase } from "../support/cases/small-case.js";

/** The record runs from 2000-03 to 2002-04, and each flow is its own position. */
const recorded = {
  horizon: { start: "2025-04", months: 3 },
  inflowRecordStart: "2000-03",
  hydroPlants: [{ id: "a", inflowRecord: [...Array(26).keys()] }],
};

test.each([
  [2000, [1, 2, 3]],
  [2002, [25, 2, 3]],
  ["mean", [13, 8, 9]],
])("the inflows of %s keep to the calendar", (year, inflow) => {
  expect(withRecordedInflows(recorded, year).hydroPlants[0].inflow).toEqual(inflow);
});

test("a year off the record, and half a record, are refused", () => {
  expect(() => withRecordedInflows(recorded, 2003)).toThrow("runs from 2000-03 to 2002-04");
  expect(() => validateCase({ ...smallCase(), inflowRecordStart: "2000-01" })).toThrow(/inflowRecord: is required/);
});

test("a window cuts series, those of deficit tiers too, and nothing else", () => {
  const input = { ...recorded, subsystems: [{ id: "s", demand: [5], deficitTiers: [{ depth: 1, cost: [7, 8, 9] }] }] };
  expect(windowOf(input, 1, 2)).toEqual({
    ...recorded,
    horizon: { start: "2025-05", months: 2 },
    subsystems: [{ id: "s", demand: [5], deficitTiers: [{ depth: 1, cost: [8, 9] }] }],
  });
  expect(() => windowOf(input, 0, 4)).toThrow("must be from 1 to 3");
});
