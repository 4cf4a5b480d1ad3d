import { monthIndex } from "../../../case/calendar.js";
import type { Series } from "../../../case/case.js";
import { valueAt } from "../../../case/series.js";
import { sum } from "../../../case/sums.js";
import type { Plan } from "../../../plan/plan.js";

/** MW below which a figure is the solver's rounding. */
export const NEGLIGIBLE = 0.05;

/** MW from which a line's limit stands for none, as the 99,999 of decks does. */
export const UNLIMITED = 99_999;

export const matters = (values: readonly number[]) => values.some((value) => Math.abs(value) > NEGLIGIBLE);

/** Month by month, the sum of some series. */
export function total({ horizon }: Plan, ...series: (Series | undefined)[]): number[] {
  return Array.from({ length: horizon.months }, (_, month) => sum(series.map((one) => valueAt(one, month))));
}

export function gigawattHours({ horizon }: Plan, megawatts: readonly number[]): number {
  const hours = (index: number) => 24 * new Date(Date.UTC(Math.floor(index / 12), (index % 12) + 1, 0)).getUTCDate();
  return sum(megawatts.map((power, month) => power * hours(monthIndex(horizon.start) + month))) / 1000;
}

/** Without the nodes that power only passes through. */
export function markets(plan: Plan): Plan["subsystems"] {
  const served = plan.subsystems.filter((_, index) => plan.case?.subsystems[index].demand !== undefined);
  return served.length > 0 ? served : plan.subsystems;
}

/** Multipliers are prices only at an optimum. */
export const hasPrices = (plan: Plan) => plan.status === "optimal";
