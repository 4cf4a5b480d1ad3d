import type { NonlinearProgram } from "../../../lib/ipm/program.js";
import type { Model } from "../../../lib/model/model.js";
import { type Entry, liveEntries } from "../../../lib/model/program/live-entries.js";
import type { Aliases } from "../../../lib/sparse/aliases.js";
import { entryCountOf, type Pattern } from "../../../lib/sparse/pattern.js";

/** A program entry by entry, with no idle variable or constraint, for callers whose arrays lie anywhere. */
export interface PlainProgram
  extends Pick<NonlinearProgram, "lower" | "upper" | "start" | "constraintCount" | "evaluate" | "differentiate"> {
  readonly jacobian: Pattern;
  readonly hessian: Pattern;
  /** A point as the model numbers its variables. */
  inModel(point: Float64Array): Float64Array;
}

/** The places whose scale is not zero, and how to move between those and all places. */
function liveOf(scales: Float64Array, aliases?: Aliases) {
  const originals = new Map<number, number>();
  aliases?.forEach((alias, original) => {
    originals.set(alias, original);
  });
  const places = [...scales.keys()].filter((place) => scales[place] !== 0 && !originals.has(place));
  const numberOf = new Map(places.map((place, number) => [place, number]));
  for (const [alias, original] of originals) numberOf.set(alias, numberOf.get(original) ?? -1);
  return {
    places,
    numberOf,
    pick: (whole: Float64Array) => Float64Array.from(places, (place) => whole[place]),
    spread(live: Float64Array, whole: Float64Array) {
      for (let k = 0; k < places.length; k++) whole[places[k]] = live[k];
      aliases?.scatter(whole);
      return whole;
    },
  };
}

export function plainProgram({ program, builder }: Model): PlainProgram {
  const { workspace, scales, rowFactors } = builder;
  const x = workspace.floats(program.start.length);
  const byRow = workspace.floats(program.constraintCount);
  const variables = liveOf(scales.subarray(0, x.length), program.variableAliases);
  const rows = liveOf(rowFactors.subarray(0, byRow.length), program.constraintAliases);
  const jacobian = liveEntries(program.jacobian, rowFactors, scales);
  const hessian = liveEntries(program.hessian, scales, scales);
  const patternOf = (entries: Entry[], rowNumbers: Map<number, number>): Pattern => ({
    rows: Int32Array.from(entries, ({ row }) => rowNumbers.get(row) ?? -1),
    columns: Int32Array.from(entries, ({ column }) => variables.numberOf.get(column) ?? -1),
  });
  // Not-a-number shows up any entry that the program adds to, or leaves, instead of writing.
  const inner = {
    gradient: workspace.floats(x.length).fill(Number.NaN),
    jacobian: workspace.floats(entryCountOf(program.jacobian)).fill(Number.NaN),
    hessian: workspace.floats(entryCountOf(program.hessian)).fill(Number.NaN),
  };
  const [jacobianPlaces, hessianPlaces] = [jacobian, hessian].map((entries) => entries.map(({ at }) => at));
  const gather = (places: number[], whole: Float64Array, live: Float64Array) => {
    for (let k = 0; k < places.length; k++) live[k] = whole[places[k]];
  };
  return {
    lower: variables.pick(program.lower),
    upper: variables.pick(program.upper),
    start: variables.pick(program.start),
    constraintCount: rows.places.length,
    jacobian: patternOf(jacobian, rows.numberOf),
    hessian: patternOf(hessian, variables.numberOf),
    inModel: (point) => variables.spread(point, new Float64Array(x.length)),
    evaluate(point, constraints) {
      const objective = program.evaluate(variables.spread(point, x), byRow);
      program.constraintAliases?.gather(byRow);
      gather(rows.places, byRow, constraints);
      return objective;
    },
    differentiate(point, objectiveWeight, multipliers, derivatives) {
      program.differentiate(variables.spread(point, x), objectiveWeight, rows.spread(multipliers, byRow), inner);
      gather(variables.places, inner.gradient, derivatives.gradient);
      gather(jacobianPlaces, inner.jacobian, derivatives.jacobian);
      gather(hessianPlaces, inner.hessian, derivatives.hessian);
    },
  };
}
