import { beforeAll, describe, expect, test } from "vitest";
import type { Case, Series } from "../../lib/case/case.js";
import type { Plan } from "../../lib/plan/plan.js";
import { byId } from "../support/audit.js";
import { city, dam, gas } from "../support/cases/small-cases.js";
import { at, hoursIn, volumePerFlow } from "../support/equations.js";
import { expectNear, solved } from "../support/solved.js";

const MONTHS = [0, 1, 2];
const NUDGE = 0.5;

// Quadratic costs keep the optimum smooth in the data, so every price is a plain derivative.
const system = city({
  horizon: { start: "2024-01", months: MONTHS.length },
  annualDiscountRate: 0.5,
  subsystems: [
    { id: "city", demand: [900, 1500, 1100], deficitTiers: [{ depth: 1, cost: 700 }] },
    { id: "hills", demand: [300, 250, 700] },
    { id: "coast", demand: 400 },
    { id: "junction" },
  ],
  lines: [
    { id: "direct", from: "hills", to: "city", minFlow: -150, maxFlow: 150, reactance: 0.1 },
    { id: "up", from: "hills", to: "junction", minFlow: -900, maxFlow: 900, reactance: 0.1 },
    { id: "down", from: "junction", to: "city", minFlow: -900, maxFlow: 900, reactance: 0.2 },
    { id: "link", from: "city", to: "coast", minFlow: -60, maxFlow: 60 },
  ],
  thermalPlants: [
    gas({ quadraticCost: 0.5, maxGeneration: 900 }),
    gas({ id: "coal", subsystem: "hills", cost: 10, quadraticCost: 0.3 }),
    gas({ id: "oil", subsystem: "coast", cost: 50, quadraticCost: 0.2 }),
  ],
  hydroPlants: [
    dam({
      id: "lake",
      subsystem: "hills",
      downstream: "weir",
      forebayPolynomial: [80, 0.02, -2e-6],
      tailracePolynomial: [0, 0.005],
      areaPolynomial: [-150, 2],
      evaporation: 100,
      initialVolume: 1500,
      minFinalVolume: 1200,
      maxVolume: 3000,
      inflow: [200, 150, 100],
    }),
    dam({ id: "weir", forebayPolynomial: [60], tailracePolynomial: [0, 0.01], inflow: 20 }),
  ],
});

const shifted = (series: Series | undefined, month: number, change: number) =>
  MONTHS.map((j) => at(series, j) + (j === month ? change : 0));

/** Undiscounted R$ saved for each unit of a change, by solving again on either side. */
async function saving(month: number, change: (copy: Case, amount: number) => void): Promise<number> {
  const costWith = async (amount: number) => {
    const copy = structuredClone(system);
    change(copy, amount);
    return (await solved(copy)).cost;
  };
  return (((await costWith(-NUDGE)) - (await costWith(NUDGE))) / (2 * NUDGE)) * 1.5 ** (month / 12);
}

let plan: Plan;
beforeAll(async () => {
  plan = await solved(system);
});

test("the system has a deficit, and lines that are full forwards, full backwards and free", () => {
  expect(byId(plan.subsystems, "city").deficit[1]).toBeGreaterThan(1);
  expect(byId(plan.lines, "direct").flow[1]).toBeCloseTo(150, 2);
  expect(byId(plan.lines, "link").flow[1]).toBeCloseTo(-60, 2);
  expect(Math.abs(byId(plan.lines, "up").flow[1])).toBeLessThan(800);
});

describe.each(MONTHS)("in month %i, a re-solve confirms", (month) => {
  const hours = hoursIn(system.horizon, month);

  test.each(system.subsystems)("the marginal cost of $id", async ({ id }) => {
    const saved = await saving(month, (copy, amount) => {
      const subsystem = byId(copy.subsystems, id);
      subsystem.fixedGeneration = shifted(subsystem.fixedGeneration, month, amount);
    });
    expectNear(byId(plan.subsystems, id).marginalCost[month], saved / hours, 1e-3);
  });

  test.each(system.hydroPlants)("the water value of $id", async ({ id }) => {
    const saved = await saving(month, (copy, amount) => {
      const plant = byId(copy.hydroPlants, id);
      plant.inflow = shifted(plant.inflow, month, amount);
    });
    expectNear(byId(plan.hydroPlants, id).waterValue[month], saved / volumePerFlow(system.horizon, month), 1e-3);
  });

  test.each(system.lines ?? [])("the congestion price of $id", async ({ id }) => {
    const saved = await saving(month, (copy, amount) => {
      const line = byId(copy.lines ?? [], id);
      line.minFlow = shifted(line.minFlow, month, -amount);
      line.maxFlow = shifted(line.maxFlow, month, amount);
    });
    expectNear(byId(plan.lines, id).congestionPrice[month], saved / hours, 1e-3, 0.05);
  });
});

test("a line held at one flow still has a congestion price", async () => {
  // One more MW of free wind would replace gas at 100 R$/MWh.
  const { lines } = await solved(
    city({
      subsystems: [{ id: "city", demand: 100 }, { id: "hills" }],
      thermalPlants: [gas(), gas({ id: "wind", subsystem: "hills", cost: 0 })],
      lines: [{ id: "contract", from: "hills", to: "city", minFlow: 40, maxFlow: 40 }],
    }),
  );
  expectNear(lines[0].congestionPrice[0], 100, 1e-3);
});
