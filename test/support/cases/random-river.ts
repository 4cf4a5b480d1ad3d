import type { Case, HydroPlant } from "../../../lib/case/case.js";
import type { Operation } from "../audit.js";
import { evaporated, headOf, levelOf, volumePerFlow } from "../equations.js";
import type { Random } from "../random.js";

/** A plant, and one way to run it that meets its hard limits. */
export interface OperatedPlant {
  plant: HydroPlant;
  run: Operation["hydroPlants"][number];
}

type Setting = Pick<Case, "horizon" | "headAt" | "penalties">;

/** Cascades that fork upstream, listed from the headwaters down. */
export function randomRivers(random: Random, setting: Setting, subsystems: string[], count: number): OperatedPlant[] {
  const plants: OperatedPlant[] = [];
  for (let index = 0; index < count; index++) {
    const id = `hydro-${index}`;
    const upstream = plants.slice(-3).filter(({ plant }) => plant.downstream === undefined && random.chance(0.55));
    for (const { plant } of upstream) plant.downstream = id;
    const arriving = Array.from({ length: setting.horizon.months }, (_, month) =>
      upstream.reduce((total, { run }) => total + run.turbined[month] + run.spilled[month], 0),
    );
    const meanFlow = arriving.reduce((total, flow) => total + flow / arriving.length, 10 ** random.between(1, 3));
    const plant = randomPlant(random, id, random.pick(subsystems), meanFlow, arriving.length);
    plants.push(operate(random, setting, plant, meanFlow, arriving));
  }
  return plants;
}

function randomPlant(random: Random, id: string, subsystem: string, meanFlow: number, months: number): HydroPlant {
  const maxVolume = meanFlow * random.between(2, 30);
  const minVolume = random.chance(0.35) ? maxVolume : maxVolume * random.between(0.1, 0.6);
  const [base, drop] = [random.between(20, 600), random.between(20, 150)];
  const [rise, swell] = [drop * random.between(0.1, 0.5), drop * random.between(0.005, 0.03)];
  const area = maxVolume / 40;
  return {
    id,
    subsystem,
    productivity: random.between(0.0085, 0.0092),
    forebayPolynomial: [
      base + drop,
      (1.5 * rise) / maxVolume,
      -(0.7 * rise) / maxVolume ** 2,
      (0.2 * rise) / maxVolume ** 3,
    ],
    tailracePolynomial: [base, swell / meanFlow, -(0.1 * swell) / meanFlow ** 2],
    tailraceValidUpTo: meanFlow * random.between(0.8, 3),
    ...(random.chance(0.5) ? { headLoss: random.between(0, 2) } : { headLossFraction: random.between(0, 0.04) }),
    spillRaisesTailrace: random.chance(0.8),
    ...(random.chance(0.6) && {
      areaPolynomial: [area * (1 - (base + drop) / rise), area / rise, 1e-7 * area],
      evaporation: Array.from({ length: months }, () => random.between(-20, 120)),
    }),
    withdrawal: random.chance(0.4) ? meanFlow * random.between(0, 0.05) : 0,
    initialVolume: random.between(minVolume, maxVolume),
    minVolume,
    maxVolume,
    maxTurbined: random.chance(0.05) ? 0 : meanFlow * random.between(0.8, 2),
    inflow: 0,
  };
}

/** Picks volumes and outflows, then sets the inflow that balances them and limits that leave them room. */
function operate(
  random: Random,
  setting: Setting,
  plant: HydroPlant,
  meanFlow: number,
  arriving: number[],
): OperatedPlant {
  const [minVolume, maxVolume, maxTurbined] = [plant.minVolume, plant.maxVolume, plant.maxTurbined].map(Number);
  const season = random.between(0, 2);
  let volume = plant.initialVolume;
  const months = arriving.map((fromUpstream, month) => {
    const before = volume;
    volume = Math.min(Math.max(before + meanFlow * random.between(-0.8, 0.8), minVolume), maxVolume);
    const outflow = meanFlow * (1 + 0.4 * Math.sin(season + (month * Math.PI) / 6)) * random.between(0.8, 1.2);
    const turbined = Math.min(outflow, 0.95 * maxTurbined) * random.between(0.8, 1);
    const level = levelOf(plant, setting.headAt, before, volume);
    const head = headOf(plant, level, turbined, outflow - turbined);
    const retained = (volume - before + evaporated(plant, level, month)) / volumePerFlow(setting.horizon, month);
    const inflow = retained + outflow + Number(plant.withdrawal) - fromUpstream;
    return { volume, outflow, turbined, head, inflow, power: plant.productivity * turbined * head };
  });
  const series = (name: keyof (typeof months)[number]) => months.map((month) => month[name]);

  // A soft limit may ask for more than the river has.
  const reach = setting.penalties ? 1.5 : 0.98;
  plant.inflow = series("inflow");
  if (random.chance(0.6)) plant.minOutflow = Math.min(...series("outflow")) * random.between(0.3, reach);
  if (random.chance(0.8)) plant.minFinalVolume = Math.min(volume * random.between(0.8, reach), maxVolume);
  if (random.chance(0.2)) plant.minTurbined = Math.min(...series("turbined")) * random.between(0.1, 0.9);
  if (random.chance(0.2)) plant.maxSpilled = Math.max(...series("outflow")) * random.between(1, 2);
  if (random.chance(0.5)) plant.maxGeneration = Math.max(...series("power")) * random.between(1.01, 1.3);
  if (random.chance(0.5)) {
    const ratedHead = Math.min(...series("head")) * random.between(0.95, 1.05);
    plant.turbineLimit = { ratedHead, exponent: random.pick([0.2, 0.5]) };
  }
  const run = {
    id: plant.id,
    volume: series("volume"),
    turbined: series("turbined"),
    spilled: months.map(({ outflow, turbined }) => outflow - turbined),
    generation: series("power"),
    waterShortfall: months.map(() => 0),
  };
  return { plant, run };
}
