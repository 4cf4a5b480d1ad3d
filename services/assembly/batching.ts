import { type Case, levelMonthsOf } from "../../lib/case/case.js";
import { type Order, splitOrder } from "../../lib/planning/ensemble.js";

/** About half a second of solving: much more than a claim costs, yet a short wait for an urgent run. */
const PLANT_PERIODS_A_BATCH = 32_000;
/** So that the members of a small case are still shared among solvers. */
const MOST_MEMBERS_A_BATCH = 16;

/** Depends on nothing but the case and the order, so an assembly that is repeated makes the same batches. */
export function batchesOf(input: Case, order: Order): Order[] {
  // A year of a backtest is a solve for every month already.
  if (order.kind === "backtest") return splitOrder(order, 1);
  const { hydroPlants, horizon, loadLevels = [] } = input;
  const periods = horizon.months + levelMonthsOf(input) * (loadLevels.length - 1);
  const fitting = Math.floor(PLANT_PERIODS_A_BATCH / (hydroPlants.length * periods));
  return splitOrder(order, Math.max(1, Math.min(fitting, MOST_MEMBERS_A_BATCH)));
}
