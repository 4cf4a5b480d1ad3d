import { calendarOf } from "../../../lib/case/calendar.js";
import type { Case, HydroPlant } from "../../../lib/case/case.js";
import { valueAt } from "../../../lib/case/series.js";
import type { Plan } from "../../../lib/plan/plan.js";
import { headOf, levelOf, sum, volumePerFlow } from "../equations.js";
import { Random } from "../random.js";
import { randomSystem } from "./random-system.js";

/** How many times the most that could possibly be given a fault asks for. */
export const MARGINS = { wide: 2, narrow: 1.01 };

interface Site {
  system: Case;
  random: Random;
  month: number;
  margin: number;
}

/** Each spoils the case at one element in one month, and returns that element's id. */
export const FAULTS: Record<string, (site: Site) => string> = {
  minOutflow: atPlant((plant, site) => change(site, plant, "minOutflow", site.margin * mostWater(site, plant))),
  water: atPlant((plant, site) => change(site, plant, "withdrawal", site.margin * mostWater(site, plant))),
  minTurbined: atPlant((plant, site) => {
    const flow = site.margin * mostWater(site, plant);
    change(site, plant, "minTurbined", flow);
    change(site, plant, "maxTurbined", Math.max(1.1 * flow, valueAt(plant.maxTurbined, site.month)));
  }),
  minVolume: atPlant((plant, site) => change(site, plant, "minVolume", enlarge(site, plant))),
  finalVolume: atPlant((plant, site) => {
    site.month = site.system.horizon.months - 1;
    plant.minFinalVolume = enlarge(site, plant);
  }),
  maxSpilled: atPlant((plant, site) => flood(site, plant), isMouth),
  maxVolume: atPlant((plant, site) => {
    plant.minVolume = 0.9 * Math.min(plant.initialVolume, ...[plant.minVolume].flat());
    change(site, plant, "maxVolume", plant.minVolume);
    flood(site, plant);
  }, isMouth),
  maxGeneration: atPlant((plant, site) => {
    const { flow, head } = forceTurbines(site, plant);
    plant.maxGeneration ??= 1e6;
    change(site, plant, "maxGeneration", (plant.productivity * flow * head) / site.margin);
  }, hasTurbines),
  turbineLimit: atPlant((plant, site) => {
    const { flow, head } = forceTurbines(site, plant);
    const share = flow / valueAt(plant.maxTurbined, site.month);
    plant.turbineLimit = { ratedHead: (site.margin * head) / share ** 2, exponent: 0.5 };
  }, hasTurbines),
  demand: (site) => {
    const subsystem = site.random.pick(site.system.subsystems.filter(({ demand }) => demand !== undefined));
    subsystem.deficitTiers = undefined;
    const most = mostPower(site, subsystem.id) + mostExchange(site, subsystem.id);
    change(site, subsystem, "demand", site.margin * most);
    return subsystem.id;
  },
  surplus: (site) => {
    const subsystem = site.random.pick(site.system.subsystems.filter(({ demand }) => demand !== undefined));
    const most = Math.abs(valueAt(subsystem.demand, site.month)) + mostExchange(site, subsystem.id);
    change(site, subsystem, "fixedGeneration", site.margin * most);
    return subsystem.id;
  },
  minFlow: (site) => forceFlow(site, 1),
  maxFlow: (site) => forceFlow(site, -1),
};

/** A copy of a feasible case with hard limits, made infeasible in one place. */
export function plantFault(sound: Case, kind: string, margin: number, seed: number) {
  const random = new Random(seed);
  const system = { ...structuredClone(sound), penalties: undefined };
  const site = { system, random, margin, month: Math.floor(random.between(0, system.horizon.months)) };
  const id = FAULTS[kind](site);
  const isNamedFirst = ({ conflicts }: Plan) =>
    conflicts[0]?.id === id && conflicts[0].month === calendarOf(system)[site.month].label;
  return { system, id, isNamedFirst };
}

export const soundSystem = (seed: number): Case =>
  randomSystem(seed, { months: 8, hydroPlants: 16, thermalPlants: 6, subsystems: 4, limits: "hard" }).system;

function atPlant(spoil: (plant: HydroPlant, site: Site) => void, suits = (_: HydroPlant) => true) {
  return (site: Site): string => {
    const plant = site.random.pick(site.system.hydroPlants.filter(suits));
    spoil(plant, site);
    return plant.id;
  };
}

function isMouth(plant: HydroPlant): boolean {
  return plant.downstream === undefined;
}

function hasTurbines(plant: HydroPlant): boolean {
  return valueAt(plant.maxTurbined, 0) > 0 && plant.productivity > 0;
}

function change<Field extends string>(
  { system, month }: Site,
  element: { [name in Field]?: number | number[] },
  field: Field,
  value: number,
): void {
  const before = element[field];
  element[field] = Array.from({ length: system.horizon.months }, (_, j) => (j === month ? value : valueAt(before, j)));
}

/** A plant and all those upstream of it. */
export function basinOf(system: Case, plant: HydroPlant): HydroPlant[] {
  const tributaries = system.hydroPlants.filter(({ downstream }) => downstream === plant.id);
  return [plant, ...tributaries.flatMap((tributary) => basinOf(system, tributary))];
}

function stopRain(plant: HydroPlant): void {
  if (Array.isArray(plant.evaporation)) plant.evaporation = plant.evaporation.map((depth) => Math.max(depth, 0));
}

/** m³/s, if the whole basin went from full to empty. */
function mostWater({ system, month }: Site, plant: HydroPlant): number {
  const flows = basinOf(system, plant).map((above) => {
    stopRain(above);
    const before = month === 0 ? above.initialVolume : valueAt(above.maxVolume, month - 1);
    const released = (before - valueAt(above.minVolume, month)) / volumePerFlow(system.horizon, month);
    return released + valueAt(above.inflow, month);
  });
  return Math.max(sum(flows), 1);
}

/** Gives the lake a level that its volume does not move, and returns that level. */
function flatten(plant: HydroPlant): number {
  const level = levelOf(plant, "end", plant.initialVolume, plant.initialVolume);
  plant.forebayPolynomial = [level];
  return level;
}

/** Makes room in the lake for more than all the water that has come by the month's end, and returns that volume. */
function enlarge({ system, month, margin }: Site, plant: HydroPlant): number {
  const volumes = basinOf(system, plant).map((above) => {
    stopRain(above);
    const inflows = Array.from(
      { length: month + 1 },
      (_, j) => valueAt(above.inflow, j) * volumePerFlow(system.horizon, j),
    );
    return above.initialVolume + sum(inflows) - (above === plant ? 0 : valueAt(above.minVolume, month));
  });
  const volume = margin * sum(volumes);
  flatten(plant);
  plant.maxVolume = Math.max(1.1 * volume, ...[plant.maxVolume].flat());
  return volume;
}

/** More inflow than the turbines, the spillway and an empty lake can take. */
function flood(site: Site, plant: HydroPlant): void {
  const { system, month, margin } = site;
  const turbined = valueAt(plant.maxTurbined, month);
  const spilled = valueAt(plant.maxSpilled, month, turbined + 10);
  const room = valueAt(plant.maxVolume, month) - Math.min(plant.initialVolume, ...[plant.minVolume].flat());
  Object.assign(plant, { maxSpilled: plant.maxSpilled ?? 1e6, evaporation: undefined, spillRaisesTailrace: false });
  change(site, plant, "maxSpilled", spilled);
  const most = turbined + spilled + valueAt(plant.withdrawal, month) + room / volumePerFlow(system.horizon, month);
  change(site, plant, "inflow", margin * most);
}

/** Sets a minimum turbined flow that the river can give, at a head that nothing else moves. */
function forceTurbines(site: Site, plant: HydroPlant): { flow: number; head: number } {
  const flow = valueAt(plant.maxTurbined, site.month) * 0.9;
  change(site, plant, "minTurbined", flow);
  change(site, plant, "inflow", valueAt(plant.inflow, site.month) + flow);
  Object.assign(plant, { tailracePolynomial: plant.tailracePolynomial.slice(0, 1), turbineLimit: undefined });
  return { flow, head: headOf(plant, flatten(plant), flow, 0) };
}

/** MW, with full lakes and no tailwater rise, in one subsystem or in all. */
function mostPower({ system, month }: Site, only?: string): number {
  const isCounted = (id: string) => only === undefined || id === only;
  const hydro = system.hydroPlants.map((plant) => {
    const full = Math.max(plant.initialVolume, ...[plant.maxVolume].flat());
    const head = headOf(plant, levelOf(plant, "end", full, full), 0, 0);
    return isCounted(plant.subsystem) ? plant.productivity * head * valueAt(plant.maxTurbined, month) : 0;
  });
  const thermal = (system.thermalPlants ?? []).filter(({ subsystem }) => isCounted(subsystem));
  const areas = system.subsystems.filter(({ id }) => isCounted(id));
  return sum([
    ...hydro,
    ...thermal.map(({ maxGeneration }) => valueAt(maxGeneration, month)),
    ...areas.map(({ fixedGeneration }) => valueAt(fixedGeneration, month)),
    ...areas.map(({ demand }) => Math.max(-valueAt(demand, month), 0)),
  ]);
}

/** MW over a subsystem's lines, either way. Those without limits are given one, of all the power there is. */
function mostExchange(site: Site, id: string): number {
  const lines = (site.system.lines ?? []).filter(({ from, to }) => from === id || to === id);
  return sum(
    lines.map((line) => {
      line.minFlow ??= -mostPower(site);
      line.maxFlow ??= mostPower(site);
      return Math.max(-valueAt(line.minFlow, site.month), valueAt(line.maxFlow, site.month));
    }),
  );
}

/** Adds a line that must carry more than its far end can use or pass on. */
function forceFlow(site: Site, direction: number): string {
  const { system, random, month, margin } = site;
  const [source, sink] = random.shuffled(system.subsystems);
  const flow = margin * (Math.abs(valueAt(sink.demand, month)) + mostExchange(site, sink.id));
  const [from, to] = direction > 0 ? [source.id, sink.id] : [sink.id, source.id];
  const line = { id: "forced", from, to, minFlow: 0, maxFlow: 0 };
  change(site, line, direction > 0 ? "minFlow" : "maxFlow", direction * flow);
  change(site, line, direction > 0 ? "maxFlow" : "minFlow", direction * flow * 1.1);
  system.lines = [...(system.lines ?? []), line];
  return line.id;
}
