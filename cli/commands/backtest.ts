import { withProvisionalRecord } from "../../lib/case/inflow-record.js";
import { InputError } from "../../lib/case/input-error.js";
import { underPolicies } from "../../lib/formats/loading/hedge-notes.js";
import { NO_NOTES } from "../../lib/formats/loading/options.js";
import { extendOrigin } from "../../lib/formats/loading/origin.js";
import { recordedYears } from "../../lib/planning/study/scenarios.js";
import { caseSourceOf } from "../case-source.js";
import { type BacktestFlags, backtestOptionsOf } from "../ensemble/backtest-flags.js";
import type { EnsembleFlags } from "../ensemble/flags.js";
import { carryOut } from "../ensemble/run.js";
import { checkOutputs } from "../report-output.js";

export async function backtestCommand(path: string | undefined, flags: BacktestFlags & EnsembleFlags): Promise<void> {
  const { inflowYears } = flags;
  if (inflowYears === undefined) throw new InputError([{ place: "backtest", cause: "needs --inflow-years" }]);
  const options = backtestOptionsOf(flags);
  const { load, stored } = await caseSourceOf(path, flags);
  const { case: input, origin } = await load(flags);
  await checkOutputs(path, flags);
  // Provisional years are tested only when they are named.
  const years = recordedYears(inflowYears === "all" ? input : withProvisionalRecord(input), inflowYears);
  const notes = { ...NO_NOTES, summary: ["Each year takes its inflows from the record, in place of the case's."] };
  const noted = extendOrigin(options.policies ? underPolicies(origin) : origin, {}, notes);
  await carryOut(input, { kind: "backtest", years, options }, noted, flags, stored);
}
