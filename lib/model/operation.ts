import { accumulate } from "../physics/monthly.js";
import type { Operation } from "../plan/operation.js";
import type { Model } from "./model.js";
import type { Quantity } from "./program/builder.js";

/** An interior point never reaches its bounds; this near one, in the quantity's own unit, it is put there. */
const AT_BOUND = 1e-6;

export function readOperation(model: Model, x: Float64Array): Operation {
  const { grid, network, rivers } = model;
  const read = (quantity: Quantity | undefined): number[] => valuesOf(model, quantity, x);
  return {
    volume: rivers.map(({ volume }) => read(volume)),
    turbined: rivers.map(({ releases }) => read(releases.turbined)),
    spilled: rivers.map(({ releases }) => read(releases.spilled)),
    waterShortfall: rivers.map(({ releases }) => read(releases.waterShortfall)),
    thermal: network.generation.map(read),
    flow: network.flows.map(read),
    deficit: network.deficits.map((tiers) =>
      tiers.reduce((sum, tier) => accumulate(sum, read(tier)), grid.zeros.slice()),
    ),
    surplus: network.surpluses.map(read),
  };
}

function valuesOf({ grid, builder, program }: Model, quantity: Quantity | undefined, x: Float64Array): number[] {
  const values = grid.zeros.slice();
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
