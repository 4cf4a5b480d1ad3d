import type { Case } from "../../lib/case/case.js";
import { InputError } from "../../lib/case/input-error.js";
import { NO_NOTES, readSource } from "../../lib/formats/loading/options.js";
import { extendOrigin } from "../../lib/formats/loading/origin.js";
import { yearScenarios } from "../../lib/planning/study/scenarios.js";
import { type InputFlags, type SolverFlags, solveOptionsOf } from "../arguments.js";
import { caseSourceOf } from "../case-source.js";
import type { EnsembleFlags } from "../ensemble/flags.js";
import { carryOut } from "../ensemble/run.js";
import { asksForDraws, draw, refuseInflowYear } from "../hedge/draw.js";
import type { DrawFlags } from "../hedge/flags.js";
import { checkOutputs } from "../report-output.js";

interface StudyFlags extends InputFlags, SolverFlags, EnsembleFlags, DrawFlags {
  scenarios?: string;
}

export async function studyCommand(path: string | undefined, flags: StudyFlags): Promise<void> {
  const { scenarios: table, inflowYears, inflows, inflowKind } = flags;
  if (asksForDraws(flags)) refuseInflowYear(flags.inflowYear);
  else if (table === undefined && inflowYears === undefined)
    throw new InputError([
      { place: "study", cause: "needs --inflow-years or --scenarios, or --scenario-count to draw them" },
    ]);
  const isKindOfScenarios = table !== undefined && inflows === undefined;
  const { load, stored } = await caseSourceOf(path, flags);
  const { case: input, origin } = await load({
    ...flags,
    inflowKind: isKindOfScenarios ? undefined : inflowKind,
  });
  await checkOutputs(path, flags);

  const { scenarios, notes, step } = await scenariosOf(input, flags);
  const order = { kind: "study", scenarios, options: solveOptionsOf(flags) } as const;
  await carryOut(input, order, extendOrigin(origin, step, notes), flags, stored);
}

/** `step` is what the origin records of them. */
async function scenariosOf(input: Case, flags: StudyFlags) {
  const { scenarios: table, inflowYears = "all", inflowKind } = flags;
  if (asksForDraws(flags)) return draw(input, flags, input.horizon.months);
  if (table === undefined) {
    const summary = ["Each scenario takes the record from its year in place of the case's inflows."];
    return { scenarios: yearScenarios(input, inflowYears), notes: { ...NO_NOTES, summary }, step: {} };
  }
  const { readScenarios } = await import("../../lib/formats/updates/read-scenarios.js");
  const file = await readSource(table);
  return { ...(await readScenarios(input, file, { inflowKind })), step: { scenarios: file, inflowKind } };
}
