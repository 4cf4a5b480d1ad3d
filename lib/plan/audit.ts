import { valueAt } from "../case/series.js";
import { type Grid, type GridPlant, hasDemand } from "../physics/grid.js";
import { accumulate, least, type Monthly } from "../physics/monthly.js";
import { describeMiss } from "./limit-words.js";
import { LIMITS, type Limit, type Place } from "./limits.js";
import type { Operation } from "./operation.js";
import { penaltiesOf } from "./penalties.js";
import type { LimitMiss, Plan } from "./plan.js";

/** Less than this, in MW, m³/s or hm³, is what the barrier or rounding leaves: it is charged but not listed. */
export const NOTICEABLE = 0.01;

/** Prices an operation and measures its errors by the model's equations in physical units, with no solver. */
export class Audit {
  /** MW by hydro plant, then by month. */
  readonly generation: number[][];
  readonly costBreakdown: Plan["costBreakdown"] = {
    thermal: 0,
    deficit: 0,
    surplus: 0,
    water: 0,
    outflow: 0,
    finalVolume: 0,
  };
  readonly residuals: Plan["residuals"] = { waterBalance: 0, powerBalance: 0, loopLaw: 0, limits: 0 };
  private readonly misses: (Place & { amount: number; cost: number })[] = [];
  private readonly breaches: (Place & { amount: number })[] = [];
  private readonly penalties: Partial<Record<Limit, Monthly>>;
  /** MW by subsystem. */
  private readonly supply: number[][];
  /** m³/s by hydro plant. */
  private readonly entering: number[][];

  constructor(
    private readonly grid: Grid,
    private readonly operation: Operation,
  ) {
    this.penalties = penaltiesOf(grid);
    this.supply = grid.subsystems.map(() => grid.zeros.slice());
    this.entering = grid.hydroPlants.map(({ netInflow }) => netInflow.slice());
    this.generation = grid.hydroPlants.map((plant, index) => this.auditHydroPlant(plant, index));
    this.auditThermalPlants();
    this.auditLines();
    for (let month = 0; month < grid.months.length; month++) this.auditSubsystems(month);
  }

  get cost(): number {
    return Object.values(this.costBreakdown).reduce((sum, part) => sum + part);
  }

  get missedLimits(): LimitMiss[] {
    return this.misses
      .toSorted((left, right) => right.cost - left.cost)
      .map((miss) => describeMiss(this.grid, miss, miss.amount));
  }

  /** The hard limits that are broken, largest first. They have no price, so the cost says nothing of them. */
  get brokenLimits(): LimitMiss[] {
    return this.breaches
      .toSorted((left, right) => right.amount - left.amount)
      .map((breach) => describeMiss(this.grid, breach, breach.amount));
  }

  private auditHydroPlant(plant: GridPlant, index: number): number[] {
    const { id, physics, downstream, maxTurbined, evaporation } = plant;
    const { operation, residuals } = this;
    const { months, zeros } = this.grid;
    const volume = operation.volume[index];
    const turbined = operation.turbined[index];
    const spilled = operation.spilled[index];
    const shortfall = operation.waterShortfall[index];
    const entering = this.entering[index];
    const [generation, outflow, spareHead] = [zeros.slice(), zeros.slice(), zeros.slice()];
    for (let month = 0; month < months.length; month++) {
      const before = month === 0 ? plant.initialVolume : volume[month - 1];
      outflow[month] = turbined[month] + spilled[month];
      physics.operate(before, volume[month], turbined[month], spilled[month]);
      generation[month] = physics.power;
      if (physics.hasTurbineLimit && maxTurbined[month] > 0)
        spareHead[month] = physics.head - physics.headNeeded(turbined[month] / maxTurbined[month]);

      const kept = physics.retained(before, volume[month], evaporation[month]);
      const error = kept / months[month].volumePerFlow - (entering[month] + shortfall[month] - outflow[month]);
      residuals.waterBalance = Math.max(residuals.waterBalance, Math.abs(error));
    }
    const last = months.length - 1;
    this.miss("finalVolume", id, last, plant.minFinalVolume - volume[last]);
    this.check("water", id, shortfall, zeros);
    this.check("minOutflow", id, outflow, plant.minOutflow);
    this.check("minVolume", id, volume, plant.minVolume);
    this.check("maxVolume", id, volume, plant.maxVolume);
    this.check("minTurbined", id, turbined, plant.minTurbined);
    this.check("maxTurbined", id, turbined, maxTurbined);
    this.check("maxSpilled", id, spilled, plant.maxSpilled);
    this.check("maxGeneration", id, generation, plant.maxGeneration);
    this.check("turbineLimit", id, spareHead, zeros);
    this.exceed(-least(spilled));
    accumulate(this.supply[plant.subsystem], generation);
    if (downstream >= 0) accumulate(accumulate(this.entering[downstream], turbined), spilled);
    return generation;
  }

  private auditThermalPlants(): void {
    const { months, thermalPlants } = this.grid;
    thermalPlants.forEach(({ subsystem, minGeneration, maxGeneration, cost, quadraticCost }, plant) => {
      const output = this.operation.thermal[plant];
      accumulate(this.supply[subsystem], output);
      for (let month = 0; month < months.length; month++) {
        this.exceed(Math.max(minGeneration[month] - output[month], output[month] - maxGeneration[month]));
        const meanCost = cost[month] + (quadraticCost[month] * output[month]) / 2;
        this.costBreakdown.thermal += months[month].discount * months[month].hours * meanCost * output[month];
      }
    });
  }

  private auditLines(): void {
    const { flow } = this.operation;
    for (const { id, index, from, to, minFlow, maxFlow } of this.grid.lines) {
      this.check("minFlow", id, flow[index], minFlow);
      this.check("maxFlow", id, flow[index], maxFlow);
      accumulate(this.supply[from], flow[index], -1);
      accumulate(this.supply[to], flow[index]);
    }
    for (const loop of this.grid.loops) {
      const drops = this.grid.zeros.slice();
      for (const { edge, sign } of loop) accumulate(drops, flow[edge.index], sign * (edge.data.reactance ?? 0));
      for (const drop of drops) this.residuals.loopLaw = Math.max(this.residuals.loopLaw, Math.abs(drop));
    }
  }

  private auditSubsystems(month: number): void {
    const { discount, hours } = this.grid.months[month];
    for (const [subsystem, data] of this.grid.subsystems.entries()) {
      const demand = valueAt(data.demand, month);
      const deficit = this.operation.deficit[subsystem][month];
      const surplus = this.operation.surplus[subsystem][month];
      const supply = this.supply[subsystem][month] + valueAt(data.fixedGeneration, month) + deficit - surplus;
      this.residuals.powerBalance = Math.max(this.residuals.powerBalance, Math.abs(supply - demand));
      if (hasDemand(data)) this.miss("surplus", data.id, month, surplus);
      else this.exceed(Math.abs(surplus));

      const tiers = (data.deficitTiers ?? []).toSorted(
        (left, right) => valueAt(left.cost, month) - valueAt(right.cost, month),
      );
      let unpriced = deficit;
      for (const { depth, cost } of tiers) {
        const amount = Math.min(unpriced, valueAt(depth, month) * Math.max(demand, 0));
        this.costBreakdown.deficit += discount * hours * valueAt(cost, month) * amount;
        unpriced -= amount;
      }
      this.exceed(Math.abs(unpriced));
    }
  }

  private check(limit: Limit, id: string, values: Monthly, bounds: Monthly): void {
    const { side } = LIMITS[limit];
    for (let month = 0; month < values.length; month++) {
      const amount = side * (bounds[month] - values[month]);
      if (!(amount <= 0)) this.miss(limit, id, month, amount);
    }
  }

  /** Notes how far a hard limit is passed, if it is. */
  private exceed(excess: number): void {
    if (!(excess <= 0)) this.residuals.limits = Math.max(this.residuals.limits, excess);
  }

  /** A miss is a cost where its limit is soft, and an error where it is hard. */
  private miss(limit: Limit, id: string, month: number, amount: number): void {
    if (amount <= 0) return;
    const part = LIMITS[limit].penalty;
    const price = this.penalties[limit]?.[month];
    if (part === undefined || price === undefined) {
      this.exceed(amount);
      if (amount >= NOTICEABLE) this.breaches.push({ limit, id, month, amount });
      return;
    }
    this.costBreakdown[part] += price * amount;
    if (amount >= NOTICEABLE) this.misses.push({ limit, id, month, amount, cost: price * amount });
  }
}
