import type { Solution } from "../ipm/minimise.js";
import { eachMonth } from "../physics/grid.js";
import { accumulate, difference, type Monthly, product } from "../physics/monthly.js";
import type { Period } from "../physics/periods.js";
import { type PeriodPrices, type Prices, zerosFor } from "../plan/operation.js";
import type { GroupRow } from "./constraints/group-rows.js";
import { joinPeriods, joinSpans } from "./join-spans.js";
import { type Model, pathOf } from "./model.js";
import { valuesOf } from "./operation.js";
import type { Row } from "./program/series.js";
import { excessPriceOf } from "./shut-limits.js";
import type { SpanLayout } from "./span-layout.js";

/** MW. A flow this near zero runs neither way. */
const NO_FLOW = 0.01;

/** Digits past these are the barrier's, and would show a price of zero as ±1e-9. */
function rounded(prices: number[]): number[] {
  for (let month = 0; month < prices.length; month++) prices[month] = Math.round(prices[month] * 1e6) / 1e6 + 0;
  return prices;
}

export function readPrices(model: Model, solution: Solution, future = model.futures[0]): Prices {
  const path = pathOf(model, future);
  const monthlyPrices = path.map((layout) => {
    const {
      span: { months },
      rivers,
      volumeGroups,
    } = layout;
    const weight = riskWeightOf(model, solution, layout);
    const prices = new RowPrices(model, solution);
    const withdrawals = eachMonth(months, ({ discount, volumePerFlow }) => -weight * discount * volumePerFlow);
    const discounts = eachMonth(months, ({ discount }) => weight * discount);
    return {
      waterValue: rivers.map(({ waterRow }) => rounded(prices.ofRow(waterRow, withdrawals))),
      volumeGroups: volumeGroups.map(({ rows }) => rounded(prices.ofGroup(rows, discounts).map(Math.abs))),
    };
  });
  const periods = joinPeriods(path, (layout, period) => periodPrices(model, solution, layout, period));
  return { ...joinSpans(monthlyPrices), periods };
}

/** A span's risk-adjusted probability: what one more R$ of its costs adds to the whole. */
export function riskWeightOf(model: Model, solution: Solution, { account: { weight, row } }: SpanLayout): number {
  return row ? weight + new RowPrices(model, solution).ofRow(row, [1])[0] : weight;
}

/** What one more unit would cost, in that month's money, over each month's `amounts`. */
class RowPrices {
  constructor(
    private readonly model: Model,
    private readonly solution: Solution,
  ) {}

  /** On the right of an equation. */
  ofRow({ first }: Row, amounts: Monthly): number[] {
    const { costUnit, builder } = this.model;
    const costs = amounts.slice();
    for (let month = 0, at = first; month < costs.length; month++, at++)
      costs[month] = (-this.solution.multipliers[at] * costUnit * builder.rowFactors[at]) / amounts[month];
    return costs;
  }

  /** In a group's sum: above zero at its ceiling, and below at its floor. */
  ofGroup(rows: readonly GroupRow[], amounts: Monthly): number[] {
    const zeros = amounts.map(() => 0);
    return rows.reduce((costs, { row, side }) => accumulate(costs, this.ofRow(row, amounts), -side), zeros);
  }
}

function periodPrices(model: Model, solution: Solution, layout: SpanLayout, index: number): PeriodPrices {
  const [period, network] = [layout.span.periods[index], layout.networks[index]];
  const prices = new RowPrices(model, solution);
  const weight = riskWeightOf(model, solution, layout);
  const energies = eachMonth(period, ({ discount, hours }) => weight * discount * hours);
  const marginalCost = network.balanceRows.map((row) => prices.ofRow(row, energies));
  const groups = layout.levelGroups[index].rows.map((rows, group) =>
    prices.ofGroup(rows, energies).map((price, month) => {
      const excess = excessPriceOf(model, solution, layout, index, period.levelGroups[group], month);
      return excess > 0 ? Math.max(price - excess / energies[month], 0) : price;
    }),
  );
  const tolls = tollsOf(period, groups);

  // What one more MW along a line would save: the price gap across it, less what its loops and groups charge.
  const gains = period.lines.map(({ from, to }, line) =>
    accumulate(difference(marginalCost[to], marginalCost[from]), tolls.flow[line], -1),
  );
  for (const [loop, edges] of period.loops.entries()) {
    const loopPrices = prices.ofRow(network.loopRows[loop], energies);
    for (const { edge, sign } of edges) accumulate(gains[edge.index], loopPrices, sign * (edge.data.reactance ?? 0));
  }
  const congestion = gains.map((gain, line) => {
    const flow = valuesOf(model, period, network.flows[line], solution.x);
    return eachMonth(period, (_, month) => {
      const [forward, backward] = [tolls.forwardFlow[line][month], tolls.backwardFlow[line][month]];
      const ofMore = gain[month] + (flow[month] < -NO_FLOW ? backward : -forward);
      const ofLess = -gain[month] + (flow[month] > NO_FLOW ? forward : -backward);
      return Math.max(ofMore, ofLess, 0);
    });
  });
  return {
    marginalCost: marginalCost.map(rounded),
    congestion: congestion.map(rounded),
    levelGroups: groups.map((price) => rounded(price.map(Math.abs))),
  };
}

/** R$/MWh that the group limits charge each line for its flow, and for its flow in one direction. */
function tollsOf(period: Period, groupPrices: readonly Monthly[]) {
  const none = (): number[][] => zerosFor(period, period.lines);
  const tolls = { flow: none(), forwardFlow: none(), backwardFlow: none() };
  period.levelGroups.forEach(({ terms }, group) => {
    for (const { quantity, element, coefficient } of terms) {
      if (quantity === "flow" || quantity === "forwardFlow" || quantity === "backwardFlow")
        accumulate(tolls[quantity][element], product(coefficient, groupPrices[group]));
    }
  });
  return tolls;
}
