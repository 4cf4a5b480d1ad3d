import type { Hedge } from "../../lib/planning/hedge/result.js";
import { exitCodeOf } from "../exit-codes.js";
import { deliver } from "../output.js";
import { describeHedge } from "../terminal/hedge-summary.js";

/** Gives a hedge's file, summary and exit code. */
export async function concludeHedge(result: Hedge, out: string | undefined): Promise<void> {
  await deliver(result, describeHedge(result), out);
  process.exitCode = exitCodeOf(result.status);
}
