import { type Case, levelMonthsOf } from "../../case/case.js";
import { windowOf } from "../../case/window.js";
import type { Plan } from "../../plan/plan.js";
import type { ReleaseSchedule } from "../simulation/schedule.js";
import { simulate } from "../simulation/simulation.js";
import type { YearlyCharges } from "./yearly-charges.js";

/** One turn of the loop. A plan that is not optimal is not applied, and so has no outcome. */
export interface Turn {
  /** The outcome itself, where the releases came without prices. */
  readonly plan: Plan;
  /** Its cost leaves out the limits with `chargedIn`. */
  readonly outcome?: Plan;
}

/** Decides a month's releases from the volumes at its start, which are by hydro plant in the case's order. */
export type Planner = (month: number, volumes: readonly number[]) => Promise<Plan | ReleaseSchedule>;

/**
 * Plans, applies the first month and observes, until the horizon ends or a month cannot be done.
 * @param actual A valid case with the inflows that really come.
 * @param charges Is told of each month as it turns out.
 */
export async function operate(actual: Case, planner: Planner, charges: YearlyCharges): Promise<Turn[]> {
  const turns: Turn[] = [];
  let volumes = actual.hydroPlants.map(({ initialVolume }) => initialVolume);
  for (let month = 0; month < actual.horizon.months; month++) {
    const releases = await planner(month, volumes);
    const plan = "status" in releases ? releases : undefined;
    if (plan && plan.status !== "optimal") return [...turns, { plan }];
    const outcome = await simulate(charges.waived(windowFrom(actual, month, 1, volumes)), releases);
    charges.record(month, outcome);
    turns.push({ plan: plan ?? outcome, outcome });
    if (outcome.status !== "simulated") break;
    volumes = outcome.hydroPlants.map(({ volume }) => volume[0]);
  }
  return turns;
}

/** Some months of a case, from these volumes. It has the case's final volumes and future cost only if it ends with it. */
export function windowFrom(whole: Case, month: number, length: number, volumes: readonly number[]): Case {
  const window = windowOf(whole, month, length);
  const isLast = month + length === whole.horizon.months;
  return {
    ...window,
    hydroPlants: window.hydroPlants.map((plant, index) => ({
      ...plant,
      initialVolume: volumes[index],
      minFinalVolume: isLast ? plant.minFinalVolume : undefined,
    })),
    loadLevelMonths: Math.max(levelMonthsOf(whole) - month, 0),
    futureCost: isLast ? whole.futureCost : undefined,
  };
}
