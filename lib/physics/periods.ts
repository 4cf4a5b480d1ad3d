import { type LoadLevel, levelMonthsOf, type Series } from "../case/case.js";
import type { Grid, GridGroup } from "./grid.js";
import { type Monthly, monthly, monthlyBounds, repeated } from "./monthly.js";

/**
 * A grid over some consecutive months, and in one load level of them if it names one. Every series is that level's and
 * starts at `firstMonth`, and each month's hours and `volumePerFlow` are the level's part of them.
 */
export interface Period extends Grid {
  readonly firstMonth: number;
  readonly level?: string;
  /** Of each month's hours. */
  readonly shares: Monthly;
}

/** All that is dispatched apart in these months: each load level of those that have levels, then the months after. */
export function periodsOf(grid: Grid, first = 0, end = grid.months.length): Period[] {
  const { loadLevels = [] } = grid.case;
  const split = Math.min(Math.max(levelMonthsOf(grid.case), first), end);
  const periods = split > first ? loadLevels.map((level) => periodOf(grid, first, split, level)) : [];
  return split < end ? [...periods, periodOf(grid, split, end)] : periods;
}

/** The months from `first` to before `end`, whole or in one level. */
export function periodOf(grid: Grid, first: number, end: number, level?: LoadLevel): Period {
  const { length } = grid.months;
  if (!level && end - first === length) return { ...grid, firstMonth: 0, shares: repeated(1, length) };
  const part = (values: Monthly): Monthly => values.slice(first, end);
  const replaced = (own: Monthly, series: Series | undefined): Monthly => part(monthly(series, own));
  const inLevel = <Fields>({ byLevel }: { byLevel?: Record<string, Fields> }): Fields | undefined =>
    level && byLevel?.[level.id];
  const groupIn = (group: GridGroup): GridGroup => {
    const { min, max } = inLevel(group.data) ?? {};
    return {
      ...group,
      terms: group.terms.map((term) => ({ ...term, coefficient: part(term.coefficient) })),
      min: part(min === undefined ? group.min : monthlyBounds(min, repeated(-Infinity, length))),
      max: part(max === undefined ? group.max : monthlyBounds(max, repeated(Infinity, length))),
    };
  };
  const shares = part(monthly(level?.share ?? 1, grid.zeros));
  return {
    ...grid,
    firstMonth: first,
    level: level?.id,
    shares,
    zeros: part(grid.zeros),
    months: grid.months.slice(first, end).map((month, index) => ({
      ...month,
      hours: shares[index] * month.hours,
      volumePerFlow: shares[index] * month.volumePerFlow,
    })),
    subsystems: grid.subsystems.map((subsystem) => ({
      ...subsystem,
      demand: replaced(subsystem.demand, inLevel(subsystem.data)?.demand),
      fixedGeneration: replaced(subsystem.fixedGeneration, inLevel(subsystem.data)?.fixedGeneration),
      deficitTiers: subsystem.deficitTiers.map(({ depth, cost }) => ({ depth: part(depth), cost: part(cost) })),
    })),
    hydroPlants: grid.hydroPlants.map((plant) => ({
      ...plant,
      netInflow: part(plant.netInflow),
      minVolume: part(plant.minVolume),
      maxVolume: part(plant.maxVolume),
      maxSpilled: part(plant.maxSpilled),
      evaporation: part(plant.evaporation),
      minTurbined: replaced(plant.minTurbined, inLevel(plant.data)?.minTurbined),
      maxTurbined: replaced(plant.maxTurbined, inLevel(plant.data)?.maxTurbined),
      minOutflow: replaced(plant.minOutflow, inLevel(plant.data)?.minOutflow),
      maxGeneration: replaced(plant.maxGeneration, inLevel(plant.data)?.maxGeneration),
    })),
    thermalPlants: grid.thermalPlants.map((plant) => ({
      ...plant,
      cost: part(plant.cost),
      quadraticCost: part(plant.quadraticCost),
      minGeneration: replaced(plant.minGeneration, inLevel(plant.data)?.minGeneration),
      maxGeneration: replaced(plant.maxGeneration, inLevel(plant.data)?.maxGeneration),
    })),
    lines: grid.lines.map((line) => ({
      ...line,
      minFlow: replaced(line.minFlow, inLevel(line.data)?.minFlow),
      maxFlow: replaced(line.maxFlow, inLevel(line.data)?.maxFlow),
    })),
    levelGroups: grid.levelGroups.map(groupIn),
    volumeGroups: grid.volumeGroups.map(groupIn),
  };
}

/** One figure over the whole horizon, from its series in each period: a month's mean, weighted by the levels' shares. */
export function monthlyMean(
  { zeros }: Grid,
  periods: readonly Period[],
  figures: (period: number) => Monthly,
): number[] {
  const means = zeros.slice();
  for (let period = 0; period < periods.length; period++) {
    const { firstMonth, shares } = periods[period];
    const values = figures(period);
    for (let month = 0; month < shares.length; month++) means[firstMonth + month] += shares[month] * values[month];
  }
  return means;
}
