import type { Grid } from "../physics/grid.js";
import { monthlyMean, type Period, periodsOf } from "../physics/periods.js";
import { storageCapacity, storedEnergy } from "../physics/stored-energy.js";
import { Audit } from "./audit.js";
import { type Operation, type Prices, zeroPrices } from "./operation.js";
import { PLAN_FORMAT_VERSION, type Plan, type PlanStatus } from "./plan.js";
import { paidPenalties } from "./unavoidable.js";

function inCaseOrder<Element extends { position: number }, Result>(
  elements: readonly Element[],
  resultOf: (element: Element, index: number) => Result,
): Result[] {
  const indices = new Int32Array(elements.length);
  for (let index = 0; index < elements.length; index++) indices[elements[index].position] = index;
  return elements.map((_, position) => resultOf(elements[indices[position]], indices[position]));
}

/** An element's figures, from their series in each period: the monthly means, and `byLevel` if there are levels. */
function overPeriods<Field extends string>(
  grid: Grid,
  periods: readonly Period[],
  figuresIn: (period: number) => Record<Field, number[]>,
): Record<Field, number[]> & { byLevel?: Record<string, Record<Field, number[]>> } {
  if (periods[0].level === undefined) return figuresIn(0);
  const figures = periods.map((_, period) => figuresIn(period));
  const fields = Object.keys(figures[0]) as Field[];
  const means = fields.map((field) => [field, monthlyMean(grid, periods, (period) => figures[period][field])]);
  const levels = periods.flatMap(({ level }, period) => (level === undefined ? [] : [[level, figures[period]]]));
  return { ...Object.fromEntries(means), byLevel: Object.fromEntries(levels) };
}

/** The plan of an operation, priced and audited, with nothing yet of how it was found. Without prices, all are zero. */
export function assemblePlan(grid: Grid, status: PlanStatus, operation: Operation, given?: Prices): Plan {
  const periods = periodsOf(grid);
  const prices = given ?? zeroPrices(grid, periods);
  const audit = new Audit(grid, periods, operation);
  const { ledger } = audit;
  const stored = storedEnergy(grid, operation.volume);
  const capacity = storageCapacity(grid);
  const hydroPlants = inCaseOrder(grid.hydroPlants, ({ id }, plant) => ({
    id,
    volume: operation.volume[plant],
    ...overPeriods(grid, periods, (period) => ({
      turbined: operation.periods[period].turbined[plant],
      spilled: operation.periods[period].spilled[plant],
      generation: audit.periods[period].generation[plant],
    })),
    waterShortfall: operation.waterShortfall[plant],
    waterValue: prices.waterValue[plant],
  }));
  const thermalPlants = inCaseOrder(grid.thermalPlants, ({ id }, plant) => ({
    id,
    ...overPeriods(grid, periods, (period) => ({ generation: operation.periods[period].thermal[plant] })),
  }));
  const lines = inCaseOrder(grid.lines, ({ id }, line) => ({
    id,
    ...overPeriods(grid, periods, (period) => ({
      flow: operation.periods[period].flow[line],
      congestionPrice: prices.periods[period].congestion[line],
    })),
  }));
  const subsystems = inCaseOrder(grid.subsystems, ({ id }, subsystem) => ({
    id,
    ...overPeriods(grid, periods, (period) => ({
      marginalCost: prices.periods[period].marginalCost[subsystem],
      deficit: operation.periods[period].deficit[subsystem],
      surplus: operation.periods[period].surplus[subsystem],
    })),
    storedEnergy: stored[subsystem],
    maxStoredEnergy: capacity[subsystem],
  }));
  const { levelGroups, volumeGroups } = grid;
  const groupLimits = inCaseOrder([...volumeGroups, ...levelGroups], ({ id }, group) => {
    if (group < volumeGroups.length) return { id, value: audit.volumeGroups[group], price: prices.volumeGroups[group] };
    return {
      id,
      ...overPeriods(grid, periods, (period) => ({
        value: audit.periods[period].levelGroups[group - volumeGroups.length],
        price: prices.periods[period].levelGroups[group - volumeGroups.length],
      })),
    };
  });
  const penalties = paidPenalties(grid, periods, ledger, operation.waterShortfall);
  return {
    formatVersion: PLAN_FORMAT_VERSION,
    name: grid.case.name,
    horizon: { ...grid.case.horizon },
    status,
    cost: ledger.cost,
    costBreakdown: ledger.costBreakdown,
    iterations: 0,
    solveSeconds: 0,
    residuals: ledger.residuals,
    missedLimits: ledger.missedLimits,
    ...(penalties.length > 0 && { penalties }),
    conflicts: [],
    opposingLimits: [],
    convergence: [],
    hydroPlants,
    thermalPlants,
    lines,
    subsystems,
    ...(groupLimits.length > 0 && { groupLimits }),
  };
}
