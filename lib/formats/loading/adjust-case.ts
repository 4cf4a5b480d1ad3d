import { monthLabel } from "../../case/calendar.js";
import type { Case } from "../../case/case.js";
import { withRecordedInflows } from "../../case/inflow-record.js";
import { InputError } from "../../case/input-error.js";
import { withFinalStorage } from "../../case/useful-volume.js";
import { windowOf } from "../../case/window.js";
import type { Origin } from "../../plan/origin.js";
import type { NamedBytes } from "../tables/sheet.js";
import { type LoadedCase, type LoadOptions, NO_NOTES, resolveOptions } from "./options.js";
import { extendOrigin } from "./origin.js";

/** Applies options in the order that lets each see the ones before: months, levels, inflow year, tables, final storage. */
export async function adjustCase(loaded: LoadedCase, options: LoadOptions<NamedBytes>): Promise<LoadedCase> {
  const { months, inflowYear, finalStorage, levelMonths, physicalOnly, deck, ...tables } = options;
  if (deck !== undefined)
    throw new InputError([{ place: "deck", cause: "chooses among decks, and the input is not one" }]);
  if (physicalOnly)
    throw new InputError([
      { place: "physical only", cause: "leaves out a deck's operating limits, and the input is not a deck" },
    ]);
  const notes = structuredClone(loaded.notes);
  const { summary, warnings } = notes;
  let input = loaded.case;

  if (months !== undefined) input = windowOf(input, 0, months);
  if (input.futureCost?.length && input.horizon.months < loaded.case.horizon.months) {
    const [meant, used] = [loaded.case, input].map(({ horizon }) => monthLabel(horizon.start, horizon.months - 1));
    warnings.push(
      `The future cost was meant for the water left at the end of ${meant}, and now prices that of ${used}.`,
    );
  }
  if (levelMonths !== undefined) input = withLevelMonths(input, levelMonths);
  if (inflowYear !== undefined) {
    input = withRecordedInflows(input, inflowYear);
    summary.push(
      `Inflows: ${inflowYear === "mean" ? "each month's mean over the record" : `the record from ${inflowYear}`}.`,
    );
  }
  if (tables.inflows || tables.volumes || tables.demand) {
    const [{ readUpdates }, { applyUpdates }] = await Promise.all([
      import("../updates/read-updates.js"),
      import("../updates/apply-updates.js"),
    ]);
    const updated = applyUpdates(input, await readUpdates(input, tables));
    input = updated.case;
    summary.push(...updated.notes);
    warnings.push(...updated.warnings);
  }
  if (finalStorage !== undefined) {
    input = withFinalStorage(input, finalStorage);
    if (input.penalties?.finalVolume === undefined)
      warnings.push("The final storage is a hard limit, as the case has no penalties.finalVolume.");
  } else if (tables.volumes || input.horizon.months < loaded.case.horizon.months) {
    const hasTargets = input.hydroPlants.some(({ minFinalVolume }) => minFinalVolume !== undefined);
    if (hasTargets) summary.push("The case's final volumes stay as they were; --final-storage sets them anew.");
  }
  return { case: input, notes };
}

/** The same for a case that was read earlier, whose origin gains this step. */
export async function adjustStoredCase(
  input: Case,
  origin: Origin,
  given: LoadOptions,
): Promise<LoadedCase & { origin: Origin }> {
  const options = await resolveOptions(given);
  const updated = await adjustCase({ case: input, notes: NO_NOTES }, options);
  return { ...updated, origin: extendOrigin(origin, options, updated.notes) };
}

export function withLevelMonths(input: Case, levelMonths: number): Case {
  const { loadLevels, horizon } = input;
  if (loadLevels?.length) return { ...input, loadLevelMonths: Math.min(levelMonths, horizon.months) };
  if (levelMonths === 0) return input;
  throw new InputError([{ place: "level months", cause: "must be 0, as the case has no load levels" }]);
}
