import { expect, test } from "vitest";
import type { Case } from "../../lib/case/case.js";
import { solve } from "../../lib/optimise/solve.js";
import { byId } from "../support/audit.js";
import { APRIL_AND_MAY, city, dam, gas } from "../support/cases/small-cases.js";
import { example } from "../support/solved.js";

async function diagnosed(system: Case) {
  const plan = await solve(system);
  expect(plan.status).toBe("infeasible");
  return plan;
}

function conflict(
  name: string,
  changes: Partial<Case>,
  expected: { id: string; amount: number; [field: string]: unknown },
) {
  test(name, async () => {
    const { conflicts } = await diagnosed(city({ horizon: APRIL_AND_MAY, ...changes }));
    const message = expect.stringContaining(`${expected.id}, 2025-05: `);
    expect(conflicts).toMatchObject([
      { ...expected, month: "2025-05", amount: expect.closeTo(expected.amount, 1), message },
    ]);
  });
}

const sound = dam({ id: "sound", inflow: 10, minOutflow: 5 });

conflict(
  "a final volume that the river cannot fill",
  { hydroPlants: [sound, dam({ initialVolume: 88, maxVolume: 900, minFinalVolume: 500 })] },
  { limit: "finalVolume", id: "dam", amount: 412, unit: "hm³" },
);
conflict(
  "a minimum outflow that the river cannot give",
  { hydroPlants: [sound, dam({ inflow: [50, 10], minOutflow: 30 })] },
  { limit: "minOutflow", id: "dam", amount: 20, unit: "m³/s" },
);
conflict(
  "a withdrawal from a dry river",
  { hydroPlants: [sound, dam({ inflow: [50, 10], withdrawal: 25 })] },
  { limit: "water", id: "dam", amount: 15, unit: "m³/s" },
);
conflict(
  "a flood that the spillway cannot pass",
  { hydroPlants: [sound, dam({ inflow: [10, 100], maxTurbined: 20, maxSpilled: 30 })] },
  { limit: "maxSpilled", id: "dam", amount: 50, unit: "m³/s" },
);
conflict(
  "demand above every plant's capacity",
  { subsystems: [{ id: "city", demand: [100, 1250] }] },
  { limit: "demand", id: "city", amount: 250, unit: "MW" },
);
conflict(
  "must-run generation above demand",
  { thermalPlants: [gas({ minGeneration: [0, 130] })] },
  { limit: "surplus", id: "city", amount: 30, unit: "MW" },
);
conflict(
  "demand where there is no plant and no line",
  {
    subsystems: [
      { id: "city", demand: 100 },
      { id: "island", demand: [0, 8] },
    ],
  },
  { limit: "demand", id: "island", amount: 8, unit: "MW" },
);

test("a line too small for the demand behind it is named", async () => {
  const plan = await diagnosed(
    city({
      subsystems: [{ id: "city", demand: 100 }, { id: "hills" }],
      thermalPlants: [gas({ subsystem: "hills" })],
      lines: [{ id: "feeder", from: "hills", to: "city", maxFlow: 60 }],
    }),
  );
  expect(plan.conflicts).toMatchObject([{ amount: expect.closeTo(40, 1), unit: "MW" }]);
  expect([...plan.conflicts, ...plan.opposingLimits]).toContainEqual(
    expect.objectContaining({ limit: "maxFlow", id: "feeder", month: "2025-04" }),
  );
});

test("conflicts are ranked, worst first", async () => {
  const lake = (id: string, minFinalVolume: number) => dam({ id, maxVolume: 900, minFinalVolume });
  const { conflicts } = await diagnosed(city({ hydroPlants: [lake("a", 50), lake("b", 700), lake("c", 200)] }));
  expect(conflicts.map(({ id }) => id)).toEqual(["b", "c", "a"]);
});

test("a miss of a twentieth of a MW is not called optimal", async () => {
  const { conflicts } = await diagnosed(city({ thermalPlants: [gas({ maxGeneration: 99.95 })] }));
  expect(conflicts).toMatchObject([{ limit: "demand", id: "city", amount: expect.closeTo(0.05, 2) }]);
});

test("one impossible limit among 95 plants is traced to its plant", async () => {
  const system = example("thesis-real");
  byId(system.hydroPlants, "furnas").minOutflow = 1500;
  const { conflicts } = await diagnosed(system);
  expect(conflicts[0].id).toBe("furnas");
});
