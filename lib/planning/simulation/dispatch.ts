import { solveValid } from "../../optimise/solve.js";
import type { Grid } from "../../physics/grid.js";
import type { Dispatch as PeriodDispatch } from "../../plan/operation.js";
import { type Prices, zeroPrices } from "../../plan/operation.js";
import type { Plan } from "../../plan/plan.js";
import type { Rivers } from "./river.js";

/** R$/MWh. Below zero, so that water already released goes ahead of thermal units that cost nothing. */
const HYDRO_BID = -0.1;

interface Dispatch extends Pick<Plan, "status" | "conflicts" | "opposingLimits"> {
  readonly network: Pick<PeriodDispatch, "thermal" | "flow" | "deficit" | "surplus">;
  readonly prices: Prices;
}

/**
 * Meets the demand that the rivers leave at least cost, and curtails in `rivers` what the grid cannot take. Line limits
 * and the loop law make merit order a convex program, which is a case with no water: each subsystem's hydro is one unit.
 */
export async function dispatch(grid: Grid, rivers: Rivers): Promise<Dispatch> {
  // A bid past the penalty on surplus would make power only to throw it away.
  const bid = Math.max(HYDRO_BID, -(grid.case.penalties?.surplus ?? Infinity) / 2);
  const hydro = grid.subsystems.map(({ id }, subsystem) => {
    const plants = rivers.filter((_, plant) => grid.hydroPlants[plant].subsystem === subsystem);
    const total = (part: "power" | "firmPower") =>
      grid.months.map((_, month) => plants.reduce((sum, months) => sum + months[month][part], 0));
    return { plants, subsystem: id, minGeneration: total("firmPower"), maxGeneration: total("power"), cost: bid };
  });
  const units = [...hydro.map(({ plants: _, ...unit }) => unit), ...grid.thermalPlants.map(({ data }) => data)];
  const plan = await solveValid({
    ...grid.case,
    annualDiscountRate: 0,
    subsystems: grid.subsystems.map(({ data }) => data),
    lines: grid.lines.map(({ data }) => data),
    thermalPlants: units.map((unit, index) => ({ ...unit, id: String(index) })),
    hydroPlants: [],
  });

  const generation = plan.thermalPlants.map((unit) => unit.generation);
  for (const [subsystem, { plants, minGeneration, maxGeneration }] of hydro.entries()) {
    for (const [month, taken] of generation[subsystem].entries()) {
      const share = (maxGeneration[month] - taken) / (maxGeneration[month] - minGeneration[month]);
      if (share > 0) for (const months of plants) months[month].curtail(Math.min(share, 1));
    }
  }
  // The bid only breaks ties: where it sets the price, power is free.
  const withoutBid = (price: number) => (price < 0 && price > 1.5 * bid ? 0 : price);
  return {
    status: plan.status,
    conflicts: plan.conflicts,
    opposingLimits: plan.opposingLimits,
    network: {
      thermal: generation.slice(hydro.length),
      flow: plan.lines.map(({ flow }) => flow),
      deficit: plan.subsystems.map(({ deficit }) => deficit),
      surplus: plan.subsystems.map(({ surplus }) => surplus),
    },
    prices: {
      ...zeroPrices(grid, []),
      periods: [
        {
          levelGroups: [],
          marginalCost: plan.subsystems.map(({ marginalCost }) => marginalCost.map(withoutBid)),
          congestion: plan.lines.map(({ congestionPrice }) => congestionPrice),
        },
      ],
    },
  };
}
