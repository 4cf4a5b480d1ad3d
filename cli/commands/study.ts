import type { Case } from "../../lib/case/case.js";
import { InputError } from "../../lib/case/input-error.js";
import { loadCase } from "../../lib/formats/loading/load-case.js";
import { yearScenarios } from "../../lib/planning/study/scenarios.js";
import { type InputFlags, type SolverFlags, solveOptionsOf } from "../arguments.js";
import { carryOut } from "../ensemble.js";
import type { EnsembleFlags } from "../ensemble-flags.js";
import { checkOutput, inputPaths } from "../output.js";
import { describeNotes } from "../terminal/notes.js";
import { print } from "../terminal/print.js";

interface StudyFlags extends InputFlags, SolverFlags, EnsembleFlags {
  scenarios?: string;
}

export async function studyCommand(path: string, flags: StudyFlags): Promise<void> {
  const { scenarios: table, inflowYears, inflows, inflowKind, out } = flags;
  if (table === undefined && inflowYears === undefined)
    throw new InputError([{ place: "study", cause: "needs --inflow-years or --scenarios" }]);
  const isKindOfScenarios = table !== undefined && inflows === undefined;
  const { case: input, notes } = await loadCase(path, {
    ...flags,
    inflowKind: isKindOfScenarios ? undefined : inflowKind,
  });
  await checkOutput(out, ...inputPaths(path, flags), ...(table === undefined ? [] : [table]));
  print(process.stderr, describeNotes(notes));

  const scenarios = await scenariosOf(input, flags);
  await carryOut(input, { kind: "study", scenarios, options: solveOptionsOf(flags) }, flags);
}

async function scenariosOf(input: Case, { scenarios: table, inflowYears = "all", inflowKind }: StudyFlags) {
  if (table === undefined) {
    const scenarios = yearScenarios(input, inflowYears);
    print(process.stderr, ["Each scenario takes the record from its year in place of the case's inflows."]);
    return scenarios;
  }
  const { readScenarios } = await import("../../lib/formats/updates/read-scenarios.js");
  const { scenarios, notes } = await readScenarios(input, table, { inflowKind });
  print(process.stderr, describeNotes(notes));
  return scenarios;
}
