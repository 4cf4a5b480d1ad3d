import type { Case } from "../../case/case.js";
import { gridOf } from "../../physics/grid.js";
import { assemblePlan } from "../../plan/assembly.js";
import type { Plan } from "../../plan/plan.js";
import { dispatch } from "./dispatch.js";
import { brokenLimits, listAdjustments } from "./findings.js";
import { moveWater } from "./river.js";
import { type ReleaseSchedule, releasesOf } from "./schedule.js";

/**
 * What a schedule of releases does under a valid case's inflows, and what that costs. The status is `simulated`, with
 * any hard limits that the water breaks in `conflicts`; or `infeasible` if no dispatch can balance the grid.
 * @throws {InputError} if the schedule lacks a plant or a month of the case.
 */
export async function simulate(input: Case, schedule: ReleaseSchedule): Promise<Plan> {
  const started = performance.now();
  const grid = gridOf(input);
  const rivers = moveWater(grid, releasesOf(grid, schedule));
  const { status, conflicts, opposingLimits, network, prices } = await dispatch(grid, rivers);
  const operation = {
    volume: rivers.map((months) => months.map(({ endVolume }) => endVolume)),
    waterShortfall: rivers.map((months) => months.map(({ waterShortfall }) => waterShortfall)),
    periods: [
      {
        turbined: rivers.map((months) => months.map(({ turbined }) => turbined)),
        spilled: rivers.map((months) => months.map(({ spilled }) => spilled)),
        ...network,
      },
    ],
  };
  return {
    ...assemblePlan(grid, status === "optimal" ? "simulated" : status, operation, prices),
    solveSeconds: (performance.now() - started) / 1000,
    conflicts: [...conflicts, ...brokenLimits(grid, operation)],
    opposingLimits,
    adjustments: listAdjustments(grid, rivers),
  };
}
