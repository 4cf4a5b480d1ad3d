import type { Case, ThermalPlant } from "../../case/case.js";
import { type GroupLimit, TERM_QUANTITIES } from "../../case/group-limit.js";
import { eachMonth, type GridGroup } from "../../physics/grid.js";
import { accumulate, least, most, product } from "../../physics/monthly.js";
import type { Period } from "../../physics/periods.js";
import type { Outlet } from "./outlet.js";

/** R$/MWh. Below zero, so that water already released goes ahead of thermal units that cost nothing. */
const HYDRO_BID = -0.1;
/** A MW past a hard group limit costs this many of the dearest MW, so the limit gives way only where it must. */
const HARD_LIMIT_PREMIUM = 10;

/** Hydro plants that are offered as one unit, and curtailed in proportion. */
interface HydroUnit {
  readonly plants: readonly number[];
  readonly subsystem: number;
  readonly minGeneration: number[];
  readonly maxGeneration: number[];
}

/** A bid past the penalty on surplus would make power only to throw it away. */
export const hydroBidOf = (period: Period): number =>
  Math.max(HYDRO_BID, -(period.case.penalties?.surplus ?? Infinity) / 2);

/** Each plant that stands in a group limit is a unit of its own, and each subsystem's other plants are one more. */
export function hydroUnitsOf(period: Period, outlets: readonly Outlet[][]): HydroUnit[] {
  const terms = period.levelGroups.flatMap(({ terms }) => terms);
  const grouped = new Set(
    terms.flatMap(({ quantity, element }) => (TERM_QUANTITIES[quantity].list === "hydroPlants" ? element : [])),
  );
  const unitOf = (plants: number[], subsystem: number): HydroUnit => {
    const total = (part: "power" | "firmPower") =>
      eachMonth(period, (_, month) => plants.reduce((sum, plant) => sum + outlets[plant][month][part], 0));
    return { plants, subsystem, minGeneration: total("firmPower"), maxGeneration: total("power") };
  };
  const subsystemOf = (plant: number) => period.hydroPlants[plant].subsystem;
  const others = [...outlets.keys()].filter((plant) => !grouped.has(plant));
  const othersIn = (subsystem: number) => others.filter((plant) => subsystemOf(plant) === subsystem);
  return [
    ...period.subsystems.map((_, subsystem) => unitOf(othersIn(subsystem), subsystem)),
    ...[...grouped].map((plant) => unitOf([plant], subsystemOf(plant))),
  ];
}

/**
 * Line limits, group limits and the loop law make merit order a convex program, which is a case with no water.
 * Its thermal plants are the hydro units and then the period's own, each with its index as its id.
 */
export function dispatchCase(period: Period, outlets: readonly Outlet[][], hydro: readonly HydroUnit[]): Case {
  const { formatVersion, name, penalties } = period.case;
  const [cost, quadraticCost] = [eachMonth(period, () => hydroBidOf(period)), period.zeros];
  const units = [...hydro.map((unit) => ({ ...unit, cost, quadraticCost })), ...period.thermalPlants];
  const dearest = dearestPowerOf(period);
  return {
    formatVersion,
    name,
    penalties,
    horizon: { start: period.months[0].label, months: period.months.length },
    subsystems: period.subsystems.map(({ data, demand, fixedGeneration, deficitTiers }) => ({
      ...data,
      demand: [...demand],
      fixedGeneration: [...fixedGeneration],
      deficitTiers: deficitTiers.map(({ depth, cost }) => ({ depth: [...depth], cost: [...cost] })),
    })),
    lines: period.lines.map(({ data, minFlow, maxFlow }) => ({
      ...data,
      minFlow: [...minFlow],
      maxFlow: [...maxFlow],
    })),
    thermalPlants: units.map(
      (unit, index): ThermalPlant => ({
        id: String(index),
        subsystem: period.subsystems[unit.subsystem].id,
        minGeneration: [...unit.minGeneration],
        maxGeneration: [...unit.maxGeneration],
        cost: [...unit.cost],
        quadraticCost: [...unit.quadraticCost],
      }),
    ),
    hydroPlants: [],
    groupLimits: period.levelGroups.map((group) => softened(overUnits(period, group, outlets, hydro), dearest)),
  };
}

interface UnitLimit extends GroupLimit {
  readonly terms: (GroupLimit["terms"][number] & { coefficient: number[] })[];
  readonly min: number[];
  readonly max: number[];
}

/** A group limit with its plants' terms written in the units' power. What that leaves constant moves into the bounds. */
function overUnits(period: Period, group: GridGroup, outlets: readonly Outlet[][], hydro: readonly HydroUnit[]) {
  const [min, max] = [[...group.min], [...group.max]];
  const terms = group.terms.map(({ quantity, element, coefficient }): UnitLimit["terms"][number] => {
    const { list } = TERM_QUANTITIES[quantity];
    if (list === "lines") return { quantity, id: period.lines[element].id, coefficient: [...coefficient] };
    const unit =
      list === "hydroPlants" ? hydro.findIndex(({ plants }) => plants[0] === element) : hydro.length + element;
    const term = { quantity: "thermalGeneration" as const, id: String(unit), coefficient: [...coefficient] };
    if (quantity !== "turbined" && quantity !== "spilled") return term;

    const slopes = outlets[element].map(({ flowPerPower }) => (quantity === "turbined" ? 1 : -1) * flowPerPower);
    const atNoPower = outlets[element].map((outlet, month) => outlet[quantity] - slopes[month] * outlet.power);
    for (const bounds of [min, max]) accumulate(bounds, product(coefficient, atNoPower), -1);
    return { ...term, coefficient: product(coefficient, slopes) };
  });
  return { id: group.id, penalty: group.data.penalty, terms, min, max };
}

/** The releases may put a hard limit out of reach, and the grid must be operated all the same. */
function softened(limit: UnitLimit, dearest: number): GroupLimit {
  if (limit.penalty !== undefined) return limit;
  const weights = limit.terms.flatMap(({ coefficient }) => coefficient.filter(Boolean).map(Math.abs));
  return { ...limit, penalty: (HARD_LIMIT_PREMIUM * dearest) / (weights.length > 0 ? least(weights) : 1) };
}

/** R$/MWh: the most that the case pays for a MW made, shed or thrown away, or for a unit of a soft group limit. */
function dearestPowerOf({ thermalPlants, subsystems, levelGroups, case: { penalties } }: Period): number {
  return most([
    Math.max(1, penalties?.surplus ?? 0),
    ...thermalPlants.map((plant) => most(accumulate(product(plant.quadraticCost, plant.maxGeneration), plant.cost))),
    ...subsystems.flatMap(({ deficitTiers }) => deficitTiers.map(({ cost }) => most(cost))),
    ...levelGroups.map(({ data }) => data.penalty ?? 0),
  ]);
}
