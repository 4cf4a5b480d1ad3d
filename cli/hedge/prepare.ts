import type { Case } from "../../lib/case/case.js";
import { InputError } from "../../lib/case/input-error.js";
import { underHedge, usualEnding } from "../../lib/formats/loading/hedge-notes.js";
import type { HedgeTableOptions } from "../../lib/formats/loading/hedge-table.js";
import { readSource } from "../../lib/formats/loading/options.js";
import { extendOrigin } from "../../lib/formats/loading/origin.js";
import type { Origin } from "../../lib/plan/origin.js";
import { type HedgeSettings, withDefaults } from "../../lib/planning/hedge/options.js";
import { type CaseSource, caseSourceOf } from "../case-source.js";
import type { RunFlags } from "../run-flags.js";
import { refuseInflowYear } from "./draw.js";
import { type HedgeFlags, hedgeSettingsOf } from "./flags.js";

export interface PreparedHedge {
  /** With the months after the hedge's own, where they serve to value the water left. */
  readonly input: Case;
  readonly settings: HedgeSettings;
  /** With the settings among its options. */
  readonly origin: Origin;
  readonly stored?: CaseSource["stored"];
}

/** Reads the case and the scenarios that the flags name. */
export async function prepareHedge(path: string | undefined, flags: HedgeFlags & RunFlags): Promise<PreparedHedge> {
  checkFlags(flags);
  const { scenarios: table, inflows, inflowKind } = flags;
  const source = await caseSourceOf(path, flags);
  const isKindOfScenarios = table !== undefined && inflows === undefined;
  const load = (months?: number) =>
    source.load({ ...flags, months, inflowKind: isKindOfScenarios ? undefined : inflowKind });
  const whole = await load();

  // A deck has no horizon or ending of its own to keep: it runs for years, and its final storage is only a stand-in.
  const isDeck = (whole.notes.brief ?? whole.origin.notes.brief) !== undefined;
  const asked = hedgeSettingsOf(flags);
  const given = table === undefined ? undefined : await readTable(whole.case, table, { ...flags, isDeck });
  const settings = { ...asked, ...given?.settings, ending: asked.ending ?? usualEnding(whole.origin, isDeck) };

  // The case's own ending belongs in the hedge's last month, as it does in that of a shortened plan.
  const { months, ending } = withDefaults(whole.case, settings);
  const loaded = ending === "case" && months !== whole.case.horizon.months ? await load(months) : whole;
  const step = { ...asked, ...given?.step };
  const origin = extendOrigin(loaded.origin, step, given?.notes);
  return {
    input: given?.levelMonths ? { ...loaded.case, loadLevelMonths: given.levelMonths } : loaded.case,
    settings,
    stored: source.stored,
    origin: { ...origin, notes: underHedge(origin.notes, { isDrawn: !given, ending }) },
  };
}

async function readTable(whole: Case, table: string, options: HedgeTableOptions) {
  const { readHedgeTable } = await import("../../lib/formats/loading/hedge-table.js");
  return readHedgeTable(whole, await readSource(table), options);
}

function checkFlags({ ending, finalStorage, inflowYear, scenarios }: HedgeFlags): void {
  if (ending === "computed" && finalStorage !== undefined)
    throw new InputError([{ place: "--final-storage", cause: "has no effect with --ending computed" }]);
  if (scenarios === undefined) refuseInflowYear(inflowYear);
}
