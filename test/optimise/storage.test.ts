import { expect, test } from "vitest";
import { byId } from "../support/audit.js";
import { APRIL_AND_MAY, city, dam, gas } from "../support/cases/small-cases.js";
import { expectNear, solved } from "../support/solved.js";

test("stored energy follows the cascade across subsystems, at each lake's mean level", async () => {
  // With no inflow and final volumes at the initial ones, the lakes stay where they are.
  const idle = { tailracePolynomial: [99], meanTailraceLevel: 10 };
  const upper = dam({
    ...idle,
    id: "upper",
    subsystem: "hills",
    downstream: "weir",
    forebayPolynomial: [100, 0, 3e-4],
    headLoss: 3,
    minVolume: 100,
    initialVolume: 200,
    minFinalVolume: 200,
    maxVolume: 400,
  });
  const weir = dam({ ...idle, id: "weir", downstream: "unbuilt", forebayPolynomial: [110], headLossFraction: 0.5 });
  const unbuilt = dam({ ...idle, id: "unbuilt", downstream: "lower", maxTurbined: 0 });
  const lower = dam({
    ...idle,
    id: "lower",
    forebayPolynomial: [100, 0.2],
    initialVolume: 100,
    minFinalVolume: 100,
    maxVolume: 300,
  });
  const subsystems = [{ id: "city", demand: 100 }, { id: "hills" }];
  const plan = await solved(city({ subsystems, hydroPlants: [lower, upper, unbuilt, weir] }));

  // Upper's mean level is 107 m over [100, 200] and 121 m over [100, 400], so it makes 0.94 or 1.08 MW per m³/s.
  // The weir makes 0.5, and a plant without turbines nothing.
  // Lower's mean level is 110 m, or 130 m when full, so it makes 1 or 1.2.
  const [hills, town] = [byId(plan.subsystems, "hills"), byId(plan.subsystems, "city")];
  expectNear(hills.storedEnergy[0], (100 * (0.94 + 0.5 + 1)) / 2.63, 1e-4);
  expectNear(hills.maxStoredEnergy[0], (300 * (1.08 + 0.5 + 1.2)) / 2.63, 1e-4);
  expectNear(town.storedEnergy[0], (100 * 1) / 2.63, 1e-4);
  expectNear(town.maxStoredEnergy[0], (300 * 1.2) / 2.63, 1e-4);
});

test("water that is worth nothing is stored while there is room, and only then spilled", async () => {
  // The city takes 100 of 300 m³/s. April stores 518.4 hm³; May has room for 267.84 more, or 100 m³/s.
  const plan = await solved(city({ horizon: APRIL_AND_MAY, hydroPlants: [dam({ inflow: 300, maxVolume: 786.24 })] }));
  const [{ volume, spilled }] = plan.hydroPlants;
  expectNear(volume[0], 518.4, 1e-3);
  expectNear(volume[1], 786.24, 1e-3);
  expectNear(spilled[0], 0, 0, 0.2);
  expectNear(spilled[1], 100, 0, 0.2);
  expectNear(plan.cost, 0, 0, 10);
});

test("the preference for storing never buys fuel", async () => {
  const hydroPlants = [dam({ initialVolume: 129.6, maxVolume: 200 })];
  const plan = await solved(city({ thermalPlants: [gas({ cost: 1 })], hydroPlants }));
  expectNear(plan.hydroPlants[0].turbined[0], 50, 1e-3);
});

test("each soft limit that is missed is listed and priced, dearest first", async () => {
  const plan = await solved(
    city({
      penalties: { water: 1e6, outflow: 1e4, finalVolume: 1e5 },
      hydroPlants: [
        dam({ id: "creek", inflow: 10, minOutflow: 30 }),
        dam({ id: "farm", withdrawal: 10 }),
        dam({ id: "lake", initialVolume: 20, maxVolume: 100, minFinalVolume: 50 }),
        dam({ id: "sound", inflow: 10, minOutflow: 5 }),
      ],
    }),
  );
  const near = (value: number) => expect.closeTo(value, 2);
  expect(plan.missedLimits).toMatchObject([
    { limit: "water", id: "farm", month: "2025-04", amount: near(10), unit: "m³/s" },
    { limit: "finalVolume", id: "lake", month: "2025-04", amount: near(30), unit: "hm³" },
    { limit: "minOutflow", id: "creek", month: "2025-04", amount: near(20), unit: "m³/s" },
  ]);
  const parts = { thermal: 720 * 100 * 80, deficit: 0, surplus: 0, water: 25.92e6, outflow: 51.84e4, finalVolume: 3e6 };
  for (const part of Object.keys(parts) as (keyof typeof parts)[]) {
    expectNear(plan.costBreakdown[part], parts[part], 1e-4, 1);
  }
});
