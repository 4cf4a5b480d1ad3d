import { expect, test } from "vitest";
import { solve } from "../../lib/optimise/solve.js";
import { byId } from "../support/audit.js";
import { basinOf, FAULTS, MARGINS, plantFault, soundSystem } from "../support/cases/planted-faults.js";
import { example } from "../support/solved.js";

async function expectNamedFirst(kind, margin, seed) {
  const { system, id, isNamedFirst } = plantFault(soundSystem(seed - 1), kind, margin, seed);
  const plan = await solve(system);
  expect(isNamedFirst(plan), `${id}, but ${plan.conflicts[0]?.message ?? plan.status}`).toBe(true);
}

test.each(Object.keys(FAULTS))("a planted %s fault is named first", async (kind) => {
  for (const margin of Object.values(MARGINS)) await expectNamedFirst(kind, margin, 2);
});

test.each([
  ["water", 39],
  ["minTurbined", 71],
])("a narrow %s fault is named before the limits that could cover most of it", (kind, seed) =>
  expectNamedFirst(kind, MARGINS.narrow, seed),
);

async function opposingOutflow(id, minOutflow) {
  const system = example("thesis-real");
  const plant = byId(system.hydroPlants, id);
  plant.minOutflow = minOutflow;
  const { status, opposingLimits } = await solve(system);
  expect(status).toBe("infeasible");
  return { opposingLimits, basin: basinOf(system, plant).map((above) => above.id) };
}

test("nothing opposes the outflow of a plant with no storage at or above it", async () => {
  expect((await opposingOutflow("peixe-angical", 5000)).opposingLimits).toEqual([]);
});

test("the limits that oppose an outflow lie on its own river", async () => {
  const { opposingLimits, basin } = await opposingOutflow("furnas", 1500);
  expect(opposingLimits[0]).toMatchObject({ id: "furnas", limit: "finalVolume" });
  expect(basin).toEqual(expect.arrayContaining(opposingLimits.map(({ id }) => id)));
});
