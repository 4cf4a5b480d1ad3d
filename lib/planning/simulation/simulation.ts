import type { Case } from "../../case/case.js";
import { gridOf } from "../../physics/grid.js";
import { periodsOf } from "../../physics/periods.js";
import { assemblePlan } from "../../plan/assembly.js";
import { zeroPrices } from "../../plan/operation.js";
import type { Plan } from "../../plan/plan.js";
import { dispatch, type PeriodOutcome } from "./dispatch.js";
import { brokenLimits, listAdjustments } from "./findings.js";
import { moveWater, outletsIn } from "./river.js";
import { type ReleaseSchedule, releasesOf } from "./schedule.js";

/**
 * What a schedule of releases does under a valid case's inflows, and what that costs. The status is `simulated`, with
 * any hard limits that the releases break in `conflicts`; or `infeasible` if no dispatch can balance the grid.
 * @throws {InputError} if the schedule lacks a plant or a month of the case.
 */
export async function simulate(input: Case, schedule: ReleaseSchedule): Promise<Plan> {
  const started = performance.now();
  const grid = gridOf(input);
  const periods = periodsOf(grid);
  const rivers = moveWater(grid, periods, releasesOf(grid, schedule));
  const outcomes: PeriodOutcome[] = [];
  for (const period of periods) outcomes.push(await dispatch(period, outletsIn(period, rivers)));
  const status = outcomes.find(({ status }) => status !== "optimal")?.status ?? "simulated";
  const operation = {
    volume: rivers.map((months) => months.map(({ endVolume }) => endVolume)),
    waterShortfall: rivers.map((months) => months.map(({ waterShortfall }) => waterShortfall)),
    periods: outcomes.map(({ decisions }) => decisions),
  };
  const prices = { ...zeroPrices(grid, []), periods: outcomes.map(({ prices }) => prices) };
  return {
    ...assemblePlan(grid, status, operation, prices),
    solveSeconds: (performance.now() - started) / 1000,
    conflicts: [...outcomes.flatMap(({ conflicts }) => conflicts), ...brokenLimits(grid, periods, operation)],
    opposingLimits: outcomes.flatMap(({ opposingLimits }) => opposingLimits),
    adjustments: listAdjustments(grid, rivers),
  };
}
