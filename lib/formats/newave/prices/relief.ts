import { monthLabel } from "../../../case/calendar.js";
import type { Case, HydroPlant } from "../../../case/case.js";
import { type GroupLimit, isOnVolumes } from "../../../case/group-limit.js";
import { valueAt } from "../../../case/series.js";
import { ENERGY_PER_VOLUME } from "../../../physics/plant-physics.js";

/** The plants that a plant's water passes on its way to the sea, itself first. */
export function riversOf(hydroPlants: readonly HydroPlant[]): HydroPlant[][] {
  const byId = new Map<string | undefined, HydroPlant>(hydroPlants.map((plant) => [plant.id, plant]));
  return hydroPlants.map((source) => {
    const river = [source];
    for (let next = byId.get(source.downstream); next && !river.includes(next); next = byId.get(next.downstream))
      river.push(next);
    return river;
  });
}

/** MW per m³/s with a full lake and the mean tailrace. */
export function fullProductivity(plant: HydroPlant): number {
  const volume = plant.fullVolume ?? valueAt(plant.maxVolume, 0);
  const level = plant.forebayPolynomial.reduceRight((sum, coefficient) => sum * volume + coefficient, 0);
  return plant.productivity * Math.max(level - valueAt(plant.meanTailraceLevel, 0, plant.tailracePolynomial[0]), 0);
}

/**
 * R$: the most that one more hm³ could save. It might lie in a lake through every charge of every storage floor on its
 * river, and then relieve a deficit and every soft minimum at each plant that it passes.
 * @param deficitCost R$/MWh.
 * @param outflowPenalty R$/hm³.
 */
export function greatestRelief(input: Case, deficitCost: number, outflowPenalty: number): number {
  const limits = (input.groupLimits ?? []).map((limit) => ({
    limit,
    worth: (limit.penalty ?? 0) * chargesOf(limit, input),
  }));
  const reliefs = riversOf(input.hydroPlants).map((river) => {
    const energy = ENERGY_PER_VOLUME * river.reduce((sum, plant) => sum + fullProductivity(plant), 0);
    const minimums = river.filter(({ minOutflow = 0 }) => [minOutflow].flat().some(Boolean)).length;
    const inLimits = limits.reduce((sum, { limit, worth }) => sum + worth * effectOn(limit, river), 0);
    return deficitCost * energy + outflowPenalty * minimums + inLimits;
  });
  return Math.max(0, ...reliefs);
}

/** By how much one hm³ could lessen a limit's miss, in the units that its penalty prices. */
function effectOn(limit: GroupLimit, river: readonly HydroPlant[]): number {
  const effects = limit.terms.map(({ quantity, id, coefficient = 1 }) => {
    const plant = river.find((plant) => plant.id === id);
    if (!plant) return 0;
    const weights = [coefficient].flat();
    const weight = Math.max(
      0,
      ...(limit.min === undefined ? [] : weights),
      ...(limit.max === undefined ? [] : weights.map((w) => -w)),
    );
    if (quantity === "volume") return weight;
    if (quantity === "turbined") return weight * ENERGY_PER_VOLUME;
    return quantity === "hydroGeneration" ? weight * ENERGY_PER_VOLUME * fullProductivity(plant) : 0;
  });
  // Water passes every plant, but lies in one lake at a time.
  return isOnVolumes(limit) ? Math.max(...effects) : effects.reduce((sum, effect) => sum + effect, 0);
}

/** How often the same water could lessen a limit's charge, discounted to the month in which that comes to most. */
function chargesOf(limit: GroupLimit, { horizon, annualDiscountRate = 0 }: Case): number {
  if (!isOnVolumes(limit)) return 1;
  let [ahead, most] = [0, 0];
  for (let month = horizon.months - 1; month >= 0; month--) {
    const calendarMonth = Number(monthLabel(horizon.start, month).slice(-2));
    const isCharged = (limit.chargedIn ?? calendarMonth) === calendarMonth || month === horizon.months - 1;
    ahead = Number(isCharged) + ahead * (1 + annualDiscountRate) ** (-1 / 12);
    most = Math.max(most, ahead);
  }
  return most;
}
