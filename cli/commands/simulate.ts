import { stat } from "node:fs/promises";
import { isSameFile } from "../../lib/formats/files/files.js";
import { loadCase } from "../../lib/formats/loading/load-case.js";
import { NO_NOTES, readSource } from "../../lib/formats/loading/options.js";
import { extendOrigin } from "../../lib/formats/loading/origin.js";
import { readSchedule } from "../../lib/formats/results/schedule-file.js";
import { refuse } from "../../lib/formats/tables/sheet.js";
import { withCase } from "../../lib/plan/plan.js";
import { simulate } from "../../lib/planning/simulation/simulation.js";
import type { InputFlags } from "../arguments.js";
import { exitCodeOf } from "../exit-codes.js";
import { checkOutput, deliver, inputPaths, printNotes } from "../output.js";
import { summarise } from "../terminal/summary.js";

interface SimulateFlags extends InputFlags {
  out?: string;
}

export async function simulateCommand(path: string, schedulePath: string, flags: SimulateFlags): Promise<void> {
  const { out } = flags;
  const loaded = await loadCase(path, flags);
  const { schedule, notes } = await readSchedule(loaded.case, schedulePath);
  if (out && (await isSameFile(schedulePath, out))) refuse({ place: out }, "--out would overwrite the schedule");
  await checkOutput(out, ...inputPaths(path, flags));
  // A pipe cannot be read a second time.
  const file = (await stat(schedulePath)).isFile() ? await readSource(schedulePath) : undefined;
  const origin = extendOrigin(loaded.origin, { schedule: file }, { ...NO_NOTES, summary: notes });

  const plan = { ...(await simulate(loaded.case, schedule)), origin };
  await deliver(withCase(plan, loaded.case), summarise(loaded.case, plan), out);
  printNotes(origin.notes, flags);
  process.exitCode = exitCodeOf(plan.status);
}
