import { describe, expect, test } from "vitest";
import type { Case, HydroPlant, Line } from "../../lib/case/case.js";
import { APRIL_AND_MAY, city, dam, gas } from "../support/cases/small-cases.js";
import { expectNear, solved } from "../support/solved.js";

function costs(name: string, changes: Partial<Case>, expected: number) {
  test(name, async () => {
    const plan = await solved(city(changes));
    expectNear(plan.cost, expected, 1e-5, 1);
    expect(Object.values(plan.costBreakdown).reduce((total, part) => total + part)).toBeCloseTo(plan.cost, 2);
  });
}

/** What April costs when this many of the city's MW come from elsewhere than gas. */
const gasBeyond = (power: number) => 720 * 100 * (100 - power);
const withDam = (changes: Partial<HydroPlant>) => ({ hydroPlants: [dam(changes)] });

describe("thermal plants and demand", () => {
  const coal = (changes: object) => ({ thermalPlants: [gas(), gas({ id: "coal", ...changes })] });
  // Coal's 60 MW first, then 40 MW of gas.
  costs("merit order", coal({ cost: 50, maxGeneration: 60 }), 720 * (60 * 50 + 40 * 100));
  // Dear coal runs at its minimum and no more.
  costs("minimum generation", coal({ cost: 300, minGeneration: 20 }), 720 * (20 * 300 + 80 * 100));
  costs("must-run unit", coal({ cost: 300, minGeneration: 20, maxGeneration: 20 }), 720 * (20 * 300 + 80 * 100));
  // Coal's marginal cost, 20 + 2 z, meets gas's 100 at z = 40.
  costs("quadratic cost", coal({ cost: 20, quadraticCost: 2 }), 720 * (20 * 40 + 40 ** 2 + 60 * 100));
  costs("fixed generation", { subsystems: [{ id: "city", demand: 100, fixedGeneration: 30 }] }, gasBeyond(30));
  // Every variable is fixed, so nothing is left to solve.
  costs("no freedom", { thermalPlants: [gas({ minGeneration: 100, maxGeneration: 100 })] }, gasBeyond(0));

  // 30 MW are missing: 10 fill the cheap tier, though it is listed last.
  const deficitTiers = [
    { depth: 0.9, cost: 2000 },
    { depth: 0.1, cost: 500 },
  ];
  costs(
    "deficit tiers",
    { subsystems: [{ id: "city", demand: 100, deficitTiers }], thermalPlants: [gas({ maxGeneration: 70 })] },
    720 * (70 * 100 + 10 * 500 + 20 * 2000),
  );
  costs(
    "surplus",
    { penalties: { surplus: 7 }, thermalPlants: [gas({ minGeneration: 130 })] },
    720 * (130 * 100 + 30 * 7),
  );
});

describe("the calendar", () => {
  costs("February", { horizon: { start: "2025-02", months: 1 } }, 28 * 24 * 1e4);
  costs("a leap February in the next year", { horizon: { start: "2023-12", months: 3 } }, (31 + 31 + 29) * 24 * 1e4);
  costs("February of 2100", { horizon: { start: "2100-02", months: 1 } }, 28 * 24 * 1e4);
  // 1 % a month, and none on the first.
  costs("discount", { horizon: APRIL_AND_MAY, annualDiscountRate: 1.01 ** 12 - 1 }, (720 + 744 / 1.01) * 1e4);
});

describe("head and turbines", () => {
  costs("turbine flow limit", withDam({ inflow: 80, maxTurbined: 50 }), gasBeyond(50));
  costs("generation limit", withDam({ inflow: 80, maxGeneration: 30 }), gasBeyond(30));
  // The head is 100 × 0.9 − 5 = 85 m.
  costs("head losses", withDam({ inflow: 80, headLossFraction: 0.1, headLoss: 5 }), gasBeyond(0.8 * 85));
  // q ≤ 100 × (100 / 400)^0.5 = 50.
  const turbineLimit = { ratedHead: 400, exponent: 0.5 };
  costs("turbine limit at low head", withDam({ inflow: 80, maxTurbined: 100, turbineLimit }), gasBeyond(50));
  costs("turbine limit with no turbines", withDam({ inflow: 80, maxTurbined: 0, turbineLimit }), gasBeyond(0));

  // Drawing 129.6 hm³ gives 50 m³/s. The level ends at 100 m, and at the average volume it is 106.48 m.
  const lake = withDam({ forebayPolynomial: [50, 0.1], initialVolume: 629.6, minVolume: 500, maxVolume: 700 });
  costs("head at the last volume", { ...lake, headAt: "end" }, gasBeyond(50));
  costs("head at the average volume", lake, gasBeyond(0.5 * 106.48));

  // At 100 m³/s the curve gives 10 m, and its tangent from 50 m³/s gives 2.5 + 0.1 × 50 = 7.5 m.
  const curved = { inflow: 100, tailracePolynomial: [0, 0, 0.001] };
  costs("curved tailrace", withDam(curved), gasBeyond(90));
  costs("tailrace past its valid range", withDam({ ...curved, tailraceValidUpTo: 50 }), gasBeyond(92.5));

  // Half is spilled. The tailrace stands at 10 m with the spill and at 5 m without.
  const spilling = { inflow: 100, maxTurbined: 50, tailracePolynomial: [0, 0.1] };
  costs("spill raises the tailrace", withDam(spilling), gasBeyond(0.5 * 90));
  costs("spill bypasses the tailrace", withDam({ ...spilling, spillRaisesTailrace: false }), gasBeyond(0.5 * 95));
});

describe("water", () => {
  // The forks turbine 10 and 20; all of their 30 + 20 reaches the mouth, which loses 5.
  const forks = [
    dam({ id: "mouth", inflow: -5 }),
    dam({ id: "left", downstream: "mouth", inflow: 30, maxTurbined: 10 }),
    dam({ id: "right", downstream: "mouth", inflow: 20 }),
  ];
  costs("cascade", { hydroPlants: forks }, gasBeyond(10 + 20 + 45));
  // 100 mm over 259.2 km² is 25.92 hm³, or 10 m³/s.
  costs("evaporation", withDam({ inflow: 50, evaporation: 100, areaPolynomial: [0, 2.592] }), gasBeyond(40));
  costs("withdrawal", withDam({ inflow: 50, withdrawal: 15 }), gasBeyond(35));
  // Filling up to the minimum takes 10 m³/s.
  costs("a start below the minimum volume", withDam({ inflow: 50, minVolume: 25.92, maxVolume: 99 }), gasBeyond(40));
  // The river lacks 10 m³/s, or 25.92 hm³.
  costs(
    "water shortfall",
    { ...withDam({ inflow: 5, withdrawal: 15 }), penalties: { water: 1e6 } },
    gasBeyond(0) + 25.92e6,
  );

  // 133.92 hm³ make 50 MW through May, when gas is dearer.
  const dearMay = { horizon: APRIL_AND_MAY, thermalPlants: [gas({ cost: [100, 300] })] };
  const store = { initialVolume: 133.92, maxVolume: 200 };
  costs("storage for a dearer month", { ...dearMay, ...withDam(store) }, gasBeyond(0) + 744 * 300 * 50);
  // 31 m³/s through April are 30 m³/s less through May.
  const forced = gasBeyond(31) + 744 * 300 * 80;
  costs("minimum outflow", { ...dearMay, ...withDam({ ...store, minOutflow: [31, 0] }) }, forced);
  costs("minimum turbined flow", { ...dearMay, ...withDam({ ...store, minTurbined: [31, 0] }) }, forced);
  costs("flood-control volume", { ...dearMay, ...withDam({ ...store, maxVolume: [53.568, 200] }) }, forced);
  // The river lacks 20 m³/s, or 51.84 hm³.
  costs(
    "soft minimum outflow",
    { ...withDam({ inflow: 10, minOutflow: 30 }), penalties: { outflow: 1e4 } },
    gasBeyond(10) + 51.84e4,
  );
  // 30 m³/s must be turbined, though the city has room for only 20 MW.
  costs(
    "spillway limit",
    {
      ...withDam({ inflow: 50, maxSpilled: 20 }),
      thermalPlants: [gas({ minGeneration: 80 })],
      penalties: { surplus: 7 },
    },
    gasBeyond(20) + 720 * 7 * 10,
  );

  // The lake holds 50 m³/s and should keep 20. Turbining 1 hm³ saves 72,000 / 2.592 = 27,778 R$.
  const target = withDam({ initialVolume: 129.6, maxVolume: 200, minFinalVolume: 51.84 });
  costs("final volume", target, gasBeyond(30));
  costs("soft final volume, worth keeping", { ...target, penalties: { finalVolume: 3e4 } }, gasBeyond(30));
  costs(
    "soft final volume, worth missing",
    { ...target, penalties: { finalVolume: 2e4 } },
    gasBeyond(50) + 51.84 * 2e4,
  );
});

describe("the network", () => {
  /** Free wind in the hills, which reaches the city directly or through a junction. */
  const grid = (...lines: Omit<Line, "id">[]) => ({
    subsystems: [{ id: "city", demand: 100 }, { id: "hills" }, { id: "junction" }],
    thermalPlants: [gas(), gas({ id: "wind", subsystem: "hills", cost: 0 })],
    lines: lines.map((line, index) => ({ id: `line-${index}`, ...line })),
  });
  const direct = { from: "hills", to: "city", maxFlow: 40, reactance: 0.1 };
  const up = { from: "hills", to: "junction", reactance: 0.1 };
  const down = { from: "city", to: "junction", reactance: 0.3 };

  costs("no lines", grid(), gasBeyond(0));
  costs("line limit", grid(direct), gasBeyond(40));
  costs("backward limit", grid({ from: "city", to: "hills", minFlow: -25, maxFlow: 0 }), gasBeyond(25));
  costs("transit node", grid(up, { ...down, minFlow: -35 }), gasBeyond(35));
  // Twice the reactance carries half the flow, whichever way the line is drawn.
  costs("parallel lines", grid(direct, { from: "city", to: "hills", reactance: 0.2 }), gasBeyond(40 + 20));
  // The way round has four times the reactance.
  costs("loop law", grid(direct, up, down), gasBeyond(40 + 10));
  costs("two loops", grid(direct, up, down, { ...direct, reactance: 0.2 }), gasBeyond(40 + 10 + 20));
  costs("a loop with a DC link", grid(direct, up, { from: "junction", to: "city", maxFlow: 45 }), gasBeyond(40 + 45));

  // The loop above, and apart from it an island whose parallel lines bring 10 + 5 of its 50 MW.
  const mainland = grid(direct, up, down);
  costs(
    "islands, each with a loop",
    {
      subsystems: [...mainland.subsystems, { id: "port", demand: 50 }, { id: "cape" }],
      thermalPlants: [
        ...mainland.thermalPlants,
        gas({ id: "diesel", subsystem: "port", cost: 900 }),
        gas({ id: "tide", subsystem: "cape", cost: 0 }),
      ],
      lines: [
        ...mainland.lines,
        { id: "coast", from: "cape", to: "port", maxFlow: 10, reactance: 0.1 },
        { id: "inland", from: "cape", to: "port", reactance: 0.2 },
      ],
    },
    gasBeyond(50) + 720 * 900 * 35,
  );
});

describe.each([0.3, 0.05, 0.002])("a large river that lacks only %f m³/s", (lacking) => {
  costs(
    "pays for that water, however dear",
    {
      horizon: APRIL_AND_MAY,
      penalties: { water: 6e7 },
      hydroPlants: [dam({ inflow: [-lacking, 5000], maxTurbined: 10_000 })],
    },
    100 * 100 * 720 + 6e7 * lacking * 2.592,
  );
});
