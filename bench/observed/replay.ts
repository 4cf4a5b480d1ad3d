import type { Case } from "../../lib/case/case.js";
import { sum } from "../../lib/case/sums.js";
import { windowOf } from "../../lib/case/window.js";
import { solve } from "../../lib/optimise/solve.js";
import { gridOf } from "../../lib/physics/grid.js";
import { storedEnergy } from "../../lib/physics/stored-energy.js";
import type { Plan } from "../../lib/plan/plan.js";
import { eachMonth } from "./observations.js";

/** R$/MWh. Only their order matters: the load comes first, then the soft limits' own penalties, then the water kept. */
export const PRICES = { water: 100, load: 20_000 };
const HOURS_A_MONTH = 730;

/** hm³ by plant's id. */
export type Volumes = ReadonlyMap<string, number>;

/** MW-month by subsystem's id. */
export type Count = (volumes: Volumes) => ReadonlyMap<string, number>;

export interface Month {
  readonly volumes: Volumes;
  /** MW of the load that the plants could not make, less what they had to make above it. */
  readonly unmade: number;
}

export const initialVolumes = ({ hydroPlants }: Case): Volumes =>
  new Map(hydroPlants.map(({ id, initialVolume }) => [id, initialVolume]));

/** Meets the case's load with its hydro plants, keeping all the energy that it can, with each plan `step` months long. */
export async function replay(input: Case, step: number): Promise<Month[]> {
  const futureCost = [{ constant: 0, waterValues: waterValuesOf(input) }];
  const months: Month[] = [];
  while (months.length < input.horizon.months) {
    const window = windowOf(input, months.length, step);
    const volumes = months.at(-1)?.volumes ?? initialVolumes(input);
    const hydroPlants = window.hydroPlants.map((plant) => ({ ...plant, initialVolume: volumes.get(plant.id) ?? 0 }));
    const plan = await solve({ ...window, hydroPlants, futureCost });
    if (plan.status !== "optimal") throw new Error(`the plan from ${window.horizon.start} is ${plan.status}`);
    months.push(...eachMonth(window, (month) => monthOf(plan, month)));
  }
  return months;
}

function monthOf({ hydroPlants, subsystems }: Plan, month: number): Month {
  return {
    volumes: new Map(hydroPlants.map(({ id, volume }) => [id, volume[month]])),
    unmade: sum(subsystems.map(({ deficit, surplus }) => deficit[month] - surplus[month])),
  };
}

/** Stored energy as a plan counts it in that month. */
export function planCount(input: Case, month: number): Count {
  const grid = gridOf(windowOf(input, month, 1));
  return (volumes) => {
    const energy = storedEnergy(
      grid,
      grid.hydroPlants.map(({ data }) => [volumes.get(data.id) ?? 0]),
    );
    return new Map(grid.subsystems.map(({ data }, index) => [data.id, energy[index][0]]));
  };
}

/** Each reservoir's hm³ is worth the stored energy that it adds, on average from empty to full. */
function waterValuesOf(input: Case): Record<string, number> {
  const count = planCount(input, input.horizon.months - 1);
  const energyWith = (id: string, volume: number) =>
    sum([...count(new Map(initialVolumes(input)).set(id, volume)).values()]);
  return Object.fromEntries(
    input.hydroPlants.flatMap(({ id, deadVolume: empty = 0, fullVolume: full = 0 }) => {
      if (full <= empty) return [];
      return [[id, (PRICES.water * HOURS_A_MONTH * (energyWith(id, full) - energyWith(id, empty))) / (full - empty)]];
    }),
  );
}
