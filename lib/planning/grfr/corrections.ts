// HCBI: the corrections of balance and exchanges in the thesis's section 4.3.1.

import type { Case, ThermalPlant } from "../../case/case.js";
import { TERM_QUANTITIES } from "../../case/group-limit.js";
import { valueAt } from "../../case/series.js";
import { sum } from "../../case/sums.js";
import { type SolveOptions, solveValid } from "../../optimise/solve.js";
import { type Grid, netDemandOf } from "../../physics/grid.js";
import type { Plan } from "../../plan/plan.js";
import type { Releases } from "./releases.js";

const BUS = "system";
/** A MW past a limit on several lines counts as this many on an artificial arc, so the limit gives way last. */
const GROUP_LIMIT_PREMIUM = 10;

/** Releases that fit the real demand and the lines, as far as the water allows; or the plan of a solve that failed. */
export async function corrected(planned: Releases, options: SolveOptions): Promise<Releases | Plan> {
  const { grid } = planned;
  const offers = offersOf(grid);
  const demand = sum(grid.subsystems.map((subsystem) => netDemandOf(subsystem)[0]));
  const [least, most] = (["minGeneration", "maxGeneration"] as const).map((limit) =>
    sum(offers.map((offer) => valueAt(offer[limit], 0))),
  );
  const withinOffers = (power: number) => Math.min(Math.max(power, least), most);
  const everyPlant = () => true;
  const balanced = planned.withPower(everyPlant, demand - withinOffers(demand - planned.powerOf(everyPlant)));

  const meritOrder = await solveValid(
    oneBus(grid, offers, withinOffers(demand - balanced.powerOf(everyPlant))),
    options,
  );
  if (meritOrder.status !== "optimal") return meritOrder;

  const plantsIn = (subsystem: number) => (plant: number) => grid.hydroPlants[plant].subsystem === subsystem;
  const hydro = grid.subsystems.map((_, subsystem) => balanced.powerOf(plantsIn(subsystem)));
  const supply = grid.subsystems.map(({ id }, subsystem) => {
    const own = meritOrder.thermalPlants.filter((_, offer) => offers[offer].subsystem === id);
    return hydro[subsystem] + sum(own.map(({ generation }) => generation[0]));
  });
  const exchanges = await solveValid(exchangeCase(grid, supply), options);
  if (exchanges.status !== "optimal") return exchanges;

  return hydro.reduce((releases, power, subsystem) => {
    const arcs = exchanges.thermalPlants.slice(2 * subsystem, 2 * subsystem + 2);
    return releases.withPower(plantsIn(subsystem), power + sum(arcs.map(({ generation }) => generation[0])));
  }, balanced);
}

/** The merit order's units: thermal plants and tiers of deficit. */
function offersOf({ case: { thermalPlants = [] }, subsystems }: Grid): ThermalPlant[] {
  const tiers = subsystems.flatMap(({ id, demand, deficitTiers }) =>
    deficitTiers.map(({ depth, cost }) => ({ subsystem: id, maxGeneration: depth[0] * demand[0], cost: cost[0] })),
  );
  return [...thermalPlants, ...tiers].map((offer, index) => ({ ...offer, id: String(index) }));
}

function oneBus(grid: Grid, offers: readonly ThermalPlant[], demand: number): Case {
  const thermalPlants = offers.map((offer) => ({ ...offer, subsystem: BUS }));
  return { ...withoutWater(grid), subsystems: [{ id: BUS, demand }], thermalPlants };
}

/**
 * The linear program 4.2: the least power on artificial arcs with which the lines can carry the rest. It has no loop law.
 * Each subsystem has an arc in and an arc out, written as thermal plants. A transit node's are shut.
 */
function exchangeCase(grid: Grid, supply: readonly number[]): Case {
  const { subsystems, hydroPlants, case: input } = grid;
  const excess = subsystems.map((subsystem, index) => supply[index] - netDemandOf(subsystem)[0]);
  const ample = 1 + sum(supply.map(Math.abs)) + sum(excess.map(Math.abs));
  return {
    ...withoutWater(grid),
    subsystems: subsystems.map(({ id }, index) => ({ id, fixedGeneration: excess[index] })),
    lines: input.lines?.map(({ reactance: _, ...line }) => line),
    thermalPlants: subsystems.flatMap(({ id, hasDemand }, index) => {
      const isTransit = !hasDemand && excess[index] === 0 && hydroPlants.every(({ subsystem }) => subsystem !== index);
      const limit = isTransit ? 0 : ample;
      return [
        { id: `in ${id}`, subsystem: id, maxGeneration: limit, cost: 1 },
        { id: `out ${id}`, subsystem: id, minGeneration: -limit, maxGeneration: 0, cost: -1 },
      ];
    }),
    groupLimits: input.groupLimits
      ?.filter(({ terms }) => terms.every(({ quantity }) => TERM_QUANTITIES[quantity].list === "lines"))
      .map((limit) => ({ ...limit, penalty: GROUP_LIMIT_PREMIUM })),
  };
}

function withoutWater({ case: { formatVersion, name, horizon } }: Grid) {
  return { formatVersion, name, horizon, hydroPlants: [] };
}
