import { expect, test } from "vitest";
import { valueAt } from "../../lib/case/series.js";
import { audit } from "../support/audit.js";
import { randomSystem } from "../support/cases/random-system.js";
import { optimalityFaults } from "../support/optimality/conditions.js";
import { Random } from "../support/random.js";
import { solved } from "../support/solved.js";

/** A system whose limits meet, at the witness's values, in this share of the months. */
function pinnedSystem(seed: number, share: number) {
  const random = new Random(-seed);
  const months = random.pick([1, 5, 12, 13]);
  const limits = random.pick(["hard", "soft"] as const);
  const { system, witness } = randomSystem(seed, { months, hydroPlants: 6, thermalPlants: 3, subsystems: 2, limits });
  const pin = (plant, low: string, high: string, values: number[]) => {
    const isPinned = values.map(() => random.chance(share));
    for (const field of [low, high])
      plant[field] = values.map((value, month) => (isPinned[month] ? value : valueAt(plant[field], month)));
  };
  for (const [index, plant] of system.hydroPlants.entries()) {
    pin(plant, "minVolume", "maxVolume", witness.hydroPlants[index].volume);
    if (!plant.turbineLimit) pin(plant, "minTurbined", "maxTurbined", witness.hydroPlants[index].turbined);
  }
  for (const [index, plant] of system.thermalPlants.entries())
    pin(plant, "minGeneration", "maxGeneration", witness.thermalPlants[index].generation);
  return { system, witness };
}

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])("system %i, fixed in some months only, gets a sound plan", async (seed) => {
  const { system, witness } = pinnedSystem(seed, 0.3);
  const plan = await solved(system);
  expect(optimalityFaults(system, plan)).toEqual([]);
  expect(plan.cost).toBeLessThanOrEqual(audit(system, witness).cost);
});

test("a case that leaves nothing to decide is priced as it stands", async () => {
  const plan = await solved({
    formatVersion: 1,
    name: "must-run",
    horizon: { start: "2025-01", months: 1 },
    subsystems: [{ id: "city", demand: 100 }],
    thermalPlants: [{ id: "coal", subsystem: "city", minGeneration: 100, maxGeneration: 100, cost: 50 }],
    hydroPlants: [],
  });
  expect(plan.cost).toBe(100 * 50 * 744);
});
