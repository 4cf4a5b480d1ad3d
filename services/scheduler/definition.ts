import type { Case } from "../../lib/case/case.js";
import { InputError } from "../../lib/case/input-error.js";
import { LoadOptions } from "../../lib/contracts/generated/jusante/v1/ingestion.js";
import type { ScheduleDefinition as DefinitionMessage } from "../../lib/contracts/generated/jusante/v1/scheduler.js";
import { checkHedgeMethod, type HedgeRequest, hedgeFromMessage, hedgeToMessage } from "../../lib/contracts/hedge.js";
import { loadOptionsFromMessage } from "../../lib/contracts/load-options.js";
import { optionsFromMessage, optionsToMessage } from "../../lib/contracts/options.js";
import { resolveOptions } from "../../lib/formats/loading/options.js";
import { optionProblems } from "../../lib/optimise/solve.js";
import type { ScheduleDefinition } from "../../lib/store/schedules.js";
import { timingProblems } from "./times.js";

const NAME = /^[a-z\d][\w.-]{0,62}$/i;

/** @throws {InputError} if it is not a schedule that can be kept. */
export async function definitionFromMessage(message: DefinitionMessage, now: Date): Promise<ScheduleDefinition> {
  const { months, finalStorage } = await resolveOptions(loadOptionsFromMessage(LoadOptions.create(message)));
  const hedge = message.hedge && hedgeFromMessage(message.hedge);
  const definition = { ...message, months, finalStorage, options: optionsFromMessage(message.options), hedge };
  if (hedge) checkHedgeMethod(definition.options);
  const problems = [...timingProblems(definition, now), ...optionProblems(definition.options)];
  if (!NAME.test(definition.name)) {
    const cause = "must be up to 63 letters, digits, dots, hyphens and underscores, starting with a letter or a digit";
    problems.unshift({ place: "name", cause });
  }
  if (hedge?.scenarios)
    problems.push({ place: "scenarios", cause: "cannot be given: a schedule draws them anew as its months move" });
  if (hedge?.months !== undefined && months !== undefined)
    problems.push({ place: "months", cause: "is given twice, for the schedule and for its hedge" });
  if (hedge?.ending === "computed" && finalStorage !== undefined)
    problems.push({ place: "final storage", cause: "has no effect with a computed ending" });
  if (problems.length > 0) throw new InputError(problems);
  return definition;
}

/** The hedge of a case as it now stands, if the schedule hedges. */
export function hedgeOf({ hedge, months, finalStorage }: ScheduleDefinition, input: Case): HedgeRequest | undefined {
  if (!hedge) return undefined;
  const asked = hedge.months ?? months;
  return {
    ...hedge,
    ...(asked !== undefined && { months: Math.min(asked, input.horizon.months) }),
    // A computed ending would take the place of the final storage that was asked for.
    ...(finalStorage !== undefined && { ending: "case" }),
  };
}

export function definitionToMessage(definition: ScheduleDefinition): DefinitionMessage {
  const { months, finalStorage, options, hedge } = definition;
  return {
    ...definition,
    months,
    finalStorage: finalStorage?.toString(),
    options: optionsToMessage(options),
    hedge: hedge && hedgeToMessage(hedge),
  };
}
