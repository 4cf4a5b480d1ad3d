import { monthLabel } from "../../case/calendar.js";
import { type Case, caseSchema } from "../../case/case.js";
import { incrementalFlows } from "../../case/inflow-record.js";
import { valueAt } from "../../case/series.js";
import { validateCase } from "../../case/validation/validation.js";
import type { LoadedCase } from "../loading/options.js";
import { fold } from "../tables/names.js";
import { refuse, type Sheet } from "../tables/sheet.js";
import { FUTURE_COST_SHEET, readFutureCost } from "./future-cost.js";
import {
  CASE_SHEET,
  MONTHLY,
  monthlySheetOf,
  NATURAL_INFLOW,
  PART_TABLES,
  PROVISIONAL_INFLOWS,
  RECENT_INFLOWS,
  TABLES,
  type Table,
} from "./layout.js";
import { attachParts } from "./parts.js";
import { readMonthly } from "./read-monthly.js";
import { readSettings } from "./read-settings.js";
import { type Row, readTable } from "./read-tables.js";
import { referencesIn } from "./surroundings.js";

/**
 * The case that a workbook's sheets, or a folder's CSV files, hold.
 * @throws {InputError} at the first cell that cannot be read, or with every problem of the case.
 */
export function sheetsToCase(sheets: readonly Sheet[], place: string): LoadedCase {
  const unread = new Set(sheets);
  const [leftOut, warnings]: string[][] = [[], []];
  const take = (name: string) => {
    const sheet = sheetNamed(name, sheets);
    if (!sheet) return undefined;
    unread.delete(sheet);
    if (sheet.isHidden && sheet.rows.length > 1)
      warnings.push(`${sheet.place} is hidden, and was read as part of the case.`);
    warnings.push(...(sheet.warnings ?? []));
    return sheet;
  };
  const required = (name: string) =>
    take(name) ?? refuse({ place }, `has no sheet "${name}"; jusante export writes a workbook to start from`);

  const settingsSheet = required(CASE_SHEET);
  const settings = readSettings(settingsSheet, leftOut);
  const { horizon } = validateCase({ ...settings, loadLevelMonths: 0, subsystems: [{ id: "any" }], hydroPlants: [] });
  const references = referencesIn(sheets);

  const read = (table: Table, sheet = take(table.sheet)): Row[] => {
    const rows = sheet ? readTable(sheet, table, references, leftOut) : [];
    for (const field of table === TABLES.hydroPlants ? [...table.fields, NATURAL_INFLOW] : table.fields) {
      const monthly = (field.kind === "series" || field.kind === "record") && take(monthlySheetOf(table, field));
      if (!monthly) continue;
      const recordStart = () => {
        const start = caseSchema.shape.inflowRecordStart.parse(settings.inflowRecordStart);
        if (field.name !== PROVISIONAL_INFLOWS) return start ?? refuse(settingsSheet, "inflowRecordStart is missing");
        const record = rows.map(({ draft }) => draft.inflowRecord).find(Array.isArray);
        return monthLabel(start ?? horizon.start, record?.length ?? 0);
      };
      const isRecent = field.name === RECENT_INFLOWS;
      const recent = { start: monthLabel(horizon.start, -12), months: 12 };
      const span = isRecent ? recent : field.kind === "record" ? { start: recordStart() } : horizon;
      const spare = readMonthly(monthly, field, span, { rows, table, leftOut });
      const outside = isRecent ? "the twelve before the horizon" : "the horizon";
      if (spare > 0) leftOut.push(`${monthly.place}: months outside ${outside} (${spare})`);
    }
    for (const { awaited, draft } of rows) {
      for (const [field, cell] of awaited) {
        if (field.name === "inflow" && NATURAL_INFLOW.name in draft) continue;
        refuse(cell, `says "${MONTHLY}", but ${monthlySheetOf(table, field)} has no row for this id`);
      }
    }
    return rows;
  };

  const lists = {
    subsystems: read(TABLES.subsystems, required(TABLES.subsystems.sheet)),
    lines: read(TABLES.lines),
    thermalPlants: read(TABLES.thermalPlants),
    hydroPlants: read(TABLES.hydroPlants, required(TABLES.hydroPlants.sheet)),
    loadLevels: read(TABLES.loadLevels),
    groupLimits: read(TABLES.groupLimits),
  };
  for (const table of PART_TABLES) attachParts(lists[table.owner], read(table), table);
  const { hydroPlants } = lists;
  const cutSheet = take(FUTURE_COST_SHEET);
  const futureCost = cutSheet ? readFutureCost(cutSheet, hydroPlants, leftOut) : [];
  const isNatural = hydroPlants.some(({ draft }) => NATURAL_INFLOW.name in draft);
  if (isNatural) hydroPlants.forEach(takeNaturalInflow);

  const filled = Object.entries(lists).filter(([, rows]) => rows.length > 0);
  const valid = validateCase({
    ...settings,
    subsystems: [],
    hydroPlants: [],
    ...Object.fromEntries(filled.map(([name, rows]) => [name, rows.map(({ draft }) => draft)])),
    ...(futureCost.length > 0 && { futureCost }),
  });
  for (const sheet of unread)
    if (sheet.rows.length > 0) leftOut.push(`${sheet.place}: ${sheet.isHidden ? "hidden" : "not a sheet of a case"}`);
  const summary = isNatural ? ["The workbook's inflows were taken as natural."] : [];
  return { case: isNatural ? madeIncremental(valid) : valid, notes: { summary, leftOut, warnings } };
}

/** People hide the sheets that they do not edit, but also an old one that a copy has replaced. */
function sheetNamed(name: string, sheets: readonly Sheet[]): Sheet | undefined {
  const named = sheets.filter((candidate) => fold(candidate.name) === fold(name));
  const visible = named.filter(({ isHidden }) => !isHidden);
  const [sheet, again] = visible.length > 0 ? visible : named;
  if (again) refuse(again, `has the same name as ${sheet.place}`);
  const copy =
    sheet?.isHidden && sheets.find((other) => !other.isHidden && ` ${fold(other.name)} `.includes(` ${fold(name)} `));
  if (copy) refuse(sheet, `is hidden, and "${copy.name}" looks like its copy; keep one, named "${name}"`);
  return sheet;
}

function takeNaturalInflow({ id, draft }: Row): void {
  const natural = draft[NATURAL_INFLOW.name];
  if (!Array.isArray(natural)) refuse(id, "has no natural inflow; give one for every plant or for none");
  if ("inflow" in draft) refuse(id, "has both a natural and an incremental inflow; remove one");
  if (natural.some((flow) => flow < 0)) refuse(id, "has a negative natural inflow; only incremental ones can be");
  draft.inflow = natural;
  delete draft[NATURAL_INFLOW.name];
}

function madeIncremental(input: Case): Case {
  const natural = input.hydroPlants.map(({ inflow }) =>
    Array.from({ length: input.horizon.months }, (_, month) => valueAt(inflow, month)),
  );
  const flows = incrementalFlows(input.hydroPlants, natural);
  return { ...input, hydroPlants: input.hydroPlants.map((plant, index) => ({ ...plant, inflow: flows[index] })) };
}
