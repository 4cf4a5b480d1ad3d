// GRFR's problem (the thesis's equation 4.1), written as a case for our own solver.
import type { Case } from "../../case/case.js";
import { isOnVolumes } from "../../case/group-limit.js";
import { type GridPlant, gridOf } from "../../physics/grid.js";
import { most } from "../../physics/monthly.js";
import { energyPerVolume } from "../hedge/storage.js";

const BUS = "system";
/** R$/MWh with no hydro power at all. The cost's scale matters only beside the penalties. */
const TOP_PRICE = 100;
/** A hm³ that a final volume lacks costs this many times the most that it could save. */
const FINAL_VOLUME_PREMIUM = 2;
/** A minimum outflow or a withdrawal costs at least this many times as much again. */
const RIVER_PREMIUM = 2;

/**
 * One bus whose demand is the installed hydro capacity, and one thermal plant with a quadratic cost, undiscounted.
 * That cost is not money, so there is no future cost, and it is scaled to lie below the case's penalties on water.
 * Final volumes are soft, since a correction or a drought may have put them out of reach.
 */
export function grfrCase(input: Case): Case {
  const { formatVersion, name, horizon, headAt, penalties: { outflow, water } = {} } = input;
  const capacity = Math.max(
    gridOf(input).hydroPlants.reduce((sum, plant) => sum + installedPower(plant), 0),
    1,
  );
  const mostEnergy = Math.max(most(energyPerVolume(input)), 1);
  const finalVolume = Math.min(
    FINAL_VOLUME_PREMIUM * TOP_PRICE * mostEnergy,
    ...[outflow, water].map((penalty) => (penalty || Infinity) / RIVER_PREMIUM),
  );
  const topPrice = finalVolume / (FINAL_VOLUME_PREMIUM * mostEnergy);
  // The thermal power is counted from half the demand, so that the solver scales prices by one that occurs.
  const half = capacity / 2;
  const thermal = {
    minGeneration: -half,
    maxGeneration: 3 * half,
    cost: topPrice / 2,
    quadraticCost: topPrice / capacity,
  };
  return {
    formatVersion,
    name,
    horizon,
    headAt,
    penalties: { outflow, water, finalVolume, surplus: 0 },
    subsystems: [{ id: BUS, demand: half }],
    thermalPlants: [{ id: "thermal", subsystem: BUS, ...thermal }],
    hydroPlants: input.hydroPlants.map(({ byLevel: _, ...plant }) => ({ ...plant, subsystem: BUS })),
    groupLimits: input.groupLimits?.filter(isOnVolumes),
  };
}

/** MW with a full lake and the turbines wide open, in the plant's best month. */
function installedPower({ physics, maxVolume, maxTurbined, maxGeneration }: GridPlant): number {
  return most(
    maxTurbined.map((turbined, month) => {
      physics.operate(maxVolume[month], maxVolume[month], turbined, 0);
      return Math.min(Math.max(physics.power, 0), maxGeneration[month]);
    }),
  );
}
