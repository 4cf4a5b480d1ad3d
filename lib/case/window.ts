import { monthLabel } from "./calendar.js";
import type { Case, HydroPlant } from "./case.js";
import { InputError } from "./input-error.js";
import { mapSeries } from "./map-series.js";

/**
 * The case over `months` months from `offset`, with every series shortened. Initial and final volumes and the
 * future cost stay as they are. So does `loadLevelMonths`, which then counts from the window's first month.
 * The months that it skips join the recent past as unknown ones, since a case has only what was expected of them.
 * @throws {InputError} if the case does not have those months.
 */
export function windowOf(input: Case, offset: number, months: number): Case {
  const { horizon } = input;
  if (![offset, months].every(Number.isInteger) || offset < 0 || months < 1 || offset + months > horizon.months) {
    const cause = `must be from 1 to ${horizon.months - offset}, as the case ends in ${monthLabel(horizon.start, horizon.months - 1)}, not ${months}`;
    throw new InputError([{ place: "months", cause }]);
  }
  const window = mapSeries(input, (values) => (values.length > 1 ? values.slice(offset, offset + months) : values));
  return {
    ...window,
    hydroPlants: window.hydroPlants.map((plant) => movedOn(plant, offset, months)),
    horizon: { start: monthLabel(horizon.start, offset), months },
  };
}

function movedOn({ recentInflows = [], forecastMonths = 0, ...plant }: HydroPlant, offset: number, months: number) {
  const recent = [...recentInflows, ...Array<null>(offset).fill(null)].slice(-12);
  return {
    ...plant,
    ...(recent.some((flow) => flow !== null) && { recentInflows: recent }),
    ...(forecastMonths > offset && { forecastMonths: Math.min(forecastMonths - offset, months) }),
  };
}
