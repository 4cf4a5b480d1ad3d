import { monthIndex, monthLabel } from "../../case/calendar.js";
import type { Case, Series } from "../../case/case.js";
import { valueAt } from "../../case/series.js";
import { validateCase } from "../../case/validation/validation.js";
import { knownPlants } from "../sector/known-plants.js";
import { ITAIPU } from "../sector/register.js";
import { refuse } from "../tables/sheet.js";
import { isRecent, withForecastMonths, withRecentInflows } from "./known-inflows.js";
import { incrementalFromNatural } from "./natural-inflows.js";
import { withObservedVolumes } from "./observed-volumes.js";
import { surprisesIn } from "./surprises.js";
import type { InflowUpdate, MonthlyFigure, Remarks, Update, Updates } from "./updates.js";

const KIND_REASONS = {
  option: "as stated",
  table: "as the table says",
  default: "since the table does not say (see --inflow-kind)",
};

export interface UpdatedCase extends Remarks {
  readonly case: Case;
}

/** By plant or subsystem, and then by month; empty where the update has no figure. */
type Given = (number | undefined)[][];

/**
 * A new case with the updates' figures; whatever they do not mention stays as it was.
 * @throws {InputError} if an update does not fit the case.
 */
export function applyUpdates(input: Case, { inflows, volumes, demand }: Updates): UpdatedCase {
  const remarks: Remarks = { notes: [], warnings: [] };
  let updated = input;
  if (inflows) updated = withForecastAndPast(updated, inflows, remarks);
  if (volumes) updated = withObservedVolumes(updated, volumes, remarks);
  if (demand) updated = withDemand(updated, demand, remarks);
  for (const update of [inflows, volumes, demand]) {
    remarks.notes.push(...(update?.notes ?? []));
    remarks.warnings.push(...(update?.warnings ?? []));
    if (update?.skipped.length)
      remarks.notes.push(`Not read in ${update.source}: ${update.skipped.slice(0, 20).join(", ")}.`);
  }
  const valid = validateCase(updated);
  remarks.warnings.push(...surprisesIn(input, valid));
  return { case: valid, ...remarks };
}

function withForecastAndPast(input: Case, update: InflowUpdate, remarks: Remarks): Case {
  const ahead = { ...update, figures: update.figures.filter((figure) => !isRecent(input, figure)) };
  // A table with nothing for the horizon is an old forecast, unless it is observed or ends with the month just before.
  const last = [...new Set(update.figures.map(({ month }) => month))].sort().at(-1) ?? "";
  const { start } = input.horizon;
  const isPastAlone = last < start && last >= monthLabel(start, update.isObserved ? -12 : -1);
  if (isPastAlone) remarks.warnings.push(`${update.source} ends before the horizon, so it changes no plan's inflows.`);
  const reaches = ahead.figures.some(({ month }) => month >= input.horizon.start);
  const updated = isPastAlone
    ? input
    : withForecastMonths(withInflows(input, reaches ? ahead : update, remarks), ahead);
  return withRecentInflows(updated, update, remarks);
}

export function withInflows(input: Case, update: InflowUpdate, { notes, warnings }: Remarks): Case {
  const { given, coverage } = onHorizon(input, input.hydroPlants, "plants", update);
  notes.push(`Inflows from ${update.source}, taken as ${update.kind} ${KIND_REASONS[update.kindFrom]}: ${coverage}.`);
  const flows = update.kind === "natural" ? incrementalFromNatural(input, given, update, warnings) : given;
  const hydroPlants = input.hydroPlants.map((plant, index) =>
    flows[index].length > 0 ? { ...plant, inflow: overlaid(input, plant.inflow, flows[index]) } : plant,
  );
  return { ...input, hydroPlants };
}

function withDemand(input: Case, update: Update<MonthlyFigure>, remarks: Remarks): Case {
  const { notes } = remarks;
  const { given: stated, coverage } = onHorizon(input, input.subsystems, "subsystems", update);
  notes.push(`Demand from ${update.source}: ${coverage}.`);
  const given = withAddedDemand(input, stated, update, remarks);
  const scaled: string[] = [];
  const subsystems = input.subsystems.map((subsystem, index) => {
    if (given[index].length === 0) return subsystem;
    const updated = { ...subsystem, demand: overlaid(input, subsystem.demand, given[index]) };
    const levels = Object.entries(subsystem.byLevel ?? {}).flatMap(([id, level]) => {
      if (level.demand === undefined) return [];
      const figures = given[index].map((mean, month) => {
        const before = valueAt(subsystem.demand, month);
        return mean === undefined || before === 0 ? mean : mean * (valueAt(level.demand, month) / before);
      });
      return [[id, { ...level, demand: overlaid(input, level.demand, figures) }] as const];
    });
    if (levels.length === 0) return updated;
    scaled.push(subsystem.id);
    return { ...updated, byLevel: { ...subsystem.byLevel, ...Object.fromEntries(levels) } };
  });
  if (scaled.length > 0)
    notes.push(`Each load level's demand follows the month's in proportion: ${scaled.join(", ")}.`);
  return { ...input, subsystems };
}

/** ONS's load leaves out Paraguay and Itaipu's own use, which a deck's demand includes. */
function withAddedDemand(
  input: Case,
  given: Given,
  update: Update<MonthlyFigure>,
  { notes, warnings }: Remarks,
): Given {
  const { source, leavesOutAdditions } = update;
  const loads = "the loads of Paraguay and Itaipu";
  for (const [index, { id, addedDemand }] of input.subsystems.entries()) {
    const month = given[index].findIndex((load) => load !== undefined);
    if (addedDemand === undefined || month < 0) continue;
    const size = `${Math.round(valueAt(addedDemand, month))} MW in ${monthLabel(input.horizon.start, month)}`;
    const outcome = leavesOutAdditions
      ? "are added to it, as ONS's load leaves them out"
      : "are not added to it, as its figures are taken to include them; ONS's load does not";
    notes.push(`${source}: ${loads} in ${id} (${size}) ${outcome}.`);
  }
  if (!leavesOutAdditions) return given;
  const hasItaipu = knownPlants(input).some(({ entry }) => entry?.code === ITAIPU);
  if (hasItaipu && input.subsystems.every(({ addedDemand }) => addedDemand === undefined)) {
    const advice = "If it came from a deck that has them in c_adic.dat, import the deck again";
    warnings.push(`${source} leaves out ${loads}, and the case has no addedDemand to make up for them. ${advice}.`);
  }
  return given.map((loads, index) =>
    loads.map((load, month) =>
      load === undefined ? load : load + valueAt(input.subsystems[index].addedDemand, month),
    ),
  );
}

function onHorizon({ horizon }: Case, items: readonly { id: string }[], noun: string, update: Update<MonthlyFigure>) {
  const place = update.source;
  const positions = new Map(items.map(({ id }, position) => [id, position]));
  const given: Given = items.map(() => []);
  const [inside, outside] = [new Set<string>(), new Set<string>()];
  for (const { id, month, value } of update.figures) {
    const position = positions.get(id) ?? refuse({ place }, `"${id}" is not among the case's ${noun}`);
    const offset = monthIndex(month) - monthIndex(horizon.start);
    const isInside = offset >= 0 && offset < horizon.months;
    (isInside ? inside : outside).add(month);
    if (isInside) given[position][offset] = value;
  }
  if (inside.size === 0) {
    const planned = spanOf([horizon.start, monthLabel(horizon.start, horizon.months - 1)]);
    refuse({ place }, `covers ${spanOf(outside)}, but the case covers ${planned}`);
  }
  const count = given.filter((figures) => figures.length > 0).length;
  const unused = outside.size > 0 ? `; months outside the horizon are not used (${outside.size})` : "";
  return {
    given,
    coverage: `${count} of ${items.length} ${noun}, ${inside.size} of ${horizon.months} months${unused}`,
  };
}

function overlaid({ horizon }: Case, series: Series | undefined, given: Given[number]): number[] {
  return Array.from({ length: horizon.months }, (_, month) => given[month] ?? valueAt(series, month));
}

function spanOf(months: Iterable<string>): string {
  const sorted = [...months].sort();
  return [...new Set([sorted[0], sorted.at(-1)])].join(" to ");
}
