import { describe, expect, test } from "vitest";
import { validateCase } from "../../lib/case/validation/validation.js";
import { windowOf } from "../../lib/case/window.js";
import { grfrCase } from "../../lib/planning/grfr/model.js";
import { grfrMonth } from "../../lib/planning/grfr/policy.js";
import { simulate } from "../../lib/planning/simulation/simulation.js";
import { sum } from "../support/equations.js";
import { example, expectNear, solved } from "../support/solved.js";

const meanHydro = (plan) => sum(plan.hydroPlants.flatMap(({ generation }) => generation)) / plan.horizon.months;

/** Decides each month in turn over the months that are left, and simulates the whole schedule. */
async function rolled(system, isCorrected) {
  const { months } = system.horizon;
  const hydroPlants = system.hydroPlants.map(({ id }) => ({ id, turbined: [], spilled: [] }));
  let volumes = system.hydroPlants.map(({ initialVolume }) => initialVolume);
  for (let month = 0; month < months; month++) {
    const window = windowOf(system, month, months - month);
    for (const [index, plant] of window.hydroPlants.entries()) plant.initialVolume = volumes[index];
    const plan = await grfrMonth(window, {}, isCorrected);
    expect(plan.status).toBe("optimal");
    volumes = plan.hydroPlants.map(({ volume }) => volume[0]);
    for (const [index, { turbined, spilled }] of plan.hydroPlants.entries()) {
      hydroPlants[index].turbined.push(turbined[0]);
      hydroPlants[index].spilled.push(spilled[0]);
    }
  }
  return simulate(system, { hydroPlants });
}

describe("the thesis's cases", () => {
  test.each([
    ["thesis-real", 1],
    ["thesis-real-merit-order", 1.2],
  ])(
    "on %s, GRFR-HCBI comes within %d per cent of the published 35,194 MW, and costs more than our plan",
    async (name, percent) => {
      const system = { ...example(name), headAt: "average" } as const;
      const [theirs, ours] = [await rolled(system, true), await solved(system)];
      expect(theirs.status).toBe("simulated");
      expectNear(meanHydro(theirs), 35_194, percent / 100);
      expect(theirs.conflicts.filter(({ limit }) => limit !== "finalVolume")).toEqual([]);
      expect(ours.cost).toBeLessThan(theirs.cost);
    },
    60_000,
  );

  test("solved to the end, GRFR's model gives the standard case's optimum, and spills only past the turbines", async () => {
    const system = example("thesis-standard");
    const [grfr, full] = [await solved(grfrCase(system)), await solved(system)];
    const simulated = (plan) => simulate({ ...system, headAt: "average" }, plan);
    expectNear(meanHydro(await simulated(full)), meanHydro(await simulated(grfr)), 1e-4);
    const idleWhileSpilling = grfr.hydroPlants.flatMap(({ turbined, spilled }, plant) =>
      turbined
        .filter((_, month) => spilled[month] > 0.01)
        .map((flow) => system.hydroPlants[plant].maxTurbined[0] - flow),
    );
    expect(idleWhileSpilling.length).toBeGreaterThan(0);
    expect(Math.max(...idleWhileSpilling)).toBeLessThan(0.01);
  });
});

// Each plant makes 1 MW from 1 m³/s, and June turns 1 m³/s into 2.592 hm³. GRFR releases the inflow, to end as it began.
const lake = (id, subsystem, fields = {}) => ({
  id,
  subsystem,
  productivity: 0.01,
  forebayPolynomial: [100],
  tailracePolynomial: [0],
  minVolume: 0,
  maxVolume: 2000,
  initialVolume: 1000,
  minFinalVolume: 1000,
  maxTurbined: 400,
  inflow: 200,
  ...fields,
});
const full = { minVolume: 1000, maxVolume: 1000 };
const gas = { id: "gas", subsystem: "south", minGeneration: 20, maxGeneration: 500, cost: 200 };
const valley = (demand, hydroPlants, fields = {}) =>
  validateCase({
    formatVersion: 1,
    name: "valley",
    horizon: { start: "2021-06", months: 2 },
    subsystems: [{ id: "south", demand }],
    thermalPlants: [gas],
    hydroPlants,
    ...fields,
  });

/** Each plant's turbined flow and spill, to the nearest m³/s. */
async function flows(system, isCorrected = true) {
  const plan = await grfrMonth(system, {}, isCorrected);
  expect(plan.status).toBe("optimal");
  return plan.hydroPlants.map(({ turbined, spilled }) => [turbined[0], spilled[0]].map((flow) => Math.round(flow) + 0));
}

describe("a month", () => {
  test("GRFR ignores the demand, and HCBI stores what exceeds it beside the least thermal power", async () => {
    const system = valley(120, [lake("a", "south")]);
    expect(await flows(system, false)).toEqual([[200, 0]]);
    expect(await flows(system)).toEqual([[100, 0]]);
  });

  test("GRFR spills only past the turbines, even where they make no power", async () => {
    const plants = [
      lake("a", "south", { ...full, productivity: 0, maxTurbined: 150 }),
      lake("b", "south", { ...full, productivity: 0 }),
    ];
    expect(await flows(valley(120, plants), false)).toEqual([
      [150, 50],
      [200, 0],
    ]);
  });

  test("a correction leaves the final volume that falls due", async () => {
    expect(await flows(windowOf(valley(750, [lake("a", "south")]), 0, 1))).toEqual([[200, 0]]);
  });

  test("full lakes spill in proportion to their turbines' limits", async () => {
    const plants = [lake("a", "south", full), lake("b", "south", { ...full, maxTurbined: 200 })];
    expect(await flows(valley(330, plants))).toEqual([
      [140, 60],
      [170, 30],
    ]);
  });

  test("nothing is spilled while another lake has room", async () => {
    expect(await flows(valley(330, [lake("a", "south", full), lake("b", "south")]))).toEqual([
      [200, 0],
      [110, 0],
    ]);
  });

  test("refilling leaves the minimum outflow of a plant downstream", async () => {
    const below = lake("b", "south", { ...full, inflow: 0, minOutflow: 150 });
    expect(await flows(valley(220, [lake("a", "south", { downstream: "b" }), below]))).toEqual([
      [100, 50],
      [100, 50],
    ]);
  });

  test("lakes are drawn down for demand that nothing else can meet", async () => {
    expect(await flows(valley(750, [lake("a", "south")]))).toEqual([[250, 0]]);
  });

  test.each([
    ["a line's limit", { lines: [{ id: "link", from: "north", to: "south", maxFlow: 90 }] }],
    [
      "a group limit",
      {
        lines: [{ id: "link", from: "north", to: "south" }],
        groupLimits: [{ id: "exports", terms: [{ quantity: "forwardFlow", id: "link" }], max: 90 }],
      },
    ],
  ])("power past %s moves from the exporter's lake to the importer's", async (_, network) => {
    const subsystems = [
      { id: "south", demand: 600 },
      { id: "north", demand: 50 },
    ];
    const system = valley(0, [lake("a", "south"), lake("b", "north")], { subsystems, ...network });
    expect(await flows(system)).toEqual([
      [260, 0],
      [140, 0],
    ]);
  });

  test.each([
    [100_000, 50],
    [10_000, 380],
  ])("with water worth R$ %i a hm³ at the end, GRFR turbines %i m³/s", async (value, turbined) => {
    const plant = lake("a", "south", { minFinalVolume: undefined, minOutflow: 50 });
    const system = valley(400, [plant], { futureCost: [{ constant: 0, waterValues: { a: value } }] });
    expect(await flows(system, false)).toEqual([[turbined, 0]]);
  });

  test("the month's water is shared among its load levels", async () => {
    const system = valley(0, [lake("a", "south")], {
      loadLevels: ["peak", "night"].map((id) => ({ id, share: 0.5 })),
      subsystems: [{ id: "south", demand: 450, byLevel: { peak: { demand: 780 }, night: { demand: 120 } } }],
    });
    const month = await simulate(windowOf(system, 0, 1), await grfrMonth(system, {}, true));
    expect(month.status).toBe("simulated");
    expectNear(meanHydro(month), 200, 1e-4);
  });

  test("a solve that fails is returned as it is", async () => {
    const plan = await grfrMonth(valley(400, [lake("a", "south", { minOutflow: 900 })]), {}, true);
    expect([plan.status, plan.conflicts[0].limit]).toEqual(["infeasible", "minOutflow"]);
  });
});
