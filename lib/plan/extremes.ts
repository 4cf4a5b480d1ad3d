import type { GridPlant } from "../physics/grid.js";
import { least, most } from "../physics/monthly.js";

/** A curve is looked at in this many steps, and not only at its ends, as a fitted polynomial may not rise throughout. */
const STEPS = 16;

type Range = [least: number, most: number];

function rangeOver([from, to]: Range, curve: (x: number) => number): Range {
  let [low, high] = [Infinity, -Infinity];
  for (let step = 0; step <= STEPS; step++) {
    const value = curve(from + ((to - from) * step) / STEPS);
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return [low, high];
}

function volumeRangeOf({ initialVolume, minVolume, maxVolume }: GridPlant): Range {
  return [Math.min(least(minVolume), initialVolume), Math.max(most(maxVolume), initialVolume)];
}

/** km² that a lake may cover. */
export function areaRangeOf(plant: GridPlant): Range {
  const { area, forebay } = plant.physics;
  return rangeOver(volumeRangeOf(plant), (volume) => area.at(forebay.at(volume)));
}

/** The most MW that a plant makes of 1 m³/s, given that a flood does not lower its tailrace. */
export function bestPowerPerFlowOf(plant: GridPlant): number {
  const { physics, maxTurbined } = plant;
  const [, forebay] = rangeOver(volumeRangeOf(plant), (volume) => physics.forebay.at(volume));
  const [tailrace] = rangeOver([0, most(maxTurbined)], (flow) => physics.tailrace.at(flow));
  return physics.productivity * physics.netHead(forebay, tailrace);
}
