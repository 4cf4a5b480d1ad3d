import { valueAt } from "../case/series.js";
import { type Limit, type Place, penaltiesOf } from "../model/constraints/limit-writer.js";
import type { Operation } from "../model/operation.js";
import { type Grid, type GridPlant, hasDemand } from "../physics/grid.js";
import { accumulate, type Monthly } from "../physics/monthly.js";
import { describeMiss } from "./limit-words.js";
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

  private auditHydroPlant(plant: GridPlant, index: number): number[] {
    const { id, physics, downstream, maxTurbined, maxGeneration, evaporation, minOutflow } = plant;
    const { operation, residuals } = this;
    const { months, zeros } = this.grid;
    const volume = operation.volume[index];
    const turbined = operation.turbined[index];
    const spilled = operation.spilled[index];
    const shortfall = operation.waterShortfall[index];
    const entering = this.entering[index];
    const generation = zeros.slice();
    const last = months.length - 1;
    this.charge("finalVolume", "finalVolume", id, last, plant.minFinalVolume - volume[last]);
    for (let month = 0; month < months.length; month++) {
      const before = month === 0 ? plant.initialVolume : volume[month - 1];
      const outflow = turbined[month] + spilled[month];
      physics.operate(before, volume[month], turbined[month], spilled[month]);
      generation[month] = physics.power;

      const kept = volume[month] - before + (evaporation[month] * physics.surface) / 1000;
      const error = kept / months[month].volumePerFlow - (entering[month] + shortfall[month] - outflow);
      residuals.waterBalance = Math.max(residuals.waterBalance, Math.abs(error));

      this.exceed(physics.power - maxGeneration[month]);
      if (physics.hasTurbineLimit && maxTurbined[month] > 0)
        this.exceed(physics.headNeeded(turbined[month] / maxTurbined[month]) - physics.head);
      if (shortfall[month] > 0) this.charge("water", "water", id, month, shortfall[month]);
      if (outflow < minOutflow[month]) this.charge("minOutflow", "outflow", id, month, minOutflow[month] - outflow);
    }
    this.bound(volume, plant.minVolume, plant.maxVolume);
    this.bound(turbined, plant.minTurbined, maxTurbined);
    this.bound(spilled, zeros, plant.maxSpilled);
    accumulate(this.supply[plant.subsystem], generation);
    if (downstream >= 0) accumulate(accumulate(this.entering[downstream], turbined), spilled);
    return generation;
  }

  private auditThermalPlants(): void {
    const { months, thermalPlants } = this.grid;
    thermalPlants.forEach(({ subsystem, minGeneration, maxGeneration, cost, quadraticCost }, plant) => {
      const output = this.operation.thermal[plant];
      this.bound(output, minGeneration, maxGeneration);
      accumulate(this.supply[subsystem], output);
      for (let month = 0; month < months.length; month++) {
        const meanCost = cost[month] + (quadraticCost[month] * output[month]) / 2;
        this.costBreakdown.thermal += months[month].discount * months[month].hours * meanCost * output[month];
      }
    });
  }

  private auditLines(): void {
    const { flow } = this.operation;
    for (const { index, from, to, minFlow, maxFlow } of this.grid.lines) {
      this.bound(flow[index], minFlow, maxFlow);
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
      if (hasDemand(data)) this.charge("surplus", "surplus", data.id, month, surplus);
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

  private bound(values: Monthly, least: Monthly, most: Monthly): void {
    for (let month = 0; month < values.length; month++) {
      if (values[month] >= least[month] && values[month] <= most[month]) continue;
      this.exceed(Math.max(least[month] - values[month], values[month] - most[month]));
    }
  }

  /** Notes how far a hard limit is passed, if it is. */
  private exceed(excess: number): void {
    if (!(excess <= 0)) this.residuals.limits = Math.max(this.residuals.limits, excess);
  }

  /** A shortfall is a cost where its limit is soft, and an error where it is hard. */
  private charge(limit: Limit, part: keyof Plan["costBreakdown"], id: string, month: number, amount: number): void {
    if (amount <= 0) return;
    const penalty = this.penalties[limit]?.[month];
    if (penalty === undefined) {
      this.exceed(amount);
      return;
    }
    this.costBreakdown[part] += penalty * amount;
    if (amount >= NOTICEABLE) this.misses.push({ limit, id, month, amount, cost: penalty * amount });
  }
}
