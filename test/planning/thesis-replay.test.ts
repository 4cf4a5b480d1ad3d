import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { simulate } from "../../lib/planning/simulation/simulation.js";
import { sum } from "../support/equations.js";
import { example, expectNear, solved } from "../support/solved.js";

const shared = process.env.JUSANTE_SHARED;
if (!shared) console.warn("Skipping the thesis's schedules: set JUSANTE_SHARED to the folder with thesis/.");

const system = { ...example("thesis-real-merit-order"), headAt: "average" } as const;

function published(method) {
  const [turbined, spilled] = ["turbined", "spilled"].map((quantity) => {
    const rows = parse(readFileSync(join(shared, `thesis/result-${quantity}-m3s.csv`)));
    return new Map(rows.filter((row) => row[1] === method).map(([id, , ...flows]) => [id, flows.map(Number)]));
  });
  return {
    hydroPlants: system.hydroPlants.map(({ id }) => ({ id, turbined: turbined.get(id), spilled: spilled.get(id) })),
  };
}

test.skipIf(!shared).each([
  ["MPI-F", 35_761],
  ["GRFR-HCBI", 35_194],
])("the schedule of %s gives the published %i MW, and costs more than ours", async (method, meanHydro) => {
  const [theirs, ours] = [await simulate(system, published(method)), await simulate(system, await solved(system))];
  const meanOf = (plan) => sum(plan.hydroPlants.flatMap(({ generation }) => generation)) / 12;
  expect([theirs.status, ours.status]).toEqual(["simulated", "simulated"]);
  expectNear(meanOf(theirs), meanHydro, 0.003);
  expect(ours.conflicts).toEqual([]);
  expect(ours.cost).toBeLessThan(theirs.cost);
});
