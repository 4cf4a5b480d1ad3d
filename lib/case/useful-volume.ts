import type { Case, HydroPlant } from "./case.js";
import { valueAt } from "./series.js";

/** Where reservoirs should end: no lower than they start, or at a percentage of their useful volume. */
export type FinalStorage = "initial" | number;

/** hm³ at a percentage of the useful volume. */
export function volumeAtPercentage(plant: HydroPlant, percentage: number, month: number): number {
  const dead = plant.deadVolume ?? valueAt(plant.minVolume, month);
  const full = plant.fullVolume ?? valueAt(plant.maxVolume, month);
  return dead + ((full - dead) * percentage) / 100;
}

/** The case with every reservoir's final volume set by a rule, and never above the last month's ceiling. */
export function withFinalStorage(input: Case, rule: FinalStorage): Case {
  const last = input.horizon.months - 1;
  const hydroPlants = input.hydroPlants.map(({ minFinalVolume: _, ...plant }) => {
    const wanted = rule === "initial" ? plant.initialVolume : volumeAtPercentage(plant, rule, last);
    const minFinalVolume = Math.min(wanted, valueAt(plant.maxVolume, last));
    return minFinalVolume > valueAt(plant.minVolume, last) ? { ...plant, minFinalVolume } : plant;
  });
  return { ...input, hydroPlants };
}
