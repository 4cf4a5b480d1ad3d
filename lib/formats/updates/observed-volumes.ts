import { monthLabel } from "../../case/calendar.js";
import type { Case, HydroPlant } from "../../case/case.js";
import { valueAt } from "../../case/series.js";
import { volumeAtPercentage } from "../../case/useful-volume.js";
import { lastDayOf } from "../tables/days.js";
import { refuse } from "../tables/sheet.js";
import { listed } from "./daily-figures.js";
import type { ObservedVolume, Update } from "./updates.js";

const UNIT_NAMES = { hm3: "hm³", usefulHm3: "hm³ of useful volume", usefulPercent: "% of useful volume" };

/** An observed volume may be this multiple of the full one, since a lake in flood stands a little above full. */
export const SURCHARGE = 1.05;

/** The case, starting from the observed volumes. */
export function withObservedVolumes(
  input: Case,
  update: Update<ObservedVolume>,
  { notes, warnings }: { notes: string[]; warnings: string[] },
): Case {
  const place = update.source;
  const { start } = input.horizon;
  const months = new Set(update.figures.map(({ month }) => month));
  const before = monthLabel(start, -1);
  if (update.figures.some(({ isMonthEnd }) => isMonthEnd) && !months.has(before)) {
    const ends = listed([...months].sort().map((month = "") => lastDayOf(month)));
    refuse(
      { place },
      `has no volumes for ${lastDayOf(before)}, the day before the case starts; its months end on ${ends}`,
    );
  }
  // As in a plan, a month's volume is the one at its end.
  const fitting = [undefined, before, start].filter((month) => months.has(month));
  if (fitting.length === 0) {
    const wanted = `${before} or ${start}, when the case starts`;
    if (months.size > 1) refuse({ place }, `has volumes for several months, but not for ${wanted}`);
    warnings.push(`${place}: the volumes are of ${[...months][0]}, not of ${wanted}.`);
  }
  const [month] = fitting.length > 0 ? fitting : months;
  const observed = new Map(
    update.figures.filter((figure) => figure.month === month).map((figure) => [figure.id, figure]),
  );
  for (const id of observed.keys()) {
    if (!input.hydroPlants.some((plant) => plant.id === id))
      refuse({ place }, `"${id}" is not among the case's plants`);
  }

  const hydroPlants = input.hydroPlants.map((plant) => {
    const figure = observed.get(plant.id);
    return figure ? startingAt(plant, volumeOf(plant, figure, place, warnings), place, warnings) : plant;
  });
  const figures = [...observed.values()];
  if (
    figures.every(({ unit, value }) => unit === "usefulPercent" && value <= 1) &&
    figures.some(({ value }) => value > 0)
  ) {
    warnings.push(`${place}: no volume is above 1 %. If they are fractions, multiply them by 100.`);
  }
  const units = [...new Set(figures.map(({ unit }) => UNIT_NAMES[unit]))].join(" and ");
  const date = month && figures[0].isMonthEnd ? lastDayOf(month) : month;
  notes.push(
    `Initial volumes from ${place}${date ? ` for ${date}` : ""}, in ${units}: ${observed.size} of ${hydroPlants.length} plants.`,
  );
  return { ...input, hydroPlants };
}

/** An operating floor above the water that is really there could only be met with water that does not exist. */
function startingAt(plant: HydroPlant, initialVolume: number, place: string, warnings: string[]): HydroPlant {
  const floor = Math.max(initialVolume, plant.deadVolume ?? Infinity);
  if (valueAt(plant.minVolume, 0) <= floor) return { ...plant, initialVolume };
  warnings.push(`${place}: ${plant.id} starts below its minimum volume, which is lowered to ${floor} hm³ throughout.`);
  return { ...plant, initialVolume, minVolume: [plant.minVolume].flat().map((volume) => Math.min(volume, floor)) };
}

function volumeOf(plant: HydroPlant, { value, unit }: ObservedVolume, place: string, warnings: string[]): number {
  const [empty, full] = [0, 100].map((percentage) => volumeAtPercentage(plant, percentage, 0));
  const volume = { hm3: value, usefulHm3: empty + value, usefulPercent: volumeAtPercentage(plant, value, 0) }[unit];
  const most = { hm3: full, usefulHm3: full - empty, usefulPercent: 100 }[unit];
  const figure = `${plant.id} has ${Number(value.toPrecision(7))} ${UNIT_NAMES[unit]}`;
  if (value < 0 || value > SURCHARGE * most)
    refuse({ place }, `${figure}, outside 0 to ${most} and the 5 % more that a flood may add`);
  if (value > most) warnings.push(`${place}: ${figure}, above its full ${most}.`);
  if (volume < empty) warnings.push(`${place}: ${figure}, below its dead volume of ${empty}. Is it useful volume?`);
  return volume;
}
