import { monthIndex } from "../../case/calendar.js";
import { solveValid } from "../../optimise/solve.js";
import type { Period } from "../../physics/periods.js";
import { describeBinding, describeMiss } from "../../plan/limit-words.js";
import type { Place } from "../../plan/limits.js";
import { type Dispatch, type PeriodPrices, zerosFor } from "../../plan/operation.js";
import type { Plan } from "../../plan/plan.js";
import { dispatchCase, hydroBidOf, hydroUnitsOf } from "./dispatch-case.js";
import type { Outlet } from "./outlet.js";

export interface PeriodOutcome extends Pick<Plan, "status" | "conflicts" | "opposingLimits"> {
  readonly decisions: Dispatch;
  readonly prices: PeriodPrices;
}

/**
 * Meets the demand that the rivers leave at least cost, and curtails in `outlets` what the grid cannot take.
 * With the water fixed, nothing links one load level to another, so each period is dispatched alone.
 */
export async function dispatch(period: Period, outlets: readonly Outlet[][]): Promise<PeriodOutcome> {
  const hydro = hydroUnitsOf(period, outlets);
  const input = dispatchCase(period, outlets, hydro);
  const plan = await solveValid(input);

  const generation = plan.thermalPlants.map((unit) => unit.generation);
  for (const [unit, { plants, minGeneration, maxGeneration }] of hydro.entries()) {
    for (const [month, taken] of generation[unit].entries()) {
      const share = (maxGeneration[month] - taken) / (maxGeneration[month] - minGeneration[month]);
      if (share > 0) for (const plant of plants) outlets[plant][month].curtail(Math.min(share, 1));
    }
  }

  const placeOf = ({ limit, id, month }: Plan["opposingLimits"][number]): Place => ({
    limit,
    id,
    month: monthIndex(month) - monthIndex(input.horizon.start),
    level: period.level,
  });
  // The bid only breaks ties: where it sets the price, power is free.
  const withoutBid = (price: number) => (price < 0 && price > 1.5 * hydroBidOf(period) ? 0 : price);
  return {
    status: plan.status,
    conflicts: plan.conflicts.map((miss) => describeMiss(period, placeOf(miss), miss.amount)),
    opposingLimits: plan.opposingLimits.map((binding) => describeBinding(period, placeOf(binding))),
    decisions: {
      turbined: outlets.map((months) => months.map(({ turbined }) => turbined)),
      spilled: outlets.map((months) => months.map(({ spilled }) => spilled)),
      thermal: generation.slice(hydro.length),
      flow: plan.lines.map(({ flow }) => flow),
      deficit: plan.subsystems.map(({ deficit }) => deficit),
      surplus: plan.subsystems.map(({ surplus }) => surplus),
    },
    prices: {
      marginalCost: plan.subsystems.map(({ marginalCost }) => marginalCost.map(withoutBid)),
      congestion: plan.lines.map(({ congestionPrice }) => congestionPrice),
      // With the water fixed, a limit that is only just met could have any price.
      levelGroups: zerosFor(period, period.levelGroups),
    },
  };
}
