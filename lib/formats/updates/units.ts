import type { HydroPlant } from "../../case/case.js";
import { volumeAtPercentage } from "../../case/useful-volume.js";
import { isPercentage } from "../tables/numbers.js";
import { quoted, refuse } from "../tables/sheet.js";
import { type Measure, scalesIn, type Unit, unitsIn, withoutAmounts } from "../tables/units.js";
import type { TableFigure } from "./figures.js";
import type { MonthlyFigure, ObservedVolume, Update, VolumeUnit } from "./updates.js";
import { wordsOf } from "./vocabulary.js";

const PERCENT: Unit = { text: "%", measure: "%", factor: 1 };
const USEFUL = /\b(util|uteis|useful|usable|live|active|v ?u|vol(ume)?util\w*)\b/;
const WHOLE = /\b(total|gross|brut[ao]|absolut[eo]|capacity|capacidade|max\w*|full)\b/;
/** Energy and water level, which stand beside flows and volumes in the sector's tables. */
const OTHER_QUANTITY = /\b(ena|earm?|stored energy|energia (armazenada|natural)|cota|elevation)\b/;

/** The table in m³/s. */
export function flowsOf(table: Update<TableFigure>): Update<MonthlyFigure> {
  return monthly(table, "m³/s");
}

/** The table in MW. */
export function demandOf(table: Update<TableFigure>): Update<MonthlyFigure> {
  const negative = table.figures.find(({ value }) => value < 0);
  if (negative) refuse(negative.cell, `${quoted(negative.cell)} is a negative demand`);
  return monthly(table, "MW");
}

function monthly(table: Update<TableFigure>, measure: Measure): Update<MonthlyFigure> {
  const unitOf = unitReader([measure]);
  const figures = table.figures.map((figure) => {
    const { id, month = "", value } = figure;
    return { id, month, value: times(value, unitOf(figure)?.factor) };
  });
  return { ...table, figures };
}

export function volumesOf(table: Update<TableFigure>, plants: readonly HydroPlant[]): Update<ObservedVolume> {
  const unitOf = unitReader(["hm³", "%"]);
  const unstated = table.figures.filter((figure) => !unitOf(figure));
  const evident = unstated.length > 0 ? evidentMeasure(unstated, plants, table.source) : undefined;
  const figures = table.figures.map((figure) => ({
    id: figure.id,
    ...(figure.month && { month: figure.month }),
    value: times(figure.value, isPercentage(figure.cell) ? 100 : unitOf(figure)?.factor),
    unit: volumeUnit(figure, unitOf(figure)?.measure ?? evident),
  }));
  return { ...table, figures };
}

/** Whether a volume counts from the lake's bed or from its dead volume is told by the nearest words that say either. */
function volumeUnit(figure: TableFigure, measure?: Measure): VolumeUnit {
  const [heading] = figure.captions;
  if (measure === "%") {
    const caption = WHOLE.test(heading) || USEFUL.test(heading) ? heading : nearestCaption(figure, /percent .*/);
    if (!WHOLE.test(caption) || USEFUL.test(caption)) return "usefulPercent";
    const written = caption === heading ? figure.labels?.headings.join(" ").trim() : undefined;
    refuse(figure.cell, `is under "${written || caption}", a share of the whole lake; give % of useful volume, or hm³`);
  }
  const caption = figure.captions.find((words) => USEFUL.test(words) || WHOLE.test(words)) ?? "";
  if (!USEFUL.test(caption)) return "hm3";
  if (caption !== heading && (WHOLE.test(caption) || /percent/.test(caption))) {
    refuse(figure.cell, `may be useful or total volume, by "${caption.slice(0, 80)}"; say which in its heading`);
  }
  return "usefulHm3";
}

/** Where no unit is stated, the figures must be plausible in exactly one unit. */
function evidentMeasure(figures: TableFigure[], plants: readonly HydroPlant[], place: string): Measure {
  const empty = new Map(plants.map((plant) => [plant.id, volumeAtPercentage(plant, 0, 0)]));
  const isUseful = figures.some((figure) => nearestCaption(figure, /\b(util|uteis|useful)\b/));
  const mayBeShare = figures.every(({ value }) => value <= 100);
  const mayBeAbsolute = figures.every(({ id, value }) => value >= (empty.get(id) ?? 0));
  if (mayBeShare === mayBeAbsolute || isUseful) {
    refuse({ place }, "does not say whether volumes are in hm³ or in % of useful volume; put the unit in the header");
  }
  return mayBeShare ? "%" : "hm³";
}

/** A figure's stated unit, which must be of one of the measures. */
function unitReader(measures: readonly Measure[]): (figure: TableFigure) => Unit | undefined {
  const read = new Map<unknown, Unit | undefined>();
  return (figure) => {
    if (isPercentage(figure.cell) && !measures.includes("%")) refuseUnit(figure, PERCENT, measures);
    const key = figure.labels ?? figure.captions;
    if (!read.has(key)) read.set(key, statedUnit(figure, measures));
    return isPercentage(figure.cell) ? PERCENT : read.get(key);
  };
}

/** Only a unit in the header is converted. One in a title or a name may be about something else. */
function statedUnit(figure: TableFigure, measures: readonly Measure[]): Unit | undefined {
  const { cells = [], headings = figure.captions.slice(0, 1), titles = [] } = figure.labels ?? {};
  const fits = ({ measure }: Unit) => measures.includes(measure);
  const agree = (one: Unit, other: Unit) => one.measure === other.measure && one.factor === other.factor;
  const inCells = cells.flatMap((text) => unitsIn(text, "cell"));
  const inHeadings = headings.flatMap((text) => unitsIn(text, "heading"));
  // A heading such as "volume (hm³ or %)" leaves the choice to each row.
  const own =
    inCells.length > 0 && inHeadings.some((unit) => agree(unit, inCells[0])) ? inCells : [...inCells, ...inHeadings];
  const wrong = own.find((unit) => !fits(unit));
  if (wrong) refuseUnit(figure, wrong, measures);
  const other = headings.find((text) => OTHER_QUANTITY.test(wordsOf(text)));
  if (other && (own.length === 0 || own[0].measure === "%")) refuseUnit(figure, { text: other }, measures);

  const [unit] = own;
  if (unit) {
    const inTitles = titles.flatMap((text) => unitsIn(withoutAmounts(text), "name"));
    const rival =
      own.find((stated) => !agree(stated, unit)) ??
      titles.flatMap(scalesIn)[0] ??
      (inTitles.some((stated) => agree(stated, unit))
        ? undefined
        : inTitles.find(({ measure }) => measure === unit.measure));
    if (!rival) return unit;
    if (isPercentage(figure.cell) || (rival.measure !== unit.measure && own.includes(rival))) return undefined;
    refuse(figure.cell, `is given both in "${unit.text}" and in "${rival.text}"; keep one`);
  }

  const inNames = figure.captions.slice(1).map((words) => unitsIn(words, "name"));
  const around = [titles.flatMap((text) => unitsIn(text, "title")), ...inNames].find(({ length }) => length > 0) ?? [];
  const usable = around.filter((stated) => fits(stated) && stated.factor === 1);
  const unusable = around.find((stated) => !usable.includes(stated) && (usable.length === 0 || fits(stated)));
  const refused = titles.flatMap(scalesIn)[0] ?? unusable;
  if (refused) refuseUnit(figure, refused, measures, ", or have a unit in its own heading");
  return usable.every((stated) => agree(stated, usable[0])) ? usable[0] : undefined;
}

function refuseUnit({ cell }: TableFigure, { text }: { text: string }, measures: readonly Measure[], or = ""): never {
  return refuse(cell, `is given in "${text}"; it must be in ${measures.join(" or ")}${or}`);
}

/** Without the last digits that the product adds, so that 0.55 of 100 is 55. */
function times(value: number, factor = 1): number {
  return factor === 1 ? value : Number((factor * value).toPrecision(15));
}

export function nearestCaption({ captions }: TableFigure, words: RegExp): string {
  return captions.find((caption) => words.test(caption)) ?? "";
}
