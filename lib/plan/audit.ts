import type { TermQuantity } from "../case/group-limit.js";
import { cutsOf, cutValue } from "../physics/future-cost.js";
import type { Grid, GridGroup } from "../physics/grid.js";
import { accumulate, least, type Monthly, product } from "../physics/monthly.js";
import { monthlyMean, type Period, periodOf } from "../physics/periods.js";
import { Ledger } from "./ledger.js";
import { type Dispatch, type Operation, zerosFor } from "./operation.js";

/** What follows from a period's dispatch, by element and then by month. */
interface PeriodFigures {
  /** MW of each hydro plant. */
  readonly generation: number[][];
  readonly outflow: number[][];
  /** Each group limit's sum. */
  readonly levelGroups: number[][];
}

/** Prices an operation and measures its errors by the model's equations in physical units, with no solver. */
export class Audit {
  readonly ledger: Ledger;
  readonly periods: PeriodFigures[];
  /** Each limit's sum, by month. */
  readonly volumeGroups: number[][];

  constructor(
    grid: Grid,
    periods: readonly Period[],
    private readonly operation: Operation,
  ) {
    this.ledger = new Ledger(grid);
    this.periods = periods.map((period, index) => this.auditPeriod(period, operation.periods[index]));
    const whole = periodOf(grid, 0, grid.months.length);
    const meanOutflow = (_: unknown, plant: number) =>
      monthlyMean(grid, periods, (period) => this.periods[period].outflow[plant]);
    const outflows = periods[0].level === undefined ? this.periods[0].outflow : grid.hydroPlants.map(meanOutflow);
    this.auditWater(whole, outflows);
    this.volumeGroups = grid.volumeGroups.map((group) =>
      this.auditGroup(whole, group, (_, plant) => operation.volume[plant]),
    );
    const finalVolume = (plant: number): number => operation.volume[plant][grid.months.length - 1];
    const futureCosts = cutsOf(grid).map((cut) => cutValue(cut, finalVolume));
    if (futureCosts.length > 0) this.ledger.costBreakdown.futureCost = Math.max(...futureCosts);
  }

  private auditWater(whole: Period, outflows: readonly Monthly[]): void {
    const { ledger, operation } = this;
    const { hydroPlants, months, zeros } = whole;
    const entering = hydroPlants.map(({ netInflow }) => netInflow.slice());
    hydroPlants.forEach((plant, index) => {
      const { id, physics, downstream, evaporation } = plant;
      const [volume, shortfall, outflow] = [operation.volume[index], operation.waterShortfall[index], outflows[index]];
      for (let month = 0; month < months.length; month++) {
        const before = month === 0 ? plant.initialVolume : volume[month - 1];
        const kept = physics.retained(before, volume[month], evaporation[month]) / months[month].volumePerFlow;
        ledger.error("waterBalance", Math.abs(kept - (entering[index][month] + shortfall[month] - outflow[month])));
      }
      const last = months.length - 1;
      ledger.miss(whole, "finalVolume", id, last, plant.minFinalVolume - volume[last]);
      ledger.check(whole, "water", id, shortfall, zeros);
      ledger.check(whole, "minVolume", id, volume, plant.minVolume);
      ledger.check(whole, "maxVolume", id, volume, plant.maxVolume);
      if (downstream >= 0) accumulate(entering[downstream], outflow);
    });
  }

  private auditPeriod(period: Period, dispatch: Dispatch): PeriodFigures {
    const outflow = dispatch.turbined.map((turbined, plant) => accumulate(turbined.slice(), dispatch.spilled[plant]));
    const supply = zerosFor(period, period.subsystems);
    const generation = period.hydroPlants.map(({ subsystem }, plant) => {
      const power = this.auditReleases(period, dispatch, plant, outflow[plant]);
      accumulate(supply[subsystem], power);
      return power;
    });
    this.auditThermalPlants(period, dispatch, supply);
    this.auditLines(period, dispatch, supply);
    for (let month = 0; month < period.months.length; month++) this.auditSubsystems(period, dispatch, supply, month);

    const seriesOf = (quantity: TermQuantity, element: number): Monthly => {
      if (quantity === "hydroGeneration") return generation[element];
      if (quantity === "thermalGeneration") return dispatch.thermal[element];
      if (quantity === "turbined" || quantity === "spilled") return dispatch[quantity][element];
      if (quantity === "flow") return dispatch.flow[element];
      return dispatch.flow[element].map((flow) => Math.max(quantity === "forwardFlow" ? flow : -flow, 0));
    };
    const levelGroups = period.levelGroups.map((group) => this.auditGroup(period, group, seriesOf));
    return { generation, outflow, levelGroups };
  }

  /** Returns the plant's generation. */
  private auditReleases(period: Period, dispatch: Dispatch, index: number, outflow: Monthly): number[] {
    const { ledger } = this;
    const { zeros, firstMonth } = period;
    const plant = period.hydroPlants[index];
    const { id, physics, maxTurbined } = plant;
    const [volume, turbined, spilled] = [
      this.operation.volume[index],
      dispatch.turbined[index],
      dispatch.spilled[index],
    ];
    const [generation, spareHead] = [zeros.slice(), zeros.slice()];
    for (let month = 0, at = firstMonth; month < zeros.length; month++, at++) {
      physics.operate(at === 0 ? plant.initialVolume : volume[at - 1], volume[at], turbined[month], spilled[month]);
      generation[month] = physics.power;
      if (physics.hasTurbineLimit && maxTurbined[month] > 0)
        spareHead[month] = physics.head - physics.headNeeded(turbined[month] / maxTurbined[month]);
    }
    ledger.check(period, "minOutflow", id, outflow, plant.minOutflow);
    ledger.check(period, "minTurbined", id, turbined, plant.minTurbined);
    ledger.check(period, "maxTurbined", id, turbined, maxTurbined);
    ledger.check(period, "maxSpilled", id, spilled, plant.maxSpilled);
    ledger.check(period, "maxGeneration", id, generation, plant.maxGeneration);
    ledger.check(period, "turbineLimit", id, spareHead, zeros);
    ledger.error("limits", -least(spilled));
    return generation;
  }

  private auditThermalPlants({ months, thermalPlants }: Period, { thermal }: Dispatch, supply: number[][]): void {
    const { ledger } = this;
    thermalPlants.forEach(({ subsystem, minGeneration, maxGeneration, cost, quadraticCost }, plant) => {
      const output = thermal[plant];
      accumulate(supply[subsystem], output);
      for (let month = 0; month < months.length; month++) {
        ledger.error("limits", Math.max(minGeneration[month] - output[month], output[month] - maxGeneration[month]));
        const meanCost = cost[month] + (quadraticCost[month] * output[month]) / 2;
        ledger.costBreakdown.thermal += months[month].discount * months[month].hours * meanCost * output[month];
      }
    });
  }

  private auditLines(period: Period, { flow }: Dispatch, supply: number[][]): void {
    for (const { id, index, from, to, minFlow, maxFlow } of period.lines) {
      this.ledger.check(period, "minFlow", id, flow[index], minFlow);
      this.ledger.check(period, "maxFlow", id, flow[index], maxFlow);
      accumulate(supply[from], flow[index], -1);
      accumulate(supply[to], flow[index]);
    }
    for (const loop of period.loops) {
      const drops = period.zeros.slice();
      for (const { edge, sign } of loop) accumulate(drops, flow[edge.index], sign * (edge.data.reactance ?? 0));
      for (const drop of drops) this.ledger.error("loopLaw", Math.abs(drop));
    }
  }

  private auditSubsystems(period: Period, dispatch: Dispatch, supply: number[][], month: number): void {
    const { ledger } = this;
    const { discount, hours } = period.months[month];
    period.subsystems.forEach(({ id, hasDemand, demand, fixedGeneration, deficitTiers }, subsystem) => {
      const deficit = dispatch.deficit[subsystem][month];
      const surplus = dispatch.surplus[subsystem][month];
      const supplied = supply[subsystem][month] + fixedGeneration[month] + deficit - surplus;
      ledger.error("powerBalance", Math.abs(supplied - demand[month]));
      if (hasDemand) ledger.miss(period, "surplus", id, month, surplus);
      else ledger.error("limits", Math.abs(surplus));

      let unpriced = deficit;
      for (const { depth, cost } of deficitTiers.toSorted((left, right) => left.cost[month] - right.cost[month])) {
        const amount = Math.min(unpriced, depth[month] * Math.max(demand[month], 0));
        ledger.costBreakdown.deficit += discount * hours * cost[month] * amount;
        unpriced -= amount;
      }
      ledger.error("limits", Math.abs(unpriced));
    });
  }

  /** Returns the group's sum. */
  private auditGroup(period: Period, group: GridGroup, seriesOf: (quantity: TermQuantity, element: number) => Monthly) {
    const sum = period.zeros.slice();
    for (const { quantity, element, coefficient } of group.terms)
      accumulate(sum, product(coefficient, seriesOf(quantity, element)));
    this.ledger.checkGroup(period, group, sum);
    return sum;
  }
}
