import { eachMonth, type GridGroup } from "../../physics/grid.js";
import { type Monthly, scaled } from "../../physics/monthly.js";
import type { ModelWriter } from "../model-writer.js";
import { Stage } from "../program/elimination.js";
import type { Quantity, Row } from "../program/series.js";
import { type GroupRow, sizeOfSum, startGroupRows } from "./group-rows.js";
import type { NetworkLayout } from "./network.js";
import type { Releases } from "./releases.js";

/** A hydro plant's power in a row, which the kernels add since it is not linear. */
export interface PowerTerm {
  readonly row: Row;
  readonly coefficients: Monthly;
}

export interface LevelGroupLayout {
  /** By group limit. */
  readonly rows: readonly (readonly GroupRow[])[];
  /** The variable behind a term. For a plant's power it is the turbined flow. */
  variableOf(term: GridGroup["terms"][number]): Quantity;
  /** By hydro plant, for those that have any. */
  readonly powerTerms: ReadonlyMap<number, readonly PowerTerm[]>;
}

/** Light, since a group limit is slack in most months. On the decks, a weight of 1 takes half as many iterations again. */
export const GROUP_BARRIER_WEIGHT = 0.1;

/** The group limits that hold in one period. */
export function writeLevelGroups(
  writer: ModelWriter,
  network: NetworkLayout,
  releasesOf: (plant: number) => Releases,
): LevelGroupLayout {
  const { grid, scales, builder } = writer;
  builder.barrierWeight = GROUP_BARRIER_WEIGHT * writer.weight;
  const powerTerms = new Map<number, PowerTerm[]>();
  const oneWayFlows = new Map<string, Quantity>();
  const variableOf = ({ quantity, element }: GridGroup["terms"][number]): Quantity => {
    if (quantity === "turbined" || quantity === "spilled") return releasesOf(element)[quantity];
    if (quantity === "hydroGeneration") return releasesOf(element).turbined;
    if (quantity === "thermalGeneration") return network.generation[element];
    if (quantity === "flow") return network.flows[element];
    const key = `${quantity} ${element}`;
    const known = oneWayFlows.get(key);
    const flow = known ?? writeOneWayFlow(writer, network, element, quantity === "forwardFlow" ? 1 : -1);
    oneWayFlows.set(key, flow);
    return flow;
  };

  const rows = grid.levelGroups.map((group) => {
    const size = sizeOfSum(group, ({ quantity, element }) =>
      quantity === "turbined" || quantity === "spilled" ? scales.flow[element] : scales.power,
    );
    const groupRows = startGroupRows(writer, group, size);
    for (const { row, side } of groupRows) {
      for (const term of group.terms) {
        const coefficients = scaled(term.coefficient, side);
        if (term.quantity !== "hydroGeneration") builder.term(row, variableOf(term), coefficients);
        else powerTerms.set(term.element, [...(powerTerms.get(term.element) ?? []), { row, coefficients }]);
      }
    }
    return groupRows;
  });
  return { rows, variableOf, powerTerms };
}

/**
 * A variable at or above both 0 and direction × flow. It stands only under ceilings, so wherever one binds it comes down
 * to the larger of the two. In a month with no such ceiling it is idle, as nothing would bound it.
 */
function writeOneWayFlow(writer: ModelWriter, network: NetworkLayout, line: number, direction: 1 | -1): Quantity {
  const { grid, scales, builder } = writer;
  const quantity = direction > 0 ? "forwardFlow" : "backwardFlow";
  const isBounded = (month: number): boolean =>
    grid.levelGroups.some(
      ({ max, terms }) =>
        max[month] < Infinity &&
        terms.some((term) => term.quantity === quantity && term.element === line && term.coefficient[month] > 0),
    );
  const ceilings = eachMonth(grid, (_, month) => (isBounded(month) ? Infinity : 0));
  const oneWay = builder.quantity(grid.zeros, ceilings, scales.power, grid.zeros, Stage.first);
  if (oneWay.isFixed) return oneWay;
  const row = builder.equation(
    ceilings.map((ceiling) => (ceiling > 0 ? 0 : Number.NaN)),
    scales.power,
  );
  builder.slack(row, Stage.inequality);
  builder.term(row, oneWay, 1);
  builder.term(row, network.flows[line], -direction);
  return oneWay;
}
