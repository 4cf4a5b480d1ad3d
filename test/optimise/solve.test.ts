import { describe, expect, test } from "vitest";
import { solve } from "../../lib/optimise/solve.js";
import { type Progress, planSchema } from "../../lib/plan/plan.js";
import { audit } from "../support/audit.js";
import { randomSystem } from "../support/cases/random-system.js";
import { sum } from "../support/equations.js";
import { example, expectNear, solved } from "../support/solved.js";

const didactic = example("thesis-didactic-limited");

test("a plan fits its schema after a trip through JSON, and the case is left as it was", async () => {
  const plan = await solved(didactic);
  expect(planSchema.safeParse(JSON.parse(JSON.stringify(plan))).error).toBeUndefined();
  expect(didactic).toEqual(example("thesis-didactic-limited"));
});

test("progress reports every iteration, as the plan records it", async () => {
  const seen: Progress[] = [];
  const plan = await solved(didactic, { onProgress: (progress) => seen.push(progress) });
  const last = seen[seen.length - 1];
  expect(seen).toEqual(plan.convergence);
  expect(seen.map(({ iteration }) => iteration - seen[0].iteration)).toEqual([...seen.keys()]);
  expect(last.iteration).toBe(plan.iterations);
  expectNear(last.objective, plan.cost, 1e-3);
});

test("the iteration limit stops a solve, whose plan admits its errors", async () => {
  const plan = await solve(didactic, { iterationLimit: 2 });
  expect(plan).toMatchObject({ status: "iterationLimit", iterations: 2 });
  expect(audit(didactic, plan).faults).not.toEqual([]);
  expect(Math.max(...Object.values(plan.residuals))).toBeGreaterThan(0.01);
});

test("a plan at the iteration limit is the iterate last reported, and is optimal if that one is", async () => {
  const stopped = await solve(didactic, { iterationLimit: 2 });
  const { iterations, convergence } = await solved(didactic);
  const [toSecond, toThird] = [1, 2].map((index) => Math.abs(stopped.cost - convergence[index].objective));
  expect(toSecond).toBeLessThan(toThird / 10);
  expect((await solve(didactic, { iterationLimit: iterations })).status).toBe("optimal");
  expect((await solve(didactic, { iterationLimit: iterations - 1 })).status).toBe("iterationLimit");
});

test("the time limit stops a solve", async () => {
  expect((await solve(didactic, { timeLimitSeconds: 1e-9 })).status).toBe("timeLimit");
});

describe("cancellation", () => {
  test("before the start", async () => {
    expect(await solve(didactic, { signal: AbortSignal.abort() })).toMatchObject({
      status: "cancelled",
      iterations: 0,
    });
  });

  test("from the progress callback", async () => {
    const controller = new AbortController();
    const onProgress = ({ iteration }: Progress) => iteration === 3 && controller.abort();
    const plan = await solve(didactic, { signal: controller.signal, onProgress });
    expect(plan).toMatchObject({ status: "cancelled", iterations: 3 });
  });

  test("from a timer, which needs the event loop to turn", async () => {
    const { system } = randomSystem(1, {
      months: 60,
      hydroPlants: 150,
      thermalPlants: 50,
      subsystems: 5,
      limits: "soft",
    });
    expect((await solve(system, { signal: AbortSignal.timeout(1) })).status).toBe("cancelled");
  });
});

test("two solves at once do not disturb each other", async () => {
  const systems = [example("thesis-real"), example("thesis-standard")];
  const together = await Promise.all(systems.map((system) => solved(system)));
  for (const [index, system] of systems.entries()) expect(together[index].cost).toBe((await solved(system)).cost);
});

// Costs found by Ipopt; mean hydro generation as the thesis prints it, for plants whose curves had to be rebuilt.
describe.each([
  { name: "thesis-didactic-isolated", cost: 1_707_854_201, meanHydro: 2_890 },
  { name: "thesis-didactic-free", cost: 1_362_994_715, meanHydro: 2_941 },
  { name: "thesis-didactic-limited", cost: 1_477_480_548 },
  { name: "thesis-standard", cost: 665_402_474_631, meanHydro: 53_388 },
  { name: "thesis-real", cost: 166_277_952_230, meanHydro: 35_761 },
  { name: "thesis-real-merit-order", cost: 26_837_889_337 },
])("$name", ({ name, cost, meanHydro }) => {
  test("by the default method", async () => {
    expectNear((await solved(example(name))).cost, cost, 1e-5);
  });

  if (meanHydro === undefined) return;
  test("by the thesis's method", async () => {
    const plan = await solved(example(name), { method: "thesis" });
    expectNear(plan.cost, cost, 1e-4);
    expectNear(sum(plan.hydroPlants.flatMap(({ generation }) => generation)) / plan.horizon.months, meanHydro, 0.01);
  });
});
