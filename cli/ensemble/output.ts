import { type Ensemble, hasFailed } from "../../lib/planning/ensemble.js";
import { EXIT } from "../exit-codes.js";
import { deliver } from "../output.js";
import { describeBacktest } from "../terminal/backtest-summary.js";
import { describeStudy } from "../terminal/study-summary.js";

/** Gives a study's or a backtest's file, summary and exit code. */
export async function concludeEnsemble(result: Ensemble, out: string | undefined): Promise<void> {
  await deliver(result, result.kind === "study" ? describeStudy(result) : describeBacktest(result), out);
  const failed = result.members.filter(hasFailed);
  if (failed.length === 0) process.exitCode = EXIT.success;
  else process.exitCode = failed.every(({ status }) => status === "infeasible") ? EXIT.infeasible : EXIT.failure;
}
