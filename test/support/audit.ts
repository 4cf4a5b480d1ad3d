import type { Case, HydroPlant } from "../../lib/case/case.js";
import {
  at,
  deficitByTier,
  discountIn,
  evaporated,
  headOf,
  hoursIn,
  levelOf,
  sum,
  volumePerFlow,
} from "./equations.js";
import { futureCostOf, groupMiss, groupSum, inLevel, levelsIn, yearlyCharges } from "./levels-and-groups.js";
import { byId, type Operation } from "./operation.js";

export { byId, type Operation };

/** MW, m³/s, hm³ or m by which an equation or a limit may be missed. */
const SLACK = 0.01;

/** Replays an operation through the model's equations: what it breaks, and what it costs. */
export function audit(system: Case, operation: Operation): { faults: string[]; cost: number } {
  const months = Array.from({ length: system.horizon.months }, (_, month) => [
    new Audit(system, operation, month).ofWater(),
    ...levelsIn(system, month).map(({ id, share }) =>
      new Audit(inLevel(system, id), inLevel(operation, id), month, id, share).ofDispatch(),
    ),
  ]).flat();
  const cost = sum(months.map(({ cost, month }) => cost * discountIn(system, month)));
  return {
    faults: months.flatMap(({ faults }) => faults),
    cost: cost + yearlyCharges(system, operation) + futureCostOf(system, operation),
  };
}

/** One month's water, or the dispatch of one of its load levels. */
class Audit {
  readonly faults: string[] = [];
  cost = 0;
  private readonly supply = new Map<string, number>();
  private readonly hours: number;

  constructor(
    private readonly system: Case,
    private readonly operation: Operation,
    readonly month: number,
    private readonly level?: string,
    private readonly share = 1,
  ) {
    this.hours = share * hoursIn(system.horizon, month);
  }

  ofWater(): this {
    for (const plant of this.system.hydroPlants) this.reservoir(plant);
    this.means();
    this.groups(true);
    return this;
  }

  ofDispatch(): this {
    for (const plant of this.system.hydroPlants) this.releases(plant);
    this.thermal();
    this.network();
    this.balance();
    this.groups(false);
    return this;
  }

  private within(id: string, what: string, value: number, low: number, high = low): void {
    if (value >= low - SLACK && value <= high + SLACK) return;
    const level = this.level === undefined ? "" : `, ${this.level}`;
    this.faults.push(`${id}, month ${this.month}${level}: ${what} ${value} outside [${low}, ${high}]`);
  }

  private soft(id: string, penalty: keyof NonNullable<Case["penalties"]>, shortfall: number, units: number): void {
    const price = this.system.penalties?.[penalty];
    if (price === undefined) this.within(id, `${penalty} miss`, shortfall, -Infinity, 0);
    else this.cost += price * units * Math.max(shortfall, 0);
  }

  private inject(subsystem: string, power: number): void {
    this.supply.set(subsystem, (this.supply.get(subsystem) ?? 0) + power);
  }

  private stateOf(plant: HydroPlant) {
    const { system, month } = this;
    const planned = byId(this.operation.hydroPlants, plant.id);
    const [before, after] = [planned.volume[month - 1] ?? plant.initialVolume, planned.volume[month]];
    const [turbined, spilled] = [planned.turbined[month], planned.spilled[month]];
    return { planned, before, after, turbined, spilled, level: levelOf(plant, system.headAt, before, after) };
  }

  private reservoir(plant: HydroPlant): void {
    const { system, month } = this;
    const { id } = plant;
    const k = volumePerFlow(system.horizon, month);
    const { planned, before, after, turbined, spilled, level } = this.stateOf(plant);
    const shortfall = planned.waterShortfall[month];
    const upstream = system.hydroPlants
      .filter(({ downstream }) => downstream === id)
      .map((above) => byId(this.operation.hydroPlants, above.id))
      .map((above) => above.turbined[month] + above.spilled[month]);
    const arriving = at(plant.inflow, month) - at(plant.withdrawal, month) + shortfall + sum(upstream);
    const leaving = turbined + spilled + evaporated(plant, level, month) / k;

    this.within(id, "water stored", (after - before) / k, arriving - leaving);
    this.within(id, "volume", after, at(plant.minVolume, month), at(plant.maxVolume, month));
    this.within(id, "water shortfall", shortfall, 0, Infinity);
    this.soft(id, "water", shortfall, k);
    if (month === system.horizon.months - 1) this.soft(id, "finalVolume", (plant.minFinalVolume ?? 0) - after, 1);
  }

  /** Each monthly figure is the mean of its levels'. */
  private means(): void {
    const { system, operation, month } = this;
    const levels = levelsIn(system, month).map(({ id, share }) => ({ share, run: inLevel(operation, id) }));
    for (const list of ["hydroPlants", "thermalPlants", "lines", "subsystems"] as const) {
      for (const [index, element] of operation[list].entries()) {
        for (const field of Object.keys(Object.values(element.byLevel ?? {})[0] ?? {})) {
          const figure = (of: object): number => Reflect.get(of, field)[month];
          const mean = sum(levels.map(({ share, run }) => share * figure(run[list][index])));
          this.within(element.id, `mean ${field}`, figure(element), mean);
        }
      }
    }
  }

  private releases(plant: HydroPlant): void {
    const { system, month } = this;
    const { id, turbineLimit } = plant;
    const { planned, turbined, spilled, level } = this.stateOf(plant);
    const head = headOf(plant, level, turbined, spilled);
    const power = plant.productivity * turbined * head;
    const maxTurbined = at(plant.maxTurbined, month);

    this.within(id, "turbined", turbined, at(plant.minTurbined, month), maxTurbined);
    this.within(id, "spilled", spilled, 0, at(plant.maxSpilled, month, Infinity));
    this.within(id, "stated generation", planned.generation[month], power);
    this.within(id, "generation", power, -Infinity, at(plant.maxGeneration, month, Infinity));
    if (turbineLimit && maxTurbined > 0) {
      const needed = turbineLimit.ratedHead * (Math.max(turbined, 0) / maxTurbined) ** (1 / turbineLimit.exponent);
      this.within(id, "head", head, needed, Infinity);
    }
    const k = this.share * volumePerFlow(system.horizon, month);
    this.soft(id, "outflow", at(plant.minOutflow, month) - turbined - spilled, k);
    this.inject(plant.subsystem, power);
  }

  private groups(onVolumes: boolean): void {
    for (const group of this.system.groupLimits ?? []) {
      if ((group.terms[0].quantity === "volume") !== onVolumes || group.chargedIn !== undefined) continue;
      const miss = groupMiss(group, groupSum(group, this.operation, this.month), this.month);
      if (group.penalty === undefined) this.within(group.id, "group miss", miss, 0);
      else this.cost += group.penalty * (onVolumes ? 1 : this.hours) * miss;
    }
  }

  private thermal(): void {
    const { system, month } = this;
    for (const plant of system.thermalPlants ?? []) {
      const power = byId(this.operation.thermalPlants, plant.id).generation[month];
      const price = at(plant.cost, month) + (at(plant.quadraticCost, month) * power) / 2;
      this.within(plant.id, "generation", power, at(plant.minGeneration, month), at(plant.maxGeneration, month));
      this.cost += this.hours * power * price;
      this.inject(plant.subsystem, power);
    }
  }

  /** The loop law holds if every subsystem can be given an angle that explains its lines' flows. */
  private network(): void {
    const { system, month } = this;
    const pending = [];
    for (const line of system.lines ?? []) {
      const flow = byId(this.operation.lines, line.id).flow[month];
      this.within(line.id, "flow", flow, at(line.minFlow, month, -Infinity), at(line.maxFlow, month, Infinity));
      this.inject(line.from, -flow);
      this.inject(line.to, flow);
      if (line.reactance !== undefined) pending.push({ ...line, drop: flow * line.reactance });
    }
    const angles = new Map<string, number>();
    while (pending.length > 0) {
      const touching: number = pending.findIndex(({ from, to }) => angles.has(from) || angles.has(to));
      const [{ id, from, to, drop }] = pending.splice(Math.max(touching, 0), 1);
      const start = angles.get(from) ?? (angles.get(to) ?? 0) + drop;
      const end = angles.get(to) ?? start - drop;
      angles.set(from, start).set(to, end);
      this.within(id, "angle drop", start - end, drop);
    }
  }

  private balance(): void {
    const { system, month, hours } = this;
    for (const subsystem of system.subsystems) {
      const { id } = subsystem;
      const planned = byId(this.operation.subsystems, id);
      const [demand, surplus] = [at(subsystem.demand, month), planned.surplus[month]];
      const deficit = planned.deficit[month];
      const supply = (this.supply.get(id) ?? 0) + at(subsystem.fixedGeneration, month);
      this.within(id, "supply", supply + deficit - surplus, demand);
      this.within(id, "surplus", surplus, 0, subsystem.demand === undefined ? 0 : Infinity);
      this.soft(id, "surplus", surplus, hours);
      const tiers = deficitByTier(subsystem, deficit, month);
      this.cost += hours * sum(tiers.map(({ cost, used }) => cost * used));
      this.within(id, "deficit", deficit, 0, sum(tiers.map(({ size }) => size)));
    }
  }
}
