// The figures of a hedge that a planner reads first. The pages bundle this file, so it imports nothing of Node's.

import type { Case, HydroPlant } from "../../case/case.js";
import { valueAt } from "../../case/series.js";
import { sum } from "../../case/sums.js";
import { volumeAtPercentage } from "../../case/useful-volume.js";
import { ENERGY_PER_VOLUME, PlantPhysics } from "../../physics/plant-physics.js";
import { levelsOf } from "../../plan/names.js";
import type { Plan } from "../../plan/plan.js";
import type { Hedge } from "./result.js";

/** MW that the barrier may leave on a plant that is off. */
const LEAST_GENERATION = 0.5;
/** The share of the system's storage from which a reservoir is large. */
const LARGE_SHARE = 0.02;

export type Decision = ReturnType<typeof firstMonthOf>;

/** One scenario's plan as if it had been saved alone: its case has that scenario's inflows. */
export function scenarioPlanOf({ case: input, scenarios, origin }: Hedge, index: number): Plan & { case: Case } {
  const { plan, inflows } = scenarios[index];
  const hydroPlants = input.hydroPlants.map((plant) => ({ ...plant, inflow: inflows[plant.id] }));
  return { ...plan, origin, case: { ...input, hydroPlants } };
}

/** What to do this month. There is no such thing unless the hedge is optimal and its scenarios share the month. */
export function decisionOf(hedge: Hedge): Decision | undefined {
  if (hedge.status !== "optimal" || hedge.sharedMonths === 0) return undefined;
  return firstMonthOf(hedge.case, hedge.scenarios[0].plan);
}

/** The first month of any plan of a case. Every list is in the case's order, so two plans' can be set side by side. */
export function firstMonthOf(input: Case, plan: Plan) {
  const { ids: levels } = levelsOf({ ...plan, case: input });
  const thermalPlants = thermalPlantsOf(input, plan);
  const subsystems = input.subsystems.map(({ id, name, demand }, index) => {
    const { marginalCost, byLevel, deficit, storedEnergy, maxStoredEnergy } = plan.subsystems[index];
    const thermal = thermalPlants.filter(({ subsystem }) => subsystem === id);
    const hydro = plan.hydroPlants.filter((_, plant) => input.hydroPlants[plant].subsystem === id);
    return {
      id,
      name: name || id,
      demand: valueAt(demand, 0),
      marginalCost: marginalCost[0],
      /** In the order of `levels`. */
      levelCosts: levels.map((level) => byLevel?.[level].marginalCost[0] ?? marginalCost[0]),
      hydroGeneration: sum(hydro.map(({ generation }) => generation[0])),
      thermalGeneration: sum(thermal.map(({ generation }) => generation)),
      deficit: deficit[0],
      storedEnergy: storedEnergy[0],
      maxStoredEnergy: maxStoredEnergy[0],
    };
  });
  const total = (of: (subsystem: (typeof subsystems)[number]) => number) => sum(subsystems.map(of));
  const demand = total(({ demand }) => demand);
  return {
    month: plan.horizon.start,
    levels,
    /** Without the transit nodes. */
    subsystems: subsystems.filter(({ demand }) => demand !== 0),
    system: {
      marginalCost: demand > 0 ? total((each) => each.demand * each.marginalCost) / demand : 0,
      hydroGeneration: total((each) => each.hydroGeneration),
      thermalGeneration: total((each) => each.thermalGeneration),
      deficit: total((each) => each.deficit),
      storedEnergy: total((each) => each.storedEnergy),
      maxStoredEnergy: total((each) => each.maxStoredEnergy),
    },
    thermalPlants,
    reservoirs: reservoirsOf(input, plan),
  };
}

/** The thermal plants that run, cheapest first. Those that are not `dispatched` give only their least generation. */
export const runningPlants = ({ thermalPlants }: Decision) =>
  thermalPlants.filter(({ state }) => state !== "off").sort((left, right) => left.cost - right.cost);

/** The reservoirs that hold a fiftieth of the system's storage or more, largest first. */
export function largeReservoirs({ reservoirs }: Decision) {
  const least = LARGE_SHARE * sum(reservoirs.map(({ capacity }) => capacity));
  return reservoirs.filter(({ capacity }) => capacity >= least).sort((left, right) => right.capacity - left.capacity);
}

/** The first month as planned for the mean inflows and as hedged, and the plants that differ, largest change first. */
export function changesOf(hedge: Hedge) {
  const hedged = decisionOf(hedge);
  if (!hedged || hedge.meanPlan?.status !== "optimal") return undefined;
  const mean = firstMonthOf(hedge.case, hedge.meanPlan);
  const largestFirst = (left: { change: number }, right: { change: number }) =>
    Math.abs(right.change) - Math.abs(left.change);
  return {
    mean,
    hedged,
    /** `change` is in MW. */
    thermalPlants: hedged.thermalPlants
      .map((plant, index) => ({ ...plant, change: plant.generation - mean.thermalPlants[index].generation }))
      .filter(({ change }) => Math.abs(change) >= LEAST_GENERATION)
      .sort(largestFirst),
    /** `change` is in points of the useful volume. */
    reservoirs: largeReservoirs(hedged)
      .map((lake) => ({ ...lake, change: lake.target - mean.reservoirs[hedged.reservoirs.indexOf(lake)].target }))
      .filter(({ change }) => Math.abs(change) >= 0.05)
      .sort(largestFirst),
  };
}

function thermalPlantsOf({ thermalPlants = [] }: Case, plan: Plan) {
  return thermalPlants.map((plant, index) => {
    const generation = plan.thermalPlants[index].generation[0];
    const minGeneration = valueAt(plant.minGeneration, 0);
    const isDispatched = generation - minGeneration >= LEAST_GENERATION;
    const state = isDispatched ? "dispatched" : generation >= LEAST_GENERATION ? "inflexible" : "off";
    return {
      id: plant.id,
      name: plant.name || plant.id,
      subsystem: plant.subsystem,
      state: state as typeof state,
      generation,
      minGeneration,
      maxGeneration: valueAt(plant.maxGeneration, 0),
      /** R$/MWh of its last MW. */
      cost: valueAt(plant.cost, 0) + valueAt(plant.quadraticCost, 0) * generation,
    };
  });
}

function reservoirsOf(input: Case, plan: Plan) {
  const energies = energiesToSea(input, plan);
  return input.hydroPlants.flatMap((plant, index) => {
    const [empty, full] = [0, 100].map((percentage) => volumeAtPercentage(plant, percentage, 0));
    if (full <= empty) return [];
    const { volume, waterValue } = plan.hydroPlants[index];
    const percentage = (stored: number) => (100 * (stored - empty)) / (full - empty);
    return {
      id: plant.id,
      name: plant.name || plant.id,
      subsystem: plant.subsystem,
      /** MWh that its useful volume gives on the way to the sea. */
      capacity: (full - empty) * energies[index],
      /** % of the useful volume, at the month's start. */
      initial: percentage(plant.initialVolume),
      /** The same at its end. */
      target: percentage(volume[0]),
      /** hm³ at the month's end. */
      volume: volume[0],
      /** R$/hm³. */
      waterValue: waterValue[0],
      /** The water value in R$/MWh, to set beside a thermal plant's cost. Absent if the water passes no turbine. */
      energyValue: energies[index] > 0 ? waterValue[0] / energies[index] : undefined,
    };
  });
}

/** For each plant, the MWh that 1 hm³ gives there and at all the plants below, at the first month's heads. */
function energiesToSea({ hydroPlants, headAt }: Case, plan: Plan): number[] {
  const own = new Map<string | undefined, { plant: HydroPlant; energy: number }>();
  for (const [index, plant] of hydroPlants.entries()) {
    const { volume, turbined, spilled } = plan.hydroPlants[index];
    const physics = new PlantPhysics(plant, headAt);
    physics.operate(plant.initialVolume, volume[0], turbined[0], spilled[0]);
    const head = valueAt(plant.maxTurbined, 0) > 0 ? Math.max(physics.head, 0) : 0;
    own.set(plant.id, { plant, energy: ENERGY_PER_VOLUME * plant.productivity * head });
  }
  return hydroPlants.map(({ id }) => {
    let energy = 0;
    for (let at = own.get(id); at; at = own.get(at.plant.downstream)) energy += at.energy;
    return energy;
  });
}
