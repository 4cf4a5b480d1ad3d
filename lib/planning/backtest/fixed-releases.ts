// The backtest of a forecaster, whose releases are fixed before each month's inflow is known.
import type { Case } from "../../case/case.js";
import { FirstGuess } from "../../model/first-guess.js";
import { type SolveOptions, solveValid } from "../../optimise/solve.js";
import { gridOf, naturalFlowsOf } from "../../physics/grid.js";
import { ENERGY_PER_VOLUME } from "../../physics/plant-physics.js";
import type { Plan } from "../../plan/plan.js";
import { underScenario } from "../study/study.js";
import { operate, type Planner, type Turn, windowFrom } from "./loop.js";
import { YearlyCharges } from "./yearly-charges.js";

/** The inflows expected from `month` on, by hydro plant and then by month. */
export type Outlook = (month: number, months: number) => number[][];

/** @param actual A valid case with the inflows that really come. Only the simulator is shown them. */
export async function rollHorizon(
  actual: Case,
  outlook: Outlook,
  lookAheadMonths: number,
  options: SolveOptions,
): Promise<Turn[]> {
  const { months } = actual.horizon;
  const foreseen = (month: number, length: number, volumes: readonly number[]) =>
    underScenario(windowFrom(actual, month, length, volumes), { name: "forecast", inflows: outlook(month, length) });

  // Water left at a window's end is worth nothing to that window, so each aims at the volumes of one long plan.
  const initial = actual.hydroPlants.map(({ initialVolume }) => initialVolume);
  const guide = await planToEnd(foreseen(0, months, initial), options);
  if (guide.status !== "optimal") return [{ plan: guide }];
  const charges = new YearlyCharges(actual);
  charges.record(0, guide);
  const planner: Planner = async (month, volumes) => {
    const length = Math.min(lookAheadMonths, months - month);
    if (length === months) return guide;
    const window = charges.eased(foreseen(month, length, volumes), month);
    if (month + length === months) return planToEnd(window, options);
    const hydroPlants = window.hydroPlants.map((plant, index) => ({
      ...plant,
      minFinalVolume: guide.hydroPlants[index].volume[month + length - 1],
    }));
    const worth = Math.max(...guide.hydroPlants.map(({ waterValue }) => waterValue[month + length]));
    return solveValid(withSoftTargets({ ...window, hydroPlants }, worth), options);
  };
  return operate(actual, planner, charges);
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
