import { loadCase } from "../../lib/formats/loading/load-case.js";
import { solve } from "../../lib/optimise/solve.js";
import { withCase } from "../../lib/plan/plan.js";
import type { Language } from "../../lib/report/language.js";
import { type InputFlags, type SolverFlags, solveOptionsOf } from "../arguments.js";
import { exitCodeOf } from "../exit-codes.js";
import { abortOnInterrupt } from "../interrupt.js";
import { checkOutput, deliver, inputPaths } from "../output.js";
import { checkReport, writeReport } from "../report-output.js";
import { describeNotes } from "../terminal/notes.js";
import { print } from "../terminal/print.js";
import { iterationTable, statusLine } from "../terminal/progress.js";
import { summarise } from "../terminal/summary.js";

interface SolveFlags extends InputFlags, SolverFlags {
  out?: string;
  report?: string;
  language?: Language;
  verbose?: boolean;
}

export async function solveCommand(path: string, flags: SolveFlags): Promise<void> {
  const { case: input, notes } = await loadCase(path, flags);
  await checkOutput(flags.out, ...inputPaths(path, flags));
  await checkReport(flags.report, "--report", [...inputPaths(path, flags), flags.out]);
  print(process.stderr, describeNotes(notes));

  const signal = abortOnInterrupt();
  const display = flags.verbose ? iterationTable(process.stderr) : statusLine(process.stderr);
  const plan = await solve(input, { ...solveOptionsOf(flags), onProgress: display.show, signal }).finally(
    display.close,
  );
  if (signal.aborted) return print(process.stderr, ["Interrupted: no plan was written."]);

  const saved = withCase(plan, input);
  await deliver(saved, summarise(input, plan), flags.out);
  if (flags.report) await writeReport(saved, flags.report, flags, flags.out === "-" ? process.stderr : process.stdout);
  process.exitCode = exitCodeOf(plan.status);
}
