import type { Case, Line, Subsystem, ThermalPlant } from "../../../lib/case/case.js";
import type { Operation } from "../audit.js";
import { sum } from "../equations.js";
import { Random } from "../random.js";
import { randomRivers } from "./random-river.js";

const DEFICIT_TIERS = [
  { depth: 0.05, cost: 1500 },
  { depth: 0.95, cost: 6000 },
];

export interface SystemShape {
  months: number;
  hydroPlants: number;
  /** At least one for each subsystem. */
  thermalPlants: number;
  subsystems: number;
  /** Soft limits bring penalties and deficit tiers, and ask for more than the system may have. */
  limits: "hard" | "soft";
}

/**
 * A system with every feature of the model, feasible by construction:
 * an operation (the witness) is drawn first, and inflows, demand and limits are fitted around it.
 */
export function randomSystem(seed: number, shape: SystemShape): { system: Case; witness: Operation } {
  const random = new Random(seed);
  const soft = shape.limits === "soft";
  const monthly = (value: (month: number) => number) => Array.from({ length: shape.months }, (_, j) => value(j));
  const ids = Array.from({ length: shape.subsystems }, (_, index) => `area-${index}`);
  const setting = {
    horizon: { start: `${random.pick([2023, 2024])}-${random.pick(["01", "06", "11"])}`, months: shape.months },
    headAt: random.pick(["average", "end"] as const),
    annualDiscountRate: random.pick([0, 0.12]),
    ...(soft && { penalties: { surplus: 1, outflow: 1e6, finalVolume: 4e5, water: 2e7 } }),
  };

  const rivers = randomRivers(random, setting, ids, shape.hydroPlants);
  // MW that a subsystem typically has, which sizes the thermal plants and the lines.
  const size = (100 + sum(rivers.map(({ run }) => run.generation[0]))) / ids.length;
  const thermal = Array.from({ length: Math.max(shape.thermalPlants, ids.length) }, (_, index) => {
    const capacity = (size * random.between(0.5, 1.5) * ids.length) / Math.max(shape.thermalPlants, ids.length);
    const plant = randomThermalPlant(random, `thermal-${index}`, ids[index % ids.length], capacity);
    return { plant, run: { id: plant.id, generation: monthly(() => capacity * random.between(0.4, 0.9)) } };
  });
  const angles = ids.map(() => monthly(() => size * random.between(0, 2e-4)));
  const network = randomLinks(random, ids.length).map(([from, to], index) => {
    const reactance = random.between(0.01, 0.05);
    const flow = monthly((j) => (angles[from][j] - angles[to][j]) / reactance);
    const limit = Math.max(...flow.map(Math.abs)) * random.between(1.1, 20);
    const line: Line = { id: `line-${index}`, from: ids[from], to: ids[to] };
    if (random.chance(0.7)) line.reactance = reactance;
    if (random.chance(0.9)) Object.assign(line, { minFlow: -limit, maxFlow: limit });
    return { line, run: { id: line.id, flow } };
  });

  const areas = ids.map((id) => {
    const fixedGeneration = size * random.between(0.1, 0.3);
    const plants = [...rivers, ...thermal].filter(({ plant }) => plant.subsystem === id);
    const imports = (j: number) =>
      sum(network.map(({ line, run }) => run.flow[j] * (Number(line.to === id) - Number(line.from === id))));
    const supply = monthly((j) => fixedGeneration + sum(plants.map(({ run }) => run.generation[j])) + imports(j));
    const growth = soft ? random.between(0.5, 1.6) : 1;
    const demand = supply.map((power) => power * growth);
    const deficit = monthly((j) => Math.max(demand[j] - supply[j], 0));
    const surplus = monthly((j) => Math.max(supply[j] - demand[j], 0));
    const subsystem: Subsystem = { id, demand, fixedGeneration, ...(soft && { deficitTiers: DEFICIT_TIERS }) };
    return { subsystem, run: { id, deficit, surplus } };
  });

  const system: Case = {
    formatVersion: 1,
    name: `random-${shape.limits}-${seed}`,
    ...setting,
    subsystems: areas.map(({ subsystem }) => subsystem),
    lines: network.map(({ line }) => line),
    thermalPlants: thermal.map(({ plant }) => plant),
    hydroPlants: rivers.map(({ plant }) => plant),
  };
  const witness: Operation = {
    subsystems: areas.map(({ run }) => run),
    lines: network.map(({ run }) => run),
    thermalPlants: thermal.map(({ run }) => run),
    hydroPlants: rivers.map(({ run }) => run),
  };
  return { system, witness };
}

function randomThermalPlant(random: Random, id: string, subsystem: string, capacity: number): ThermalPlant {
  return {
    id,
    subsystem,
    minGeneration: random.chance(0.3) ? capacity * random.between(0, 0.35) : 0,
    maxGeneration: capacity,
    cost: random.between(20, 1000),
    quadraticCost: random.chance(0.4) ? random.between(10, 300) / capacity : 0,
  };
}

/** A forest, so that islands occur, and then chords, which make loops and parallel lines. */
function randomLinks(random: Random, nodeCount: number): [from: number, to: number][] {
  const links: [number, number][] = [];
  for (let node = 1; node < nodeCount; node++) {
    const earlier = () => Math.floor(random.between(Math.max(0, node - 4), node));
    if (random.chance(0.9)) links.push([earlier(), node]);
    if (random.chance(0.7)) links.push([node, earlier()]);
  }
  return links;
}
