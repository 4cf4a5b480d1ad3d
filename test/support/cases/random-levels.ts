import type { Case } from "../../../lib/case/case.js";
import type { GroupLimit, TermQuantity } from "../../../lib/case/group-limit.js";
import { at, sum } from "../equations.js";
import { groupSum, inLevel, levelsIn } from "../levels-and-groups.js";
import { byId, type Operation } from "../operation.js";
import { Random } from "../random.js";

interface Witnessed {
  system: Case;
  witness: Operation;
}

const LEVELS = ["peak", "medium", "light"];
const KINDS: TermQuantity[][] = [
  ["hydroGeneration", "thermalGeneration", "flow"],
  ["hydroGeneration", "forwardFlow", "backwardFlow"],
  ["turbined", "spilled"],
  ["volume"],
];

/** Adds load levels, group limits of every kind and cuts to a random system, all fitted around its witness. */
export function withLevelsAndGroups(seed: number, plain: Witnessed): Witnessed {
  const random = new Random(seed + 1000);
  const { system, witness } = structuredClone(plain);
  addLevels(random, system, witness);
  system.groupLimits = [...KINDS, ...KINDS].map((kind, index) => ({
    id: `group-${index}`,
    ...randomGroup(random, { system, witness }, kind),
  }));
  system.futureCost = [1, 0.5, 0.2].map((slope) => {
    const values = witness.hydroPlants.map(({ id, volume }) => ({
      id,
      value: slope * random.between(0, 2e5),
      volume: volume[volume.length - 1],
    }));
    return {
      constant: (2 - slope / 2) * sum(values.map(({ value, volume }) => value * volume)),
      waterValues: Object.fromEntries(values.map(({ id, value }) => [id, value])),
    };
  });
  return { system, witness };
}

/** In the witness, the thermal plants follow the levels' demand, and all else stays as in the whole month. */
function addLevels(random: Random, system: Case, witness: Operation): void {
  const months = [...Array(system.horizon.months).keys()];
  const peak = months.map(() => random.between(0.05, 0.3));
  const light = months.map(() => random.between(0.3, 0.5));
  const shares = [peak, months.map((month) => 1 - peak[month] - light[month]), light];
  system.loadLevels = LEVELS.map((id, level) => ({ id, share: shares[level] }));
  if (random.chance(0.5)) system.loadLevelMonths = random.pick(months);
  const swings = [months.map(() => 0.1), months.map(() => 0), months.map((j) => (-0.1 * peak[j]) / light[j])];
  const byLevel = <Fields>(fields: (swing: number[]) => Fields) =>
    Object.fromEntries(LEVELS.map((id, level) => [id, fields(swings[level])]));

  for (const run of witness.thermalPlants)
    run.byLevel = byLevel((swing) => ({ generation: run.generation.map((power, j) => power * (1 + swing[j])) }));
  for (const subsystem of system.subsystems) {
    const own = (system.thermalPlants ?? []).filter((plant) => plant.subsystem === subsystem.id);
    const thermal = (j: number) => sum(own.map(({ id }) => byId(witness.thermalPlants, id).generation[j]));
    subsystem.byLevel = byLevel((swing) => ({
      demand: months.map((j) => at(subsystem.demand, j) + swing[j] * thermal(j)),
    }));
  }
  for (const plant of system.hydroPlants.filter(() => random.chance(0.4))) {
    const { turbined, generation } = byId(witness.hydroPlants, plant.id);
    plant.byLevel = {
      peak: { maxGeneration: generation.map((power) => 1.1 * power + 1) },
      light: { minOutflow: turbined.map((flow) => 0.7 * flow), minTurbined: turbined.map((flow) => 0.3 * flow) },
    };
  }
  for (const line of (system.lines ?? []).filter(() => random.chance(0.4)))
    line.byLevel = { peak: { maxFlow: byId(witness.lines, line.id).flow.map((flow) => 1.5 * Math.abs(flow) + 1) } };
  for (const plant of (system.thermalPlants ?? []).filter(() => random.chance(0.3)))
    plant.byLevel = { peak: { minGeneration: 0.4 * Number(plant.maxGeneration) } };
}

/** A hard limit leaves the witness a little room, and a soft one may not. */
function randomGroup(random: Random, { system, witness }: Witnessed, kind: TermQuantity[]): Omit<GroupLimit, "id"> {
  const months = [...Array(system.horizon.months).keys()];
  const [onVolumes, isOneWay, isSoft] = [kind.includes("volume"), kind.includes("forwardFlow"), random.chance(0.5)];
  const terms = [...kind, random.pick(kind), kind[0]].flatMap((quantity) => {
    const list = /flow/i.test(quantity) ? "lines" : quantity === "thermalGeneration" ? "thermalPlants" : "hydroPlants";
    if (witness[list].length === 0) return [];
    const sign = !isOneWay && random.chance(0.2) ? -1 : 1;
    const coefficient = months.map(() => sign * random.between(0.3, 1.5));
    return { quantity, id: random.pick<{ id: string }>(witness[list]).id, coefficient };
  });
  const sides = isOneWay ? [1] : random.pick([[1], [-1], [1, -1]]);
  const boundsIn = (level?: string) => {
    const series = sides.map((side) => {
      const bounds = months.map((month) => {
        const hasLevel = levelsIn(system, month).some(({ id }) => id === level);
        const value = groupSum({ terms }, inLevel(witness, hasLevel ? level : undefined), month);
        const shift = isSoft ? 0.3 * Math.sin(month + terms[0].coefficient[0] * 100) : 0;
        return random.chance(0.15) ? null : value + (Math.abs(value) + 1) * (shift + side * random.between(0.01, 0.2));
      });
      return [side > 0 ? "max" : "min", bounds];
    });
    return Object.fromEntries(series);
  };
  return {
    terms,
    ...boundsIn(),
    ...(!onVolumes && { byLevel: Object.fromEntries(LEVELS.map((id) => [id, boundsIn(id)])) }),
    ...(isSoft && { penalty: random.between(10, 3000) * (onVolumes ? 100 : 1) }),
    ...(isSoft && onVolumes && random.chance(0.6) && { chargedIn: random.pick([1, 7, 11]) }),
  };
}
