import type { Case, HydroPlant, Subsystem } from "../../case/case.js";
import { valueAt } from "../../case/series.js";
import { ENERGY_PER_VOLUME } from "../../physics/plant-physics.js";

/** Sets each price 10 % apart from the one that it must outrank or yield to, so that the two never tie. */
const MARGIN = 1.1;
/** R$/MWh. Surplus power is nearly free, but costs enough that a plan spills water instead. */
const SURPLUS = 1;
/**
 * Prices are set by the reservoir at this share of the useful volume, counting from those whose water makes least
 * energy. Only below it may a final volume target outrank load.
 */
const LOW_HEAD_SHARE = 0.1;

/**
 * Penalties in order of priority: first the water balance, then load and minimum outflows, then final storage.
 * A hm³ is worth the energy that it makes on its way to the sea, at the cost of deficit.
 */
export function penaltiesOf(subsystems: Subsystem[], hydroPlants: HydroPlant[]): Case["penalties"] {
  const deficitCosts = subsystems.flatMap(({ deficitTiers = [] }) => deficitTiers.map(({ cost }) => valueAt(cost, 0)));
  const dearest = Math.max(...deficitCosts, SURPLUS);
  const cheapest = Math.min(...deficitCosts.filter((cost) => cost > 0), dearest);

  const byId = new Map<string | undefined, HydroPlant>(hydroPlants.map((plant) => [plant.id, plant]));
  const rivers = hydroPlants.map((source) => {
    const path = [source];
    for (let next = byId.get(source.downstream); next && !path.includes(next); next = byId.get(next.downstream))
      path.push(next);
    return {
      plants: path.length,
      energy: ENERGY_PER_VOLUME * path.reduce((sum, plant) => sum + fullProductivity(plant), 0),
      usefulVolume: (source.fullVolume ?? 0) - (source.deadVolume ?? 0),
    };
  });
  const reservoirs = rivers.filter(({ energy }) => energy > 0).sort((a, b) => a.energy - b.energy);
  let lowHeadVolume = LOW_HEAD_SHARE * reservoirs.reduce((sum, { usefulVolume }) => sum + usefulVolume, 0);
  const marginal = reservoirs.find(({ usefulVolume }) => {
    lowHeadVolume -= usefulVolume;
    return lowHeadVolume < 0;
  });
  const finalVolume = (cheapest * (marginal?.energy ?? 1)) / MARGIN ** 2;
  const outflow = MARGIN * dearest * (marginal?.energy ?? 1);
  // Nothing but its price caps a water shortfall, so it must cost more than all it could relieve downstream.
  const water = MARGIN * Math.max(outflow, ...rivers.map(({ energy, plants }) => dearest * energy + outflow * plants));
  return {
    surplus: SURPLUS,
    outflow: Math.ceil(outflow),
    finalVolume: Math.ceil(finalVolume),
    water: Math.ceil(water),
  };
}

/** MW per m³/s with a full lake and the mean tailrace. */
function fullProductivity(plant: HydroPlant): number {
  const volume = plant.fullVolume ?? valueAt(plant.maxVolume, 0);
  const level = plant.forebayPolynomial.reduceRight((sum, coefficient) => sum * volume + coefficient, 0);
  return plant.productivity * Math.max(level - valueAt(plant.meanTailraceLevel, 0, plant.tailracePolynomial[0]), 0);
}
