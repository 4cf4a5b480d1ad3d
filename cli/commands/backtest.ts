import { InputError } from "../../lib/case/input-error.js";
import { loadCase } from "../../lib/formats/loading/load-case.js";
import { NO_NOTES } from "../../lib/formats/loading/options.js";
import { extendOrigin } from "../../lib/formats/loading/origin.js";
import type { ForecasterName } from "../../lib/planning/backtest/result.js";
import { recordedYears } from "../../lib/planning/study/scenarios.js";
import { type InputFlags, type SolverFlags, solveOptionsOf } from "../arguments.js";
import { carryOut } from "../ensemble.js";
import type { EnsembleFlags } from "../ensemble-flags.js";
import { checkOutput, inputPaths } from "../output.js";

interface BacktestFlags extends InputFlags, SolverFlags, EnsembleFlags {
  forecaster: ForecasterName;
  lookAhead?: number;
}

export async function backtestCommand(path: string, flags: BacktestFlags): Promise<void> {
  if (flags.inflowYears === undefined) throw new InputError([{ place: "backtest", cause: "needs --inflow-years" }]);
  const { case: input, origin } = await loadCase(path, flags);
  await checkOutput(flags.out, ...inputPaths(path, flags));
  const years = recordedYears(input, flags.inflowYears);
  const notes = { ...NO_NOTES, summary: ["Each year takes its inflows from the record, in place of the case's."] };

  const options = { ...solveOptionsOf(flags), forecaster: flags.forecaster, lookAheadMonths: flags.lookAhead };
  await carryOut(input, { kind: "backtest", years, options }, extendOrigin(origin, {}, notes), flags);
}
