import { loadCase } from "../../lib/formats/loading/load-case.js";
import { withOrigin } from "../../lib/formats/loading/origin.js";
import { solve } from "../../lib/optimise/solve.js";
import { withCase } from "../../lib/plan/plan.js";
import type { Language } from "../../lib/report/language.js";
import { type InputFlags, type SolverFlags, solveOptionsOf } from "../arguments.js";
import { exitCodeOf } from "../exit-codes.js";
import { abortOnInterrupt } from "../interrupt.js";
import { checkOutput, deliver, inputPaths, printNotes } from "../output.js";
import { checkReport, writeReport } from "../report-output.js";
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
  const { case: input, notes, origin } = await loadCase(path, flags);
  await checkOutput(flags.out, ...inputPaths(path, flags));
  await checkReport(flags.report, "--report", [...inputPaths(path, flags), flags.out]);

  const signal = abortOnInterrupt();
  const display = flags.verbose ? iterationTable(process.stderr) : statusLine(process.stderr);
  const options = solveOptionsOf(flags);
  const plan = await solve(input, { ...options, onProgress: display.show, signal }).finally(display.close);
  if (signal.aborted) return print(process.stderr, ["Interrupted: no plan was written."]);

  const saved = withCase(withOrigin(plan, origin, options), input);
  await deliver(saved, summarise(input, saved), flags.out);
  if (flags.report) await writeReport(saved, flags.report, flags, flags.out === "-" ? process.stderr : process.stdout);
  printNotes(notes, flags);
  process.exitCode = exitCodeOf(plan.status);
}
