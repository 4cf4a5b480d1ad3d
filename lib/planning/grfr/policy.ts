// GRFR and GRFR-HCBI as ways to decide a month.
import { type Case, levelMonthsOf } from "../../case/case.js";
import { isOnVolumes } from "../../case/group-limit.js";
import { windowOf } from "../../case/window.js";
import { type SolveOptions, solveValid } from "../../optimise/solve.js";
import { gridOf } from "../../physics/grid.js";
import type { Plan } from "../../plan/plan.js";
import { withoutFinalVolumes } from "../hedge/far-end.js";
import { corrected } from "./corrections.js";
import { grfrCase } from "./model.js";
import { Releases } from "./releases.js";

/**
 * The first month of a valid case as GRFR would operate it, with HCBI's corrections if `isCorrected`.
 * Of an optimal result, read only the hydro plants' flows and volumes, which are for that one month. Its costs and
 * prices are not the case's. Any other result is the plan of the solve that failed.
 */
export async function grfrMonth(window: Case, options: SolveOptions, isCorrected: boolean): Promise<Plan> {
  let monthly: Case = { ...window, loadLevelMonths: 0 };
  if (window.futureCost?.length) {
    // GRFR's cost is not money, so it aims at the storage that the real costs would leave.
    const guide = await solveValid(monthly, options);
    if (guide.status !== "optimal") return guide;
    monthly = endingAs(monthly, guide);
  }
  const plan = await solveValid(grfrCase(monthly), options);
  if (plan.status !== "optimal") return plan;

  // A correction respects the case's final volumes in the month when they fall due.
  const first = window.horizon.months > 1 ? withoutFinalVolumes(windowOf(window, 0, 1)) : window;
  const planned = Releases.of(gridOf({ ...first, loadLevelMonths: 0 }), plan);
  const releases = isCorrected ? await corrected(planned, options) : planned;
  if (!(releases instanceof Releases)) return releases;
  const month = withReleases(plan, releases);
  return levelMonthsOf(window) > 0 ? sharedAmongLevels(first, month, options) : month;
}

function endingAs(input: Case, guide: Plan): Case {
  const hydroPlants = input.hydroPlants.map((plant, index) => ({
    ...plant,
    minFinalVolume: guide.hydroPlants[index].volume[input.horizon.months - 1],
  }));
  return { ...input, hydroPlants };
}

function withReleases(plan: Plan, { grid, plants }: Releases): Plan {
  const hydroPlants = [...plan.hydroPlants];
  for (const [index, { id, position }] of grid.hydroPlants.entries()) {
    const { outflow, turbined, waterShortfall, volume, power } = plants[index];
    hydroPlants[position] = {
      id,
      volume: [volume],
      turbined: [turbined],
      spilled: [outflow - turbined],
      generation: [power],
      waterShortfall: [waterShortfall],
      waterValue: [0],
    };
  }
  return { ...plan, horizon: grid.case.horizon, hydroPlants };
}

/**
 * The method knows no load levels, and an even release would be curtailed at night and fall short at the peak.
 * So the month's water is shared among them at least cost. It stays even if no sharing keeps every hard limit.
 */
async function sharedAmongLevels(month: Case, even: Plan, options: SolveOptions): Promise<Plan> {
  const hydroPlants = month.hydroPlants.map(({ minFinalVolume: _, ...plant }, index) => {
    const { volume } = even.hydroPlants[index];
    return { ...plant, minVolume: volume, maxVolume: volume };
  });
  const groupLimits = month.groupLimits?.filter((limit) => !isOnVolumes(limit));
  const shared = await solveValid({ ...month, hydroPlants, groupLimits, futureCost: undefined }, options);
  return shared.status === "infeasible" || shared.status === "stalled" ? even : shared;
}
