import type { Grid } from "../physics/grid.js";
import { accumulate } from "../physics/monthly.js";
import type { Dispatch, Operation } from "../plan/operation.js";
import { joinPeriods, joinSpans } from "./join-spans.js";
import { type Model, pathOf } from "./model.js";
import type { Quantity } from "./program/series.js";

/** An interior point never reaches its bounds; this near one, in the quantity's own unit, it is put there. */
const AT_BOUND = 1e-6;

export function readOperation(model: Model, x: Float64Array, future = model.futures[0]): Operation {
  const path = pathOf(model, future);
  const waters = path.map(({ span: { months }, rivers }) => ({
    volume: rivers.map(({ volume }) => valuesOf(model, months, volume, x)),
    waterShortfall: rivers.map(({ waterShortfall }) => valuesOf(model, months, waterShortfall, x)),
  }));
  const periods = joinPeriods(path, ({ span: { months }, rivers, networks }, period): Dispatch => {
    const read = (quantity: Quantity | undefined): number[] => valuesOf(model, months, quantity, x);
    const { generation, flows, deficits, surpluses } = networks[period];
    return {
      turbined: rivers.map(({ releases }) => read(releases[period].turbined)),
      spilled: rivers.map(({ releases }) => read(releases[period].spilled)),
      thermal: generation.map(read),
      flow: flows.map(read),
      deficit: deficits.map((tiers) => tiers.reduce((sum, tier) => accumulate(sum, read(tier)), months.zeros.slice())),
      surplus: surpluses.map(read),
    };
  });
  return { ...joinSpans(waters), periods };
}

export function valuesOf(
  { builder, program }: Model,
  { zeros }: Grid,
  quantity: Quantity | undefined,
  x: Float64Array,
): number[] {
  const values = zeros.slice();
  if (!quantity) return values;
  const { lower, upper } = program;
  const { offsets, scales } = builder;
  for (let month = 0, at = quantity.first; month < values.length; month++, at++) {
    const scale = scales[at];
    values[month] = offsets[at];
    if (scale === 0) continue;
    let value = x[at];
    if ((value - lower[at]) * scale < AT_BOUND) value = lower[at];
    else if ((upper[at] - value) * scale < AT_BOUND) value = upper[at];
    values[month] += scale * value;
  }
  return values;
}
