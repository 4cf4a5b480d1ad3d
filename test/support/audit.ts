import type { Case, HydroPlant } from "../../lib/case/case.js";
import type { Plan } from "../../lib/plan/plan.js";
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

/** MW, m³/s, hm³ or m by which an equation or a limit may be missed. */
const SLACK = 0.01;

/** The decisions in a plan, without its prices. */
export interface Operation {
  hydroPlants: Omit<Plan["hydroPlants"][number], "waterValue">[];
  thermalPlants: Plan["thermalPlants"];
  lines: Pick<Plan["lines"][number], "id" | "flow">[];
  subsystems: Pick<Plan["subsystems"][number], "id" | "deficit" | "surplus">[];
}

export function byId<Item extends { id: string }>(items: Item[], id: string): Item {
  const item = items.find((candidate) => candidate.id === id);
  if (!item) throw new Error(`no "${id}" among ${items.map((candidate) => candidate.id).join(", ")}`);
  return item;
}

/** Replays an operation through the model's equations: what it breaks, and what it costs. */
export function audit(system: Case, operation: Operation): { faults: string[]; cost: number } {
  const months = Array.from({ length: system.horizon.months }, (_, month) => new MonthAudit(system, operation, month));
  return {
    faults: months.flatMap(({ faults }) => faults),
    cost: sum(months.map(({ cost }, month) => cost * discountIn(system, month))),
  };
}

class MonthAudit {
  readonly faults: string[] = [];
  cost = 0;
  private readonly supply = new Map<string, number>();

  constructor(
    private readonly system: Case,
    private readonly operation: Operation,
    private readonly month: number,
  ) {
    for (const plant of system.hydroPlants) this.hydro(plant);
    this.thermal();
    this.network();
    this.balance();
  }

  private within(id: string, what: string, value: number, low: number, high = low): void {
    if (value >= low - SLACK && value <= high + SLACK) return;
    this.faults.push(`${id}, month ${this.month}: ${what} ${value} outside [${low}, ${high}]`);
  }

  private soft(id: string, penalty: keyof NonNullable<Case["penalties"]>, shortfall: number, units: number): void {
    const price = this.system.penalties?.[penalty];
    if (price === undefined) this.within(id, `${penalty} miss`, shortfall, -Infinity, 0);
    else this.cost += price * units * Math.max(shortfall, 0);
  }

  private inject(subsystem: string, power: number): void {
    this.supply.set(subsystem, (this.supply.get(subsystem) ?? 0) + power);
  }

  private hydro(plant: HydroPlant): void {
    const { system, month } = this;
    const { id, turbineLimit } = plant;
    const k = volumePerFlow(system.horizon, month);
    const planned = byId(this.operation.hydroPlants, id);
    const [before, after] = [planned.volume[month - 1] ?? plant.initialVolume, planned.volume[month]];
    const [turbined, spilled] = [planned.turbined[month], planned.spilled[month]];
    const shortfall = planned.waterShortfall[month];
    const level = levelOf(plant, system.headAt, before, after);
    const head = headOf(plant, level, turbined, spilled);
    const power = plant.productivity * turbined * head;
    const upstream = system.hydroPlants
      .filter(({ downstream }) => downstream === id)
      .map((above) => byId(this.operation.hydroPlants, above.id))
      .map((above) => above.turbined[month] + above.spilled[month]);
    const arriving = at(plant.inflow, month) - at(plant.withdrawal, month) + shortfall + sum(upstream);
    const leaving = turbined + spilled + evaporated(plant, level, month) / k;
    const maxTurbined = at(plant.maxTurbined, month);

    this.within(id, "water stored", (after - before) / k, arriving - leaving);
    this.within(id, "volume", after, at(plant.minVolume, month), at(plant.maxVolume, month));
    this.within(id, "turbined", turbined, at(plant.minTurbined, month), maxTurbined);
    this.within(id, "spilled", spilled, 0, at(plant.maxSpilled, month, Infinity));
    this.within(id, "water shortfall", shortfall, 0, Infinity);
    this.within(id, "stated generation", planned.generation[month], power);
    this.within(id, "generation", power, -Infinity, at(plant.maxGeneration, month, Infinity));
    if (turbineLimit && maxTurbined > 0) {
      const needed = turbineLimit.ratedHead * (Math.max(turbined, 0) / maxTurbined) ** (1 / turbineLimit.exponent);
      this.within(id, "head", head, needed, Infinity);
    }
    this.soft(id, "water", shortfall, k);
    this.soft(id, "outflow", at(plant.minOutflow, month) - turbined - spilled, k);
    if (month === system.horizon.months - 1) this.soft(id, "finalVolume", (plant.minFinalVolume ?? 0) - after, 1);
    this.inject(plant.subsystem, power);
  }

  private thermal(): void {
    const { system, month } = this;
    for (const plant of system.thermalPlants ?? []) {
      const power = byId(this.operation.thermalPlants, plant.id).generation[month];
      const price = at(plant.cost, month) + (at(plant.quadraticCost, month) * power) / 2;
      this.within(plant.id, "generation", power, at(plant.minGeneration, month), at(plant.maxGeneration, month));
      this.cost += hoursIn(system.horizon, month) * power * price;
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
    const { system, month } = this;
    const hours = hoursIn(system.horizon, month);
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
