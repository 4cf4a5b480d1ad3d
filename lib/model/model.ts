import type { Case } from "../case/case.js";
import type { NonlinearProgram } from "../ipm/program.js";
import { type Grid, type GridPlant, gridOf } from "../physics/grid.js";
import { least, most } from "../physics/monthly.js";
import { Workspace } from "../wasm/workspace.js";
import { type LimitPolicy, LimitWriter, statedLimits } from "./constraints/limit-writer.js";
import { type NetworkLayout, writeNetwork } from "./constraints/network.js";
import { PlantTerms } from "./constraints/plant-terms.js";
import { type PlantLayout, type RiverOptions, writeRivers } from "./constraints/rivers.js";
import { FirstGuess } from "./first-guess.js";
import { unavoidableOutflows } from "./presolve.js";
import { ProgramBuilder, type Room } from "./program/builder.js";
import { type Scales, scalesOf } from "./scales.js";

/** A case as a program, and where each part of the case lies in it. */
export interface Model {
  readonly grid: Grid;
  readonly program: NonlinearProgram;
  /** R$ for each unit of the program's objective. */
  readonly costUnit: number;
  readonly builder: ProgramBuilder;
  readonly network: NetworkLayout;
  /** By hydro plant. */
  readonly rivers: readonly PlantLayout[];
}

/** MWh, at the typical price, that a stored hm³ earns in a month. A hm³ is worth some hundreds. */
const STORAGE_REWARD_ENERGY = 1e-3;

/** What sets one way of writing a case apart from another. */
interface Formulation extends RiverOptions {
  readonly policy: LimitPolicy;
  readonly costUnit: number;
  readonly isScaled: boolean;
}

export function buildModel(input: Case, workspace = new Workspace(), { presolve = true } = {}): Model {
  const grid = gridOf(input);
  const scales = scalesOf(grid);
  return assemble(grid, scales, workspace, {
    policy: statedLimits(grid),
    costUnit: scales.cost,
    isScaled: true,
    storageReward: STORAGE_REWARD_ENERGY * scales.price,
    unavoidableOutflows: presolve ? unavoidableOutflows(grid) : undefined,
  });
}

/** As the thesis poses it: hm³, m³/s and MW, and a cost per hour. */
export function buildThesisModel(input: Case, workspace: Workspace): Model {
  const grid = gridOf(input);
  return assemble(grid, scalesOf(grid), workspace, {
    policy: statedLimits(grid),
    costUnit: grid.months[0].hours,
    isScaled: false,
  });
}

/** With the prices of `policy`, in the objective's own unit, in place of the case's costs. */
export function buildElasticModel(grid: Grid, policy: LimitPolicy): Model {
  return assemble(grid, scalesOf(grid), new Workspace(), { policy, costUnit: 1, isScaled: true });
}

function assemble(grid: Grid, scales: Scales, workspace: Workspace, formulation: Formulation): Model {
  const { policy, costUnit, isScaled } = formulation;
  const builder = new ProgramBuilder(workspace, roomFor(grid, policy), costUnit, isScaled);
  const writer = {
    grid,
    scales,
    builder,
    guess: new FirstGuess(grid, scales),
    limits: new LimitWriter(builder, policy),
  };
  const network = writeNetwork(writer);
  const rivers = writeRivers(writer, formulation);
  const program = builder.finish(new PlantTerms(grid, builder, rivers, network.balanceRows));
  return { grid, program, costUnit, builder, network, rivers };
}

/** Each limit that may need a row counts as one with a slack and a shortfall. */
function roomFor(grid: Grid, policy: LimitPolicy): Room {
  const { hydroPlants, thermalPlants, subsystems, lines, loops, months } = grid;
  const tiers = subsystems.reduce((sum, { deficitTiers = [] }) => sum + deficitTiers.length, 0);
  const loopTerms = loops.reduce((sum, loop) => sum + loop.length, 0);
  const limitRows = policy.countsCost
    ? hydroPlants.reduce((sum, plant) => sum + statedRowsOf(plant), 0)
    : 7 * hydroPlants.length + 2 * lines.length;
  const network = thermalPlants.length + tiers + 2 * subsystems.length + lines.length;
  const fillers = 2 * limitRows + hydroPlants.length;
  // Beyond its months a plant has an initial volume, a limit on the final one, and idle rows.
  const room = (series: number): number => series * months.length + 3 * hydroPlants.length;
  return {
    quantities: room(network + 3 * hydroPlants.length + fillers),
    rows: room(subsystems.length + loops.length + hydroPlants.length + limitRows),
    terms: room(network + lines.length + loopTerms + 7 * hydroPlants.length + limitRows + fillers),
  };
}

function statedRowsOf({ physics, minOutflow, minTurbined, maxGeneration }: GridPlant): number {
  return (
    Number(most(minOutflow) > least(minTurbined)) +
    Number(least(maxGeneration) < Infinity) +
    Number(physics.hasTurbineLimit)
  );
}
