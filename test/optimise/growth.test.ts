import { expect, test } from "vitest";
import { State } from "../../lib/ipm/state.js";
import { buildModel } from "../../lib/model/model.js";
import { audit } from "../support/audit.js";
import { randomSystem } from "../support/cases/random-system.js";
import { optimalityFaults } from "../support/optimality/conditions.js";
import { solved } from "../support/solved.js";

const systemOf = (months: number, hydroPlants: number) =>
  randomSystem(1, { months, hydroPlants, thermalPlants: 5, subsystems: 5, limits: "soft" });

test("the separators in a long horizon save most of the factorisation's arithmetic", () => {
  const { program } = buildModel(systemOf(480, 100).system);
  const flopsOf = (separators) => new State({ ...program, separators }).kkt.factor.parts[0].core.flopCount;
  expect(flopsOf(program.separators)).toBeLessThan(0.6 * flopsOf([]));
});

test.each([47, 48, 73])("a horizon of %i months, on either side of a separator, gets a sound plan", async (months) => {
  const { system, witness } = systemOf(months, 8);
  const plan = await solved(system);
  expect(optimalityFaults(system, plan)).toEqual([]);
  expect(plan.cost).toBeLessThanOrEqual(audit(system, witness).cost);
});
