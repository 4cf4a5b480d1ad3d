import { calendarOf, type Month } from "../case/calendar.js";
import type { Case, HydroPlant, Line, Subsystem, ThermalPlant } from "../case/case.js";
import { type GroupLimit, isOnVolumes, TERM_QUANTITIES, type TermQuantity } from "../case/group-limit.js";
import { type Edge, findLoops, type Loop } from "./loops.js";
import { accumulate, difference, type Monthly, monthly, monthlyBounds, repeated } from "./monthly.js";
import { PlantPhysics } from "./plant-physics.js";

/** An element as the case has it, and where in the case's list. */
interface Listed<Data> {
  readonly id: string;
  readonly data: Data;
  readonly position: number;
}

export interface GridPlant extends Listed<HydroPlant> {
  readonly physics: PlantPhysics;
  readonly subsystem: number;
  /** −1 at the end of a cascade, and otherwise past this plant's own index. */
  readonly downstream: number;
  readonly initialVolume: number;
  readonly minFinalVolume: number;
  /** Incremental inflow less withdrawal. */
  readonly netInflow: Monthly;
  readonly minVolume: Monthly;
  readonly maxVolume: Monthly;
  readonly minTurbined: Monthly;
  readonly maxTurbined: Monthly;
  readonly maxSpilled: Monthly;
  readonly minOutflow: Monthly;
  readonly maxGeneration: Monthly;
  readonly evaporation: Monthly;
}

export interface GridThermalPlant extends Listed<ThermalPlant> {
  readonly subsystem: number;
  readonly minGeneration: Monthly;
  readonly maxGeneration: Monthly;
  readonly cost: Monthly;
  readonly quadraticCost: Monthly;
}

export interface GridSubsystem extends Listed<Subsystem> {
  /** Whether it is a load centre, and so may hold a surplus, rather than a transit node. */
  readonly hasDemand: boolean;
  readonly demand: Monthly;
  readonly fixedGeneration: Monthly;
  readonly deficitTiers: readonly { readonly depth: Monthly; readonly cost: Monthly }[];
}

export interface GridGroup extends Listed<GroupLimit> {
  /** `element` is an index into the grid's list for that quantity. */
  readonly terms: readonly {
    readonly quantity: TermQuantity;
    readonly element: number;
    readonly coefficient: Monthly;
  }[];
  readonly min: Monthly;
  readonly max: Monthly;
}

export interface GridLine extends Listed<Line>, Edge {
  readonly index: number;
  readonly minFlow: Monthly;
  readonly maxFlow: Monthly;
}

/**
 * A case with its ids resolved, its series written out, and its lists in an order that does not depend on the file's,
 * so neither does a plan.
 */
export interface Grid {
  readonly case: Case;
  readonly months: readonly Month[];
  readonly zeros: Monthly;
  readonly subsystems: readonly GridSubsystem[];
  /** Each plant comes after all those upstream of it. */
  readonly hydroPlants: readonly GridPlant[];
  readonly thermalPlants: readonly GridThermalPlant[];
  readonly lines: readonly GridLine[];
  /** Among the lines that have a reactance. */
  readonly loops: readonly Loop<GridLine>[];
  /** The group limits that hold in each load level, and those on volumes, which hold once a month. */
  readonly levelGroups: readonly GridGroup[];
  readonly volumeGroups: readonly GridGroup[];
}

function sortedById<Data extends { id: string }>(list: readonly Data[] = []): Listed<Data>[] {
  return list
    .map((data, position) => ({ id: data.id, data, position }))
    .sort((left, right) => (left.id < right.id ? -1 : 1));
}

function indexById(list: readonly { id: string }[]): (id: string | undefined) => number {
  const indices = new Map<string | undefined, number>();
  for (let index = 0; index < list.length; index++) indices.set(list[index].id, index);
  return (id) => indices.get(id) ?? -1;
}

/** Depth first from each river mouth, reversed, so that a cascade's plants also lie together in memory. */
function upstreamFirst(plants: readonly Listed<HydroPlant>[]): Listed<HydroPlant>[] {
  const tributaries = new Map<string | undefined, Listed<HydroPlant>[]>();
  for (const plant of plants) {
    const siblings = tributaries.get(plant.data.downstream);
    if (siblings) siblings.push(plant);
    else tributaries.set(plant.data.downstream, [plant]);
  }
  const ordered: Listed<HydroPlant>[] = [];
  const pending = tributaries.get(undefined) ?? [];
  for (let plant = pending.pop(); plant; plant = pending.pop()) {
    ordered.push(plant);
    for (const tributary of tributaries.get(plant.id) ?? []) pending.push(tributary);
  }
  return ordered.reverse();
}

function netInflowOf({ inflow, withdrawal }: HydroPlant, zeros: Monthly): Monthly {
  const gross = monthly(inflow, zeros);
  return withdrawal === undefined ? gross : difference(gross, monthly(withdrawal, zeros));
}

type Elements = Record<(typeof TERM_QUANTITIES)[TermQuantity]["list"], readonly { id: string }[]>;

function groupsOf({ groupLimits, horizon }: Case, { hydroPlants, thermalPlants, lines }: Elements): GridGroup[] {
  if (!groupLimits) return [];
  const [ones, noFloor, noCeiling] = [1, -Infinity, Infinity].map((value) => repeated(value, horizon.months));
  const indexIn = {
    hydroPlants: indexById(hydroPlants),
    thermalPlants: indexById(thermalPlants),
    lines: indexById(lines),
  };
  return sortedById(groupLimits).map((group) => ({
    ...group,
    terms: group.data.terms.map(({ quantity, id, coefficient }) => ({
      quantity,
      element: indexIn[TERM_QUANTITIES[quantity].list](id),
      coefficient: monthly(coefficient, ones),
    })),
    min: monthlyBounds(group.data.min, noFloor),
    max: monthlyBounds(group.data.max, noCeiling),
  }));
}

export function gridOf(input: Case): Grid {
  const [zeros, noFloor, noCeiling] = [0, -Infinity, Infinity].map((value) => repeated(value, input.horizon.months));
  const subsystems = sortedById(input.subsystems);
  const subsystemIndex = indexById(subsystems);
  const plants = upstreamFirst(sortedById(input.hydroPlants));
  const plantIndex = indexById(plants);
  const lines = sortedById(input.lines).map(({ id, data, position }, index) => ({
    id,
    data,
    position,
    index,
    from: subsystemIndex(data.from),
    to: subsystemIndex(data.to),
    minFlow: monthly(data.minFlow, noFloor),
    maxFlow: monthly(data.maxFlow, noCeiling),
  }));
  const thermalPlants = sortedById(input.thermalPlants);
  const groups = groupsOf(input, { hydroPlants: plants, thermalPlants, lines });
  return {
    case: input,
    months: calendarOf(input),
    zeros,
    subsystems: subsystems.map(({ id, data, position }) => ({
      id,
      data,
      position,
      hasDemand: [data, ...Object.values(data.byLevel ?? {})].some(({ demand = 0 }) => [demand].flat().some(Boolean)),
      demand: monthly(data.demand, zeros),
      fixedGeneration: monthly(data.fixedGeneration, zeros),
      deficitTiers: (data.deficitTiers ?? []).map(({ depth, cost }) => ({
        depth: monthly(depth, zeros),
        cost: monthly(cost, zeros),
      })),
    })),
    hydroPlants: plants.map(({ id, data, position }) => ({
      id,
      data,
      position,
      physics: new PlantPhysics(data, input.headAt),
      subsystem: subsystemIndex(data.subsystem),
      downstream: plantIndex(data.downstream),
      initialVolume: data.initialVolume,
      minFinalVolume: data.minFinalVolume ?? 0,
      netInflow: netInflowOf(data, zeros),
      minVolume: monthly(data.minVolume, zeros),
      maxVolume: monthly(data.maxVolume, zeros),
      minTurbined: monthly(data.minTurbined, zeros),
      maxTurbined: monthly(data.maxTurbined, zeros),
      maxSpilled: monthly(data.maxSpilled, noCeiling),
      minOutflow: monthly(data.minOutflow, zeros),
      maxGeneration: monthly(data.maxGeneration, noCeiling),
      evaporation: monthly(data.evaporation, zeros),
    })),
    thermalPlants: thermalPlants.map(({ id, data, position }) => ({
      id,
      data,
      position,
      subsystem: subsystemIndex(data.subsystem),
      minGeneration: monthly(data.minGeneration, zeros),
      maxGeneration: monthly(data.maxGeneration, zeros),
      cost: monthly(data.cost, zeros),
      quadraticCost: monthly(data.quadraticCost, zeros),
    })),
    lines,
    loops: findLoops(
      subsystems.length,
      lines.filter(({ data }) => data.reactance !== undefined),
    ),
    levelGroups: groups.filter(({ data }) => !isOnVolumes(data)),
    volumeGroups: groups.filter(({ data }) => isOnVolumes(data)),
  };
}

/** The same grid under other inflows, which are by plant in the case's order. */
export function withInflows(grid: Grid, inflows: readonly number[][]): Grid {
  const hydroPlants = grid.hydroPlants.map((plant) => ({
    ...plant,
    netInflow: netInflowOf({ ...plant.data, inflow: inflows[plant.position] }, grid.zeros),
  }));
  return { ...grid, hydroPlants };
}

/** A figure for each month of a grid's horizon. */
export function eachMonth({ zeros, months }: Grid, figure: (month: Month, index: number) => number): number[] {
  const values = zeros.slice();
  for (let index = 0; index < values.length; index++) values[index] = figure(months[index], index);
  return values;
}

/** MW that a subsystem's plants and lines must supply. */
export function netDemandOf({ demand, fixedGeneration }: GridSubsystem): Monthly {
  return difference(demand, fixedGeneration);
}

/** By hydro plant, m³/s that would pass it in each month if no reservoir moved. */
export function naturalFlowsOf({ hydroPlants }: Grid): Monthly[] {
  const flows = hydroPlants.map(({ netInflow }) => netInflow.slice());
  hydroPlants.forEach(({ downstream }, plant) => {
    if (downstream >= 0) accumulate(flows[downstream], flows[plant]);
  });
  return flows;
}
