import type { GridPlant } from "../../physics/grid.js";
import { least, type Monthly, scaled } from "../../physics/monthly.js";
import type { ModelWriter } from "../model-writer.js";
import { Stage } from "../program/elimination.js";
import type { Quantity, Row } from "../program/series.js";

export interface Flows {
  readonly turbined: Quantity;
  readonly spilled: Quantity;
}

export interface Releases extends Flows {
  /** −power ≥ −maxGeneration. */
  readonly generationRow: Row | undefined;
  /** head − the head that the turbined flow needs ≥ 0. */
  readonly headRow: Row | undefined;
}

/**
 * The flows through one hydro plant in a period, their limits, and their terms in the month's water balances.
 * @param unavoidable From the presolve.
 */
export function writeFlows(
  writer: ModelWriter,
  index: number,
  waterRows: readonly Row[],
  unavoidable?: Monthly,
): Flows {
  const { grid, builder, limits, guess } = writer;
  const plant = grid.hydroPlants[index];
  const { id, downstream } = plant;
  const scale = writer.scales.flow[index];

  const floor = limits.bounds("minTurbined", id, plant.minTurbined, 0);
  const turbined = builder.quantity(floor.own, plant.maxTurbined, scale, guess.turbined[index], Stage.release);
  floor.finish(turbined, scale);
  limits.noteBound("maxTurbined", id, turbined, () => scale);

  const ceiling = limits.bounds("maxSpilled", id, plant.maxSpilled, Infinity);
  const spilled = builder.quantity(grid.zeros, ceiling.own, scale, guess.spilled[index], Stage.release);
  ceiling.finish(spilled, scale);

  const outflowRow = limits.atLeast(
    limits.of("minOutflow", id),
    neededOutflows(plant, unavoidable ?? floor.own),
    scale,
  );
  const arriving = scaled(grid.shares, -1);
  for (const release of [turbined, spilled]) {
    if (outflowRow) builder.term(outflowRow, release, 1);
    builder.term(waterRows[index], release, grid.shares);
    if (downstream >= 0) builder.term(waterRows[downstream], release, arriving);
  }
  return { turbined, spilled };
}

/** The rows of the limits on a plant's power and head, whose terms are all nonlinear. */
export function writeMachineLimits(writer: ModelWriter, index: number, { turbined, spilled }: Flows): Releases {
  const plant = writer.grid.hydroPlants[index];
  return {
    turbined,
    spilled,
    generationRow: writeGenerationLimit(writer, plant),
    headRow: writeTurbineLimit(writer, plant),
  };
}

/** A plant's minimum outflows, with no bound in the months that are sure to meet theirs. */
function neededOutflows({ minOutflow }: GridPlant, assured: Monthly): Monthly {
  const bounds = minOutflow.slice();
  for (let month = 0; month < bounds.length; month++) if (bounds[month] <= assured[month]) bounds[month] = -Infinity;
  return bounds;
}

function writeGenerationLimit({ limits }: ModelWriter, { id, maxGeneration, maxTurbined }: GridPlant): Row | undefined {
  if (least(maxGeneration) === Infinity) return undefined;
  const bounds = scaled(maxGeneration, -1);
  const sizes = maxGeneration.slice();
  for (let month = 0; month < bounds.length; month++) {
    if (maxTurbined[month] <= 0 && maxGeneration[month] >= 0) bounds[month] = -Infinity;
    sizes[month] = Math.max(Math.abs(maxGeneration[month]), 1);
  }
  return limits.atLeast(limits.of("maxGeneration", id), bounds, sizes);
}

function writeTurbineLimit({ grid, limits }: ModelWriter, { id, physics, maxTurbined }: GridPlant): Row | undefined {
  if (!physics.hasTurbineLimit) return undefined;
  const bounds = grid.zeros.slice();
  for (let month = 0; month < bounds.length; month++) if (maxTurbined[month] <= 0) bounds[month] = -Infinity;
  return limits.atLeast(limits.of("turbineLimit", id), bounds, Math.max(physics.ratedHead, 1));
}
