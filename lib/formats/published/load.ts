// ONS's mean load by subsystem. The daily file and the monthly one have the same columns.
import type { Case } from "../../case/case.js";
import { areDaily, lastDayOf, looksLikeDay } from "../tables/days.js";
import { monthReader } from "../tables/months.js";
import { finder, fold } from "../tables/names.js";
import { quoted, refuse, type Sheet } from "../tables/sheet.js";
import { listed, monthlyMeans } from "../updates/daily-figures.js";
import type { MonthlyFigure, Update } from "../updates/updates.js";
import { topicsOf } from "../updates/vocabulary.js";
import { type Columns, findColumns, readDays } from "./columns.js";
import type { PublishedFile } from "./published-file.js";

const [ID, NAME] = [/^id subsistema$/, /^nom subsistema$/];
const [DAY, LOAD] = [/^din instante$/, /^val cargaenergiamwmed$/];
/** Tells the daily file when it holds a single day. */
const DAILY_NAME = /\bcarga energia \d{4}\b/;

export function onsLoad(sheets: readonly Sheet[], fileName: string): PublishedFile | undefined {
  const table = findColumns(sheets, [DAY, LOAD]);
  return (
    table && {
      title: "ONS's file of load",
      demand: (input) => ({ ...loadOf(input, table, DAILY_NAME.test(fold(fileName))), leavesOutAdditions: true }),
    }
  );
}

function loadOf(input: Case, table: Columns, isNamedDaily: boolean): Update<MonthlyFigure> {
  const { subjects, noun, subjectHeading } = topicsOf(input).demand;
  const find = finder(subjects, noun);
  const subsystems = table.cells([ID, NAME].find(table.has) ?? subjectHeading, "id_subsistema");
  const days = table.cells(DAY, "din_instante");
  const entries = table
    .cells(LOAD, "val_cargaenergiamwmed")
    .map((value, row) => ({ id: find(subsystems[row]).id, day: days[row], value }));
  const hasDays = days.some(looksLikeDay);
  const figures = readDays(entries, hasDays ? undefined : monthReader(days));
  const negative = figures.find(({ value }) => value < 0);
  if (negative) refuse(negative.cell, `${quoted(negative.cell)} is a negative demand`);
  const update = { source: table.place, skipped: [], warnings: table.warnings, figures };

  const isMonth = (day: string) => !hasDays || day.endsWith("-01") || day === lastDayOf(day);
  const months = figures.filter(({ day }) => isMonth(day));
  const series = subjects.map(({ id }) => entries.filter((entry) => entry.id === id).map(({ day }) => day));
  if (months.length === 0 || (hasDays && (isNamedDaily || areDaily(series)))) return monthlyMeans(update);
  const parts = figures.filter(({ day }) => !isMonth(day)).map(({ day }) => day);
  return {
    ...update,
    figures: months.map(({ id, day, value }) => ({ id, month: day.slice(0, 7), value })),
    notes: parts.length > 0 ? [`${table.place}: part months are left out: those that end on ${listed(parts)}.`] : [],
  };
}
