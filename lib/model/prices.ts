import { eachMonth } from "../physics/grid.js";
import { accumulate, difference, type Monthly } from "../physics/monthly.js";
import type { Prices } from "../plan/operation.js";
import type { Model } from "./model.js";
import type { Row } from "./program/builder.js";

/** Digits past these are the barrier's, and would show a price of zero as ±1e-9. */
function rounded(prices: number[]): number[] {
  for (let month = 0; month < prices.length; month++) prices[month] = Math.round(prices[month] * 1e6) / 1e6 + 0;
  return prices;
}

export function readPrices({ grid, builder, network, rivers, costUnit }: Model, multipliers: Float64Array): Prices {
  /** What one more unit on the right of an equation would cost, in that month's money, over a month's `amounts`. */
  const costOfMore = ({ first }: Row, amounts: Monthly): number[] => {
    const costs = amounts.slice();
    for (let month = 0, at = first; month < costs.length; month++, at++)
      costs[month] = (-multipliers[at] * costUnit * builder.rowFactors[at]) / amounts[month];
    return costs;
  };
  const energies = eachMonth(grid, ({ discount, hours }) => discount * hours);
  const withdrawals = eachMonth(grid, ({ discount, volumePerFlow }) => -discount * volumePerFlow);

  const marginalCost = network.balanceRows.map((row) => costOfMore(row, energies));
  // A flow's reduced cost: the price gap across the line, less what the loop law accounts for.
  const gaps = grid.lines.map(({ from, to }) => difference(marginalCost[to], marginalCost[from]));
  for (const [index, loop] of grid.loops.entries()) {
    const prices = costOfMore(network.loopRows[index], energies);
    for (const { edge, sign } of loop) accumulate(gaps[edge.index], prices, sign * (edge.data.reactance ?? 0));
  }
  return {
    marginalCost: marginalCost.map(rounded),
    waterValue: rivers.map(({ waterRow }) => rounded(costOfMore(waterRow, withdrawals))),
    congestion: gaps.map((gap) => rounded(eachMonth(grid, (_, month) => Math.abs(gap[month])))),
  };
}
