import type { GridPlant } from "../../physics/grid.js";
import { least, monthly, most } from "../../physics/monthly.js";
import type { ModelWriter } from "../model-writer.js";
import type { Quantity } from "../program/builder.js";
import { Stage } from "../program/elimination.js";

/** Whether a target for the final volume can be no more than a bound on it. */
export function isTargetABound({ limits }: ModelWriter, { minFinalVolume, maxVolume }: GridPlant): boolean {
  return !limits.policy.isSoft("finalVolume") && minFinalVolume <= maxVolume[maxVolume.length - 1];
}

/** One hydro plant's volume at each month's end, and its limits. One that is not leading has its initial value too. */
export function writeVolume(writer: ModelWriter, plant: GridPlant, isLeading: boolean): Quantity {
  const { grid, builder, limits } = writer;
  const { id, initialVolume, minVolume, maxVolume, minFinalVolume: target } = plant;
  // A volume with soft limits still keeps to the range that the case itself uses, where its curves can be trusted.
  const lowest = Math.min(initialVolume, least(minVolume));
  const highest = Math.max(initialVolume, most(maxVolume));
  const scale = Math.max(highest - lowest, 1e-3);
  const floor = limits.bounds("minVolume", id, minVolume, lowest);
  const ceiling = limits.bounds("maxVolume", id, maxVolume, highest);

  const last = minVolume.length - 1;
  const hasTarget = target > floor.own[last];
  const isTargetHeld = hasTarget && !isTargetABound(writer, plant);
  const lower = floor.own.slice();
  if (hasTarget && !isTargetHeld) lower[last] = target;

  const guess = monthly(initialVolume, grid.zeros);
  const volume = isLeading
    ? builder.quantity(lower, ceiling.own, scale, guess, Stage.storage)
    : builder.quantity(lower, ceiling.own, scale, guess, Stage.core, initialVolume);
  floor.finish(volume, scale);
  ceiling.finish(volume, scale);
  limits.policy.noteBound?.("minVolume", id, volume, 1, () => scale);
  limits.policy.noteBound?.("maxVolume", id, volume, -1, () => scale);
  if (isTargetHeld) {
    const finalVolume = { first: volume.first + last, length: 1, isFixed: volume.isFixed };
    limits.hold("finalVolume", id, finalVolume, monthly(target, grid.zeros.slice(last)), Math.max(scale, 1));
  }
  return volume;
}
