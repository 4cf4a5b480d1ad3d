import type { GridPlant } from "../../physics/grid.js";
import { least, monthly, most } from "../../physics/monthly.js";
import type { SpanWriter } from "../model-writer.js";
import { Stage } from "../program/elimination.js";
import { memberOf, type Quantity } from "../program/series.js";
import { endsHorizon } from "../spans.js";

/** Whether a target for the final volume can be no more than a bound on it. */
export function isTargetABound({ limits }: SpanWriter, { id, minFinalVolume, maxVolume }: GridPlant): boolean {
  return !limits.isSoft(limits.of("finalVolume", id)) && minFinalVolume <= maxVolume[maxVolume.length - 1];
}

/**
 * One hydro plant's volume at each month's end, and its limits. One that is not leading has its start too.
 * @param previous The same in the span before.
 */
export function writeVolume(writer: SpanWriter, index: number, isLeading: boolean, previous?: Quantity): Quantity {
  const { span, grid, builder, limits } = writer;
  const plant = grid.hydroPlants[index];
  const { id, initialVolume, minVolume, maxVolume, minFinalVolume: target } = plant;
  // A volume with soft limits still keeps to the range that the case itself uses, where its curves can be trusted.
  const lowest = Math.min(initialVolume, least(span.grid.hydroPlants[index].minVolume));
  const highest = Math.max(initialVolume, most(span.grid.hydroPlants[index].maxVolume));
  const scale = Math.max(highest - lowest, 1e-3);
  const floor = limits.bounds("minVolume", id, minVolume, lowest);
  const ceiling = limits.bounds("maxVolume", id, maxVolume, highest);

  const last = minVolume.length - 1;
  const hasTarget = endsHorizon(span) && target > floor.own[last];
  const isTargetHeld = hasTarget && !isTargetABound(writer, plant);
  const lower = floor.own.slice();
  if (hasTarget && !isTargetHeld) lower[last] = target;

  const guess = monthly(initialVolume, grid.zeros);
  const start = previous ? memberOf(previous, previous.length - 1) : initialVolume;
  const volume = isLeading
    ? builder.quantity(lower, ceiling.own, scale, guess, Stage.storage)
    : builder.quantity(lower, ceiling.own, scale, guess, Stage.core, start);
  floor.finish(volume, scale);
  ceiling.finish(volume, scale);
  limits.noteBound("minVolume", id, volume, () => scale);
  limits.noteBound("maxVolume", id, volume, () => scale);
  if (isTargetHeld) {
    const series = limits.of("finalVolume", id);
    const lastMonth = { ...series, month: series.month + last, penalties: series.penalties?.slice(last) };
    limits.hold(lastMonth, memberOf(volume, last), monthly(target, grid.zeros.slice(last)), Math.max(scale, 1));
  }
  return volume;
}
