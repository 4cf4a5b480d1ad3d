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
import { type Capacity, ProgramBuilder } from "./program/builder.js";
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

/**
 * A stored hm³ earns this many MWh a month, at the typical price, so that of two equal plans the one that keeps water
 * wins. It is too little to change any other choice, as a hm³ makes some hundreds of MWh.
 */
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
  const builder = new ProgramBuilder(workspace, capacityFor(grid, policy), costUnit, isScaled);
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
function capacityFor(grid: Grid, policy: LimitPolicy): Capacity {
  const { hydroPlants, thermalPlants, subsystems, lines, loops, months } = grid;
  const tiers = subsystems.reduce((sum, { deficitTiers = [] }) => sum + deficitTiers.length, 0);
  const loopTerms = loops.reduce((sum, loop) => sum + loop.length, 0);
  const limitRows = policy.countsCost
    ? hydroPlants.reduce((sum, plant) => sum + statedRowsOf(plant), 0)
    : 7 * hydroPlants.length + 2 * lines.length;
  const network = thermalPlants.length + tiers + 2 * subsystems.length + lines.length;
  const elastics = 2 * limitRows + hydroPlants.length;
  // Beyond its months a plant has an initial volume, a limit on the final one, and idle rows.
  const size = (series: number): number => series * months.length + 3 * hydroPlants.length;
  return {
    quantities: size(network + 3 * hydroPlants.length + elastics),
    rows: size(subsystems.length + loops.length + hydroPlants.length + limitRows),
    terms: size(network + lines.length + loopTerms + 7 * hydroPlants.length + limitRows + elastics),
  };
}

function statedRowsOf({ physics, minOutflow, minTurbined, maxGeneration }: GridPlant): number {
  return (
    Number(most(minOutflow) > least(minTurbined)) +
    Number(least(maxGeneration) < Infinity) +
    Number(physics.hasTurbineLimit)
  );
}
