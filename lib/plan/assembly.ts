import type { Grid } from "../physics/grid.js";
import { storageCapacity, storedEnergy } from "../physics/stored-energy.js";
import { Audit } from "./audit.js";
import type { Operation, Prices } from "./operation.js";
import { PLAN_FORMAT_VERSION, type Plan, type PlanStatus } from "./plan.js";

function inCaseOrder<Element extends { position: number }, Result>(
  elements: readonly Element[],
  resultOf: (element: Element, index: number) => Result,
): Result[] {
  const indices = new Int32Array(elements.length);
  for (let index = 0; index < elements.length; index++) indices[elements[index].position] = index;
  return elements.map((_, position) => resultOf(elements[indices[position]], indices[position]));
}

/** The plan of an operation, priced and audited, with nothing yet of how it was found. */
export function assemblePlan(grid: Grid, status: PlanStatus, operation: Operation, prices: Prices): Plan {
  const audit = new Audit(grid, operation);
  const stored = storedEnergy(grid, operation.volume);
  const capacity = storageCapacity(grid);
  const hydroPlants = inCaseOrder(grid.hydroPlants, ({ id }, plant) => ({
    id,
    volume: operation.volume[plant],
    turbined: operation.turbined[plant],
    spilled: operation.spilled[plant],
    generation: audit.generation[plant],
    waterShortfall: operation.waterShortfall[plant],
    waterValue: prices.waterValue[plant],
  }));
  const thermalPlants = inCaseOrder(grid.thermalPlants, ({ id }, plant) => ({
    id,
    generation: operation.thermal[plant],
  }));
  const lines = inCaseOrder(grid.lines, ({ id, index }) => ({
    id,
    flow: operation.flow[index],
    congestionPrice: prices.congestion[index],
  }));
  const subsystems = grid.case.subsystems
    .map((data) => grid.subsystems.indexOf(data))
    .map((subsystem) => ({
      id: grid.subsystems[subsystem].id,
      marginalCost: prices.marginalCost[subsystem],
      deficit: operation.deficit[subsystem],
      surplus: operation.surplus[subsystem],
      storedEnergy: stored[subsystem],
      maxStoredEnergy: capacity[subsystem],
    }));
  return {
    formatVersion: PLAN_FORMAT_VERSION,
    name: grid.case.name,
    horizon: { ...grid.case.horizon },
    status,
    cost: audit.cost,
    costBreakdown: audit.costBreakdown,
    iterations: 0,
    solveSeconds: 0,
    residuals: audit.residuals,
    missedLimits: audit.missedLimits,
    conflicts: [],
    opposingLimits: [],
    convergence: [],
    hydroPlants,
    thermalPlants,
    lines,
    subsystems,
  };
}
