import { type Case, levelMonthsOf } from "../../case/case.js";
import { windowOf } from "../../case/window.js";
import { FirstGuess } from "../../model/first-guess.js";
import { type SolveOptions, solveValid } from "../../optimise/solve.js";
import { gridOf, naturalFlowsOf } from "../../physics/grid.js";
import { ENERGY_PER_VOLUME } from "../../physics/plant-physics.js";
import type { Plan } from "../../plan/plan.js";
import { simulate } from "../simulation/simulation.js";
import { YearlyCharges } from "./yearly-charges.js";

/** The inflows expected from `month` on, by hydro plant and then by month. */
export type Outlook = (month: number, months: number) => number[][];

/** One turn of the loop. A plan that is not optimal is not applied, and so has no outcome. */
export interface Turn {
  readonly plan: Plan;
  /** Its cost leaves out the limits with `chargedIn`. */
  readonly outcome?: Plan;
}

/**
 * Forecasts, optimises, applies the first month and observes, until the horizon ends or a month cannot be done.
 * @param actual A valid case with the inflows that really come. Only the simulator is shown them.
 */
export async function rollHorizon(
  actual: Case,
  outlook: Outlook,
  lookAheadMonths: number,
  options: SolveOptions,
): Promise<Turn[]> {
  const { months } = actual.horizon;
  const ownTargets = actual.hydroPlants.map(({ minFinalVolume }) => minFinalVolume);
  let volumes = actual.hydroPlants.map(({ initialVolume }) => initialVolume);
  const windowFrom = (month: number, length: number, targets: (number | undefined)[], inflows?: number[][]): Case => {
    const window = windowOf(actual, month, length);
    const hydroPlants = window.hydroPlants.map((plant, index) => ({
      ...plant,
      inflow: inflows ? inflows[index] : plant.inflow,
      initialVolume: volumes[index],
      minFinalVolume: targets[index],
    }));
    return {
      ...window,
      hydroPlants,
      loadLevelMonths: Math.max(levelMonthsOf(actual) - month, 0),
      futureCost: month + length === months ? actual.futureCost : undefined,
    };
  };

  // Water left at a window's end is worth nothing to that window, so each aims at the volumes of one long plan.
  const whole = windowFrom(0, months, ownTargets, outlook(0, months));
  const guide = await planToEnd(whole, options);
  if (guide.status !== "optimal") return [{ plan: guide }];
  const charges = new YearlyCharges(actual);
  charges.record(0, guide);
  const planFrom = (month: number): Promise<Plan> => {
    const length = Math.min(lookAheadMonths, months - month);
    const inflows = outlook(month, length);
    const aimingAt = (targets: typeof ownTargets) => charges.eased(windowFrom(month, length, targets, inflows), month);
    if (month + length === months) return planToEnd(aimingAt(ownTargets), options);
    const targets = guide.hydroPlants.map(({ volume }) => volume[month + length - 1]);
    const worth = Math.max(...guide.hydroPlants.map(({ waterValue }) => waterValue[month + length]));
    return solveValid(withSoftTargets(aimingAt(targets), worth), options);
  };

  const turns: Turn[] = [];
  for (let month = 0; month < months; month++) {
    const plan = month === 0 && lookAheadMonths >= months ? guide : await planFrom(month);
    if (plan.status !== "optimal") return [...turns, { plan }];
    const outcome = await simulate(charges.waived(windowFrom(month, 1, month === months - 1 ? ownTargets : [])), plan);
    charges.record(month, outcome);
    turns.push({ plan, outcome });
    if (outcome.status !== "simulated") break;
    volumes = outcome.hydroPlants.map(({ volume }) => volume[0]);
  }
  return turns;
}

/** Hard final volumes that a drought has put out of reach are no reason to stop operating. */
async function planToEnd(window: Case, options: SolveOptions): Promise<Plan> {
  const plan = await solveValid(window, options);
  if (plan.status !== "infeasible" || window.penalties?.finalVolume !== undefined) return plan;
  return solveValid(withSoftTargets(window), options);
}

/**
 * Unless the case has its own price, a hm³ short of a target costs what the dearest thermal plant would charge for
 * the most energy that a hm³ can make, and at least `worth` R$.
 */
function withSoftTargets(window: Case, worth = 0): Case {
  if (window.penalties?.finalVolume !== undefined) return window;
  const grid = gridOf(window);
  const last = window.horizon.months - 1;
  const marginalCosts = grid.thermalPlants.map(
    ({ cost, quadraticCost, maxGeneration }) => cost[last] + quadraticCost[last] * maxGeneration[last],
  );
  const energy = ENERGY_PER_VOLUME * Math.max(0, ...new FirstGuess(grid, naturalFlowsOf(grid)).productivityToSea);
  const finalVolume = Math.max(worth, energy * Math.max(1, ...marginalCosts));
  return { ...window, penalties: { ...window.penalties, finalVolume } };
}
