import { expect, test } from "vitest";
import { testedMonths, withProvisionalRecord, withRecordedInflows } from "../../lib/case/inflow-record.js";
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

/** The record holds 2000 and 2001, and provisional months run to 2002-05. */
const provisional = {
  horizon: { start: "2025-11", months: 10 },
  inflowRecordStart: "2000-01",
  hydroPlants: [{ id: "a", inflowRecord: [...Array(24).keys()], provisionalInflows: [24, 25, 26, 27, 28] }],
};

test("provisional months are reached only on request, and the record then wraps in the right calendar month", () => {
  const inflowOf = (input) => withRecordedInflows(input, 2001).hydroPlants[0].inflow;
  expect(inflowOf(provisional)).toEqual([22, 23, 0, 1, 2, 3, 4, 5, 6, 7]);
  expect(inflowOf(withProvisionalRecord(provisional))).toEqual([22, 23, 24, 25, 26, 27, 28, 5, 6, 7]);
  expect(withProvisionalRecord(withProvisionalRecord(provisional))).toEqual(withProvisionalRecord(provisional));
});

test("a test's provisional and wrapped months are counted", () => {
  expect(testedMonths(provisional, 2000)).toStrictEqual({});
  expect(testedMonths(provisional, 2001)).toStrictEqual({ provisionalMonths: 5, wrappedMonths: 3 });
  const within = { ...provisional, horizon: { start: "2025-02", months: 3 } };
  expect(testedMonths(within, 2002)).toStrictEqual({ provisionalMonths: 3 });
  expect(testedMonths(recorded, 2002)).toStrictEqual({ wrappedMonths: 2 });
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
