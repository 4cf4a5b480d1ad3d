import { describe, expect, test } from "vitest";
import { byId } from "../support/audit.js";
import { city, dam, gas, PEAK_AND_LIGHT } from "../support/cases/small-cases.js";
import { at, discountIn, hoursIn, volumePerFlow } from "../support/equations.js";
import { inLevel, levelsIn } from "../support/levels-and-groups.js";
import { expectNear, solved } from "../support/solved.js";

const MONTHS = [0, 1];
const NUDGE = 0.5;
const term = (quantity, id, coefficient = 1) => ({ quantity, id, coefficient });

// Quadratic costs keep the optimum smooth in the data. Power is cheap in the hills, and the first month has levels.
const systemWith = (groupLimits) =>
  city({
    horizon: { start: "2024-01", months: MONTHS.length },
    annualDiscountRate: 0.5,
    loadLevels: PEAK_AND_LIGHT,
    loadLevelMonths: 1,
    subsystems: [
      { id: "city", demand: 900, byLevel: { peak: { demand: 1200 }, light: { demand: 800 } } },
      { id: "hills", demand: 300 },
    ],
    lines: [
      { id: "east", from: "hills", to: "city", minFlow: -100, maxFlow: 100 },
      { id: "west", from: "city", to: "hills", minFlow: -80, maxFlow: 80 },
    ],
    thermalPlants: [
      gas({ quadraticCost: 0.5, maxGeneration: 2000 }),
      gas({ id: "coal", subsystem: "hills", cost: 10, quadraticCost: 0.3 }),
    ],
    hydroPlants: [
      dam({
        subsystem: "hills",
        forebayPolynomial: [80, 0.02],
        tailracePolynomial: [0, 0.02],
        initialVolume: 500,
        maxVolume: 3000,
        inflow: 100,
      }),
    ],
    groupLimits,
    futureCost: [{ constant: 1e8, waterValues: { dam: 2e4 } }],
  });

/** R$ of the month that a unit more of one field saves, in one level if it is given. */
async function saving(system, [list, id, field], month, level, direction = 1) {
  const costAt = async (step) => {
    const changed = structuredClone(system);
    const element = byId(changed[list], id);
    const before = byId(inLevel(system, level)[list], id)[field];
    const series = { [field]: MONTHS.map((j) => at(before, j) + (j === month ? step : 0)) };
    if (level) element.byLevel = { ...element.byLevel, [level]: { ...element.byLevel?.[level], ...series } };
    else Object.assign(element, series);
    return (await solved(changed)).cost;
  };
  const [less, more] = [await costAt(-direction * NUDGE), await costAt(direction * NUDGE)];
  return (less - more) / (2 * NUDGE) / discountIn(system, month);
}

const GROUPS = {
  "no flow": { terms: [term("hydroGeneration", "dam", 0.8), term("thermalGeneration", "coal")], max: 400 },
  "a soft floor": { terms: [term("turbined", "dam"), term("spilled", "dam")], min: 400, penalty: 8 },
  "signed flows": { terms: [term("flow", "east", 0.5), term("flow", "west", -1)], max: 90 },
  "a signed flow under a floor": { terms: [term("flow", "east", -0.5), term("flow", "west")], min: -90 },
  "one-way flows": { terms: [term("forwardFlow", "east"), term("backwardFlow", "west", 0.5)], max: 70 },
  "a flow that runs the other way": { terms: [term("backwardFlow", "east"), term("backwardFlow", "west")], max: 30 },
  "a line held at zero flow": {
    terms: [
      term("forwardFlow", "east", 5),
      term("backwardFlow", "east"),
      term("hydroGeneration", "dam", 0.2),
      term("backwardFlow", "west"),
    ],
    max: 60,
  },
};

describe.each(Object.entries(GROUPS))("beside a group limit with %s", (name, group) => {
  const system = systemWith([{ id: "group", ...group }]);
  const periods = MONTHS.flatMap((month) => levelsIn(system, month).map(({ id, share }) => [month, id, share]));

  test.each(periods)("prices in month %i, level %s, match finite differences", async (month, level, share) => {
    const plan = inLevel(await solved(system), level);
    const hours = share * hoursIn(system.horizon, month);
    const hourly = async (place, direction) => (await saving(system, place, month, level, direction)) / hours;
    const expectPrice = (stated, measured) => expectNear(stated[month], measured, 2e-3, 0.05);

    const [side, easing] = "max" in group ? ["max", 1] : ["min", -1];
    expect(plan.groupLimits[0].price[month]).toBeGreaterThan(1);
    expectPrice(plan.groupLimits[0].price, await hourly(["groupLimits", "group", side], easing));
    for (const { id, marginalCost } of plan.subsystems)
      expectPrice(marginalCost, await hourly(["subsystems", id, "fixedGeneration"]));
    for (const { id, congestionPrice } of plan.lines)
      expectPrice(
        congestionPrice,
        (await hourly(["lines", id, "maxFlow"])) + (await hourly(["lines", id, "minFlow"], -1)),
      );
    if (name.includes("zero flow")) expectNear(plan.lines[0].flow[month], 0, 0, 0.01);
  });
});

test("a line that its own limit holds at zero flow is priced net of its group's toll", async () => {
  const system = systemWith([
    { id: "group", terms: [term("forwardFlow", "east", 0.25), term("backwardFlow", "west")], max: 50 },
  ]);
  system.lines[0].maxFlow = 0;
  const [{ congestionPrice }] = (await solved(system)).lines;
  const measured = (await saving(system, ["lines", "east", "maxFlow"], 1)) / hoursIn(system.horizon, 1);
  // The difference straddles zero: above it the flow pays the toll, and below it none is refunded.
  const [{ price }] = (await solved(system)).groupLimits;
  expectNear(congestionPrice[1], measured - (0.25 * price[1]) / 2, 2e-3);
});

test.each([{}, { penalty: 5e3 }, { penalty: 1e6, chargedIn: 11 }])(
  "a floor on volumes with %j and the water under it are priced as finite differences have it",
  async (softness) => {
    const system = systemWith([{ id: "floor", terms: [term("volume", "dam", 2)], min: [1200, 1100], ...softness }]);
    const plan = await solved(system);
    expect(Math.max(...plan.groupLimits[0].price)).toBeGreaterThan(1000);
    for (const month of MONTHS) {
      expectNear(
        plan.groupLimits[0].price[month],
        await saving(system, ["groupLimits", "floor", "min"], month, undefined, -1),
        2e-3,
        5,
      );
      const ofInflow = await saving(system, ["hydroPlants", "dam", "inflow"], month);
      expectNear(plan.hydroPlants[0].waterValue[month], ofInflow / volumePerFlow(system.horizon, month), 2e-3);
    }
  },
);
