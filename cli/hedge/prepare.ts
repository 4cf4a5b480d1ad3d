import type { Case } from "../../lib/case/case.js";
import { InputError } from "../../lib/case/input-error.js";
import { windowOf } from "../../lib/case/window.js";
import { loadCase } from "../../lib/formats/loading/load-case.js";
import { readSource } from "../../lib/formats/loading/options.js";
import { extendOrigin } from "../../lib/formats/loading/origin.js";
import type { Origin } from "../../lib/plan/origin.js";
import type { HedgeSettings } from "../../lib/planning/hedge/options.js";
import { type HedgeFlags, hedgeSettingsOf } from "./flags.js";

export interface PreparedHedge {
  /** With the months after the hedge's own, which value the water left. */
  readonly input: Case;
  readonly settings: HedgeSettings;
  /** With the settings among its options. */
  readonly origin: Origin;
}

/** Reads the case and the scenarios that the flags name. */
export async function prepareHedge(path: string, flags: HedgeFlags): Promise<PreparedHedge> {
  const { scenarios: table, inflows, inflowKind } = flags;
  if (flags.ending === "computed" && flags.finalStorage !== undefined)
    throw new InputError([{ place: "--final-storage", cause: "has no effect with --ending computed" }]);
  const isKindOfScenarios = table !== undefined && inflows === undefined;
  const options = { ...flags, months: undefined, inflowKind: isKindOfScenarios ? undefined : inflowKind };
  const { case: input, origin } = await loadCase(path, options);
  const asked = hedgeSettingsOf(flags);
  const step = { ...asked, risk: asked.risk && `${asked.risk.alpha},${asked.risk.lambda}` };
  if (table === undefined) return { input, settings: asked, origin: extendOrigin(origin, step) };

  const { readScenarios } = await import("../../lib/formats/updates/read-scenarios.js");
  const file = await readSource(table);
  const window = windowOf(input, 0, asked.months ?? input.horizon.months);
  const { scenarios, notes } = await readScenarios(window, file, { inflowKind });
  return {
    input,
    settings: { ...asked, scenarios },
    origin: extendOrigin(origin, { ...step, scenarios: file, inflowKind }, notes),
  };
}
