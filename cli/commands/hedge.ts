import type { Hedge } from "../../lib/planning/hedge/result.js";
import { hedge } from "../../lib/threads/runners.js";
import type { EnsembleFlags } from "../ensemble/flags.js";
import type { HedgeFlags } from "../hedge/flags.js";
import { concludeHedge } from "../hedge/output.js";
import { type PreparedHedge, prepareHedge } from "../hedge/prepare.js";
import { abortOnInterrupt } from "../interrupt.js";
import { printNotes } from "../output.js";
import { checkOutputs, writeReport } from "../report-output.js";
import { print } from "../terminal/print.js";
import { runProgress } from "../terminal/progress.js";

interface Flags extends HedgeFlags, Omit<EnsembleFlags, "inflowYears"> {
  verbose?: boolean;
}

export async function hedgeCommand(path: string | undefined, flags: Flags): Promise<void> {
  const { out, report, server } = flags;
  const prepared = await prepareHedge(path, flags);
  await checkOutputs(path, flags);

  const result =
    server === undefined
      ? await hedgeHere(prepared, flags)
      : await (await import("../remote/fleet.js")).hedgeOnFleet(prepared, { ...flags, server });
  if (!result) return;
  await concludeHedge(result, out);
  if (report) await writeReport(result, report, flags, out === "-" ? process.stderr : process.stdout);
  printNotes(prepared.origin.notes, flags);
}

/** Hedges on this machine, showing progress. There is no result if it is interrupted. */
async function hedgeHere({ input, settings, origin }: PreparedHedge, flags: Flags): Promise<Hedge | undefined> {
  const signal = abortOnInterrupt();
  const { close, ...listeners } = runProgress(process.stderr, flags.verbose);
  const result = await hedge(input, { ...settings, ...listeners, threads: flags.threads, signal }).finally(close);
  if (!signal.aborted) return { ...result, origin };
  print(process.stderr, ["Interrupted: no hedge was written."]);
}
