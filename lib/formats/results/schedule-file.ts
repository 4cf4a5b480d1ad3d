import { monthLabel } from "../../case/calendar.js";
import { type Case, levelMonthsOf } from "../../case/case.js";
import { InputError } from "../../case/input-error.js";
import type { ReleaseSchedule } from "../../planning/simulation/schedule.js";
import { readSource } from "../loading/options.js";
import { readSheets } from "../tables/read-sheets.js";
import { isFilled, type NamedBytes, quoted, refuse } from "../tables/sheet.js";
import { readFigures } from "../updates/figures.js";
import { findTable } from "../updates/header.js";
import { entriesOf } from "../updates/layouts.js";
import { flowsOf } from "../updates/units.js";
import { type Topic, topicsOf, wordsOf } from "../updates/vocabulary.js";
import { validatePlan } from "./plan-file.js";
import { parseSaved } from "./saved-file.js";

const TURBINED = /turbin/;
const SPILLED = /\b(spill|spilt|vertid|vertiment)/;
const MOST_PROBLEMS = 20;

export interface LoadedSchedule {
  readonly schedule: ReleaseSchedule;
  readonly notes: string[];
}

/**
 * Reads a case's releases from a saved plan, or from a table (CSV or xlsx) of turbined flows and perhaps of spill.
 * @throws {InputError} with the place and the cause.
 */
export async function readSchedule(input: Case, path: string): Promise<LoadedSchedule> {
  const file = await readSource(path);
  if (!/\.json$/i.test(path) && !opensAsJson(file)) return readScheduleTable(input, file);
  const plan = parseSaved(file, validatePlan);
  const isSound = plan.status === "optimal" || plan.status === "simulated";
  return { schedule: plan, notes: isSound ? [] : [`WARNING: the plan in ${path} has the status ${plan.status}.`] };
}

/** Past a byte-order mark and white space, in UTF-8 or UTF-16. */
function opensAsJson({ bytes }: NamedBytes): boolean {
  return bytes.find((byte) => byte > 0x20 && byte < 0x80) === "{".charCodeAt(0);
}

async function readScheduleTable(input: Case, file: NamedBytes): Promise<LoadedSchedule> {
  const topicOf = (quantity: RegExp): Topic => ({ ...topicsOf(input).inflows, keepsPosts: false, quantity });
  const turbined = await readFlows(file, topicOf(TURBINED));
  const spilled = (await hasSpill(file, topicOf(SPILLED))) ? await readFlows(file, topicOf(SPILLED)) : undefined;
  if (spilled?.firstCell === turbined.firstCell) {
    refuse(
      { place: file.name },
      'speaks of spill but has one set of figures; give "turbined" and "spilled" a column or a sheet each',
    );
  }

  const months = Array.from({ length: input.horizon.months }, (_, month) => monthLabel(input.horizon.start, month));
  const gaps = input.hydroPlants.flatMap(({ id }) => {
    const missing = months.filter((month) => turbined.at(id, month) === undefined);
    const when = missing.length > 1 ? `${missing.length} months, from ${missing[0]}` : missing[0];
    return when ? { place: file.name, cause: `has no turbined flow for ${id} in ${when}` } : [];
  });
  if (gaps.length > 0) throw new InputError(gaps.slice(0, MOST_PROBLEMS));

  const hydroPlants = input.hydroPlants.map(({ id }) => ({
    id,
    turbined: months.map((month) => turbined.at(id, month) ?? 0),
    spilled: months.map((month) => spilled?.at(id, month) ?? 0),
  }));
  const unread = turbined.skipped.filter((part) => part.startsWith("hidden") || !SPILLED.test(wordsOf(part)));
  const notes = [
    `Releases from ${file.name}: turbined flows${spilled ? " and spill" : ", and no spill"}.`,
    ...(levelMonthsOf(input) > 0 ? ["Each month's releases hold in all its load levels."] : []),
    ...(unread.length > 0 ? [`Not read in ${file.name}: ${unread.slice(0, MOST_PROBLEMS).join(", ")}.`] : []),
    ...[...new Set([...turbined.warnings, ...(spilled?.warnings ?? [])])].map((warning) => `WARNING: ${warning}`),
  ];
  return { schedule: { hydroPlants }, notes };
}

async function readFlows(file: NamedBytes, topic: Topic) {
  const table = await readFigures(file, topic);
  const negative = table.figures.find(({ value }) => value < 0);
  if (negative) refuse(negative.cell, `${quoted(negative.cell)} is a negative flow`);
  const flows = new Map(flowsOf(table).figures.map(({ id, month, value }) => [`${month} ${id}`, value]));
  return {
    at: (id: string, month: string) => flows.get(`${month} ${id}`),
    firstCell: table.figures[0].cell.place,
    skipped: table.skipped,
    warnings: table.warnings ?? [],
  };
}

/** Whether a sheet or a heading is named for spill, and has figures. */
async function hasSpill(file: NamedBytes, topic: Topic): Promise<boolean> {
  const namesSpill = (text: string) => SPILLED.test(wordsOf(text));
  const sheets = await readSheets(file);
  const { header, titles } = await findTable(file, { ...topic, quantity: TURBINED });
  const captions = [...sheets.map(({ name }) => name), ...[...titles, ...header].map(({ text }) => text)];
  if (!captions.some(namesSpill)) return false;
  return entriesOf(await findTable(file, topic), topic).entries.some(({ value }) => isFilled(value));
}
