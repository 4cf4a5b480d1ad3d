import type { HydroPlant } from "../../case/case.js";
import { volumeAtPercentage } from "../../case/useful-volume.js";
import { isPercentage } from "../tables/numbers.js";
import { quoted, refuse } from "../tables/sheet.js";
import type { TableFigure } from "./figures.js";
import type { MonthlyFigure, ObservedVolume, Update, VolumeUnit } from "./updates.js";

const NOT_FLOW = /\b(hm3|percent|mw\w*|l s|cfs)\b/;
const NOT_POWER = /\b([kmgt]wh|[kg]w|gwmed|percent)\b/;

/** Refuses a table that states any unit but m³/s. */
export function flowsOf(table: Update<TableFigure>): Update<MonthlyFigure> {
  return monthly(table, "m³/s", /\bm3 ?s\b/, NOT_FLOW);
}

export function demandOf(table: Update<TableFigure>): Update<MonthlyFigure> {
  const negative = table.figures.find(({ value }) => value < 0);
  if (negative) refuse(negative.cell, `${quoted(negative.cell)} is a negative demand`);
  return monthly(table, "MW", /\bmw(med\w*)?\b/, NOT_POWER);
}

function monthly(table: Update<TableFigure>, unit: string, right: RegExp, wrong: RegExp): Update<MonthlyFigure> {
  const either = new RegExp(`${right.source}|${wrong.source}`);
  const figures = table.figures.map((figure) => {
    const { id, month = "", value, cell } = figure;
    const caption = isPercentage(cell) ? "percent" : nearestCaption(figure, either);
    if (caption && !right.test(caption))
      refuse(cell, `is given in "${wrong.exec(caption)?.[0]}"; it must be in ${unit}`);
    return { id, month, value };
  });
  return { ...table, figures };
}

export function volumesOf(table: Update<TableFigure>, plants: readonly HydroPlant[]): Update<ObservedVolume> {
  const unstated = table.figures.filter((figure) => !statedUnit(figure));
  const unit = unstated.length > 0 ? evidentUnit(unstated, plants, table.source) : "hm3";
  const figures = table.figures.map((figure) => ({
    id: figure.id,
    ...(figure.month && { month: figure.month }),
    value: isPercentage(figure.cell) ? Number((100 * figure.value).toPrecision(15)) : figure.value,
    unit: statedUnit(figure) ?? unit,
  }));
  return { ...table, figures };
}

function statedUnit(figure: TableFigure): VolumeUnit | undefined {
  if (isPercentage(figure.cell)) return "usefulPercent";
  const caption = nearestCaption(figure, /hm3|percent|\bpct\b/);
  const [isAbsolute, isShare] = [caption.includes("hm3"), /percent|\bpct\b/.test(caption)];
  if (isAbsolute === isShare) return undefined;
  if (isShare) return "usefulPercent";
  return /\b(util|uteis|useful)\b/.test(`${caption} ${figure.captions[0]}`) ? "usefulHm3" : "hm3";
}

/** Where no unit is stated, the figures must be plausible in exactly one unit. */
function evidentUnit(figures: TableFigure[], plants: readonly HydroPlant[], place: string): VolumeUnit {
  const empty = new Map(plants.map((plant) => [plant.id, volumeAtPercentage(plant, 0, 0)]));
  const isUseful = figures.some((figure) => nearestCaption(figure, /\b(util|uteis|useful)\b/));
  const mayBeShare = figures.every(({ value }) => value <= 100);
  const mayBeAbsolute = isUseful || figures.every(({ id, value }) => value >= (empty.get(id) ?? 0));
  if (mayBeShare === mayBeAbsolute || isUseful) {
    refuse({ place }, "does not say whether volumes are in hm³ or in % of useful volume; put the unit in the header");
  }
  return mayBeShare ? "usefulPercent" : "hm3";
}

export function nearestCaption({ captions }: TableFigure, words: RegExp): string {
  return captions.find((caption) => words.test(caption)) ?? "";
}
