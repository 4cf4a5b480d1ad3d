import { describe, expect, test } from "vitest";
import { valueAt } from "../../../lib/case/series.js";
import { solve } from "../../../lib/optimise/solve.js";
import { currentCase } from "../../../services/scheduler/current-case.js";
import { withUpdates } from "../../../services/scheduler/feed.js";
import { valley } from "../../planning/recorded-valley.js";
import { smallCase } from "../../support/cases/small-case.js";
import { example } from "../support.js";

const definition = { timeZone: "America/Sao_Paulo" };
const last = { input: smallCase(), plan: await solve(smallCase()) };
const [november, december] = [new Date("2008-12-01T01:00Z"), new Date("2008-12-01T03:00Z")];
const volumesOf = (current) => current.case.hydroPlants.map(({ initialVolume }) => initialVolume);
const observed = (...figures) => ({
  volumes: { figures: figures.map((one) => ({ id: "furnas", unit: "hm3", ...one })) },
});
const forecast = (kind, id, month, value) => ({ inflows: { kind, figures: [{ id, month, value }] } });
const feedOf = (sentAt, ...sendings) =>
  sendings.reduce((feed, sent) => withUpdates(feed, sent, sentAt, "2008-11"), { inflows: [], demand: [], volumes: [] });

test("the horizon starts in the time zone's current month", () => {
  expect(currentCase(smallCase(), definition, november, feedOf()).case.horizon).toEqual({
    start: "2008-11",
    months: 3,
  });
  const moved = currentCase(smallCase(), { ...definition, months: 12 }, december, feedOf());
  expect(moved.case.horizon).toEqual({ start: "2008-12", months: 2 });
  expect(moved.case.subsystems[0].demand).toEqual([650, 700]);
  expect(moved.warnings).toEqual([
    expect.stringMatching(/those of 2008-11/),
    expect.stringMatching(/only 2 of the 12/),
  ]);
});

test("a hedge keeps the later months and the record, and gets what was observed but no stale forecast", () => {
  const source = valley({ horizon: { start: "2008-11", months: 14 } });
  const sendings = [
    [november, forecast("incremental", "weir", "2008-12", 11)],
    [december, forecast("incremental", "dam", "2008-08", 80)],
    [december, forecast("incremental", "dam", "2008-12", 120)],
    [december, forecast("incremental", "dam", "2009-01", 130)],
  ];
  const feed = sendings.reduce((fed, [sentAt, sent]) => withUpdates(fed, sent, sentAt, "2008-11"), feedOf());
  const hedging = { ...definition, months: 4, hedge: { seed: 3 } };
  const current = currentCase(source, hedging, new Date("2009-01-10"), feed);
  expect(current.hedge).toEqual({ seed: 3, months: 4 });
  expect(current.case.horizon).toEqual({ start: "2009-01", months: 12 });
  const [dam, weir] = current.case.hydroPlants;
  expect(dam).toMatchObject({ recentInflows: [80, null, null, null, 120], forecastMonths: 1 });
  expect([dam.inflow[0], dam.inflowRecord.length, weir.recentInflows]).toEqual([130, 360, undefined]);
  expect(current.warnings).toContain("The inflows of 2008-12 are unknown at 1 of the 2 plants: send observed ones.");

  const late = currentCase(source, { ...hedging, finalStorage: 50 }, new Date("2009-11-10"), feed);
  expect(late.hedge).toEqual({ seed: 3, months: 2, ending: "case" });
});

test("a month's last day starts the next month alone, and ONS's load keeps its additions through the feed", () => {
  const source = smallCase();
  const [first, ...others] = source.subsystems;
  const input = { ...source, subsystems: [{ ...first, addedDemand: 30 }, ...others] };
  const load = (month, more = {}) => ({ demand: { figures: [{ id: first.id, month, value: 600 }], ...more } });
  const ends = observed({ month: "2008-11", value: 777, isMonthEnd: true });
  const sent = feedOf(november, ends, load("2008-12", { leavesOutAdditions: true }), load("2009-01"));
  const feed = JSON.parse(JSON.stringify(sent));
  expect(currentCase(input, definition, november, feed).startingVolumes.observed).toBe(0);
  const moved = currentCase(input, definition, december, feed);
  expect([volumesOf(moved)[0], moved.case.subsystems[0].demand]).toEqual([777, [630, 600]]);
});

test("each plant starts from its observation, else from the last plan", () => {
  const sent = observed({ month: "2008-11", value: 777 }, { month: "2008-12", value: 888 });
  const current = currentCase(
    smallCase(),
    { ...definition, finalStorage: "initial" },
    december,
    feedOf(december, sent),
    last,
  );
  expect(volumesOf(current)).toEqual([777, last.plan.hydroPlants[1].volume[0]]);
  expect(current.startingVolumes).toEqual({ observed: 1, fromLastPlan: 1, fromCase: 0 });
  expect(current.case.hydroPlants[0].minFinalVolume).toBe(777);
});

describe("the warning of old volumes", () => {
  const source = { ...smallCase(), horizon: { start: "2008-11", months: 6 } };
  source.subsystems[0].demand = 600;
  source.hydroPlants[0].inflow = 100;
  Object.assign(source.hydroPlants[1], { minVolume: 500, maxVolume: 500 });

  /** The warnings of a chain of replans, each on a day and with what has been observed that day. */
  async function warningsOf(days, isRecorded = true) {
    const warnings = [];
    let before = null;
    for (const [day, ...sent] of days) {
      const now = new Date(day);
      const {
        case: input,
        unobservedVolumes,
        ...made
      } = currentCase(source, definition, now, feedOf(now, ...sent), before);
      before = { input, plan: await solve(input), ...(isRecorded && { unobservedVolumes }) };
      warnings.push(made.warnings.join());
    }
    return warnings;
  }
  const stale = (month) =>
    `The volumes taken from the case are those of 2008-11, not ${month}: send observed ones for furnas.`;

  test("stands until the reservoir is observed, and leaves out a run-of-river plant", async () => {
    const days = [
      ["2008-12-05"],
      ["2008-12-06"],
      ["2009-01-05"],
      ["2009-02-05"],
      ["2009-02-06", observed({ value: 700 })],
      ["2009-03-05"],
    ];
    expect(await warningsOf(days)).toEqual([...["2008-12", "2008-12", "2009-01", "2009-02"].map(stale), "", ""]);
  });

  test("comes back after a plan that kept no record of it", async () => {
    expect(await warningsOf([["2008-12-05"], ["2008-12-06"]], false)).toEqual(["2008-12", "2008-12"].map(stale));
  });

  test("also tells of volumes that plans alone have carried for over a month", async () => {
    const planned = "Some starting volumes have come from plans alone since 2008-11: send observed ones for furnas.";
    expect(await warningsOf([["2008-11-05"], ["2008-12-05"], ["2009-01-05"], ["2009-01-06"]])).toEqual([
      "",
      "",
      planned,
      planned,
    ]);
  });
});

test("an undated observation serves only the month in which it came, and the latest sent wins", () => {
  const feed = feedOf(november, observed({ month: "2008-10", value: 600 }), observed({ value: 777 }));
  expect(volumesOf(currentCase(smallCase(), definition, november, feed, last))).toEqual([777, 500]);
  expect(currentCase(smallCase(), definition, december, feed, last).startingVolumes.fromLastPlan).toBe(2);
});

test("forecasts are laid over each other figure by figure, and those of other months or plants are passed over", () => {
  const feed = feedOf(
    november,
    forecast("natural", "furnas", "2008-11", 1),
    forecast("natural", "furnas", "2008-12", 2),
    forecast("natural", "estreito", "2008-12", 330),
    forecast("incremental", "furnas", "2008-12", 300),
    forecast("incremental", "retired", "2008-12", 5),
    { demand: { figures: [{ id: "south", month: "2009-01", value: 710 }] } },
  );
  const { hydroPlants, subsystems } = currentCase(smallCase(), definition, december, feed).case;
  expect(hydroPlants.map(({ inflow }) => inflow)).toEqual([
    [300, 140],
    [30, 10],
  ]);
  expect(subsystems[0].demand).toEqual([650, 710]);
});

test("levels count from the replan's first month, and a forecast of demand reaches them", () => {
  const source = { ...example("levels-didactic"), loadLevelMonths: 2 };
  const feed = feedOf(november, { demand: { figures: [{ id: "sul", month: "2009-09", value: 2 * 969 }] } });
  const { case: moved } = currentCase(source, definition, new Date("2009-08-15"), feed);
  expect([moved.horizon, moved.loadLevelMonths]).toEqual([{ start: "2009-08", months: 9 }, 2]);
  const peakOf = (input, month) => valueAt(input.subsystems[1].byLevel.peak.demand, month);
  expect([peakOf(moved, 0), peakOf(moved, 1)]).toEqual([peakOf(source, 3), expect.closeTo(2 * peakOf(source, 4), 6)]);
  expect(moved.groupLimits[1].byLevel.light.max).toEqual(Array(9).fill(600));
});

test("a replan warns where a future cost or a yearly charge no longer means what it did", () => {
  const source = example("levels-didactic");
  source.groupLimits[4].chargedIn = 11;
  const warningsAt = (day, months) =>
    currentCase(source, { ...definition, months }, new Date(day), feedOf()).warnings.filter(
      (warning) => !warning.includes("volumes taken"),
    );
  expect(warningsAt("2009-05-15")).toEqual([]);
  expect(warningsAt("2009-05-15", 6)).toEqual([expect.stringMatching(/future cost .* 2010-04, .* 2009-10/)]);
  expect(warningsAt("2009-08-15")).toEqual([expect.stringMatching(/Misses before 2009-08 .*: reserve/)]);
  expect(warningsAt("2009-12-15")).toEqual([]);
});

test("an inflow joins the recent past only if it was sent after its month began", () => {
  const source = smallCase();
  source.hydroPlants[0].recentInflows = [70, 80];
  const sent = [forecast("incremental", "furnas", "2008-11", 90), forecast("incremental", "furnas", "2008-12", 95)];
  const furnasWhenSent = (at) =>
    currentCase(source, { ...definition, hedge: {} }, december, feedOf(at, ...sent)).case.hydroPlants[0];
  expect(furnasWhenSent(new Date("2008-11-01T01:00Z"))).toMatchObject({
    recentInflows: [70, 80, null],
    forecastMonths: 1,
  });
  expect(furnasWhenSent(november)).toMatchObject({ recentInflows: [70, 80, 90], forecastMonths: 1 });
});
