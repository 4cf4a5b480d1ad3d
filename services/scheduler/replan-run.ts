import type { Case } from "../../lib/case/case.js";
import { InputError } from "../../lib/case/input-error.js";
import { hedgeOptionsOf } from "../../lib/contracts/hedge.js";
import { underHedge } from "../../lib/formats/loading/hedge-notes.js";
import { extendOrigin } from "../../lib/formats/loading/origin.js";
import type { Plan } from "../../lib/plan/plan.js";
import { withDefaults } from "../../lib/planning/hedge/options.js";
import { traceHeaders } from "../../lib/platform/telemetry/tracing.js";
import { UnreadableError } from "../../lib/store/format.js";
import { existingCase } from "../../lib/store/messages.js";
import { readOrigin, writeRunOrigin } from "../../lib/store/origins.js";
import { optimalPlanOf } from "../../lib/store/replans.js";
import type { Firing } from "../../lib/store/run-document.js";
import { firingKey, labelsOf, type RunDocument, replannedCaseId } from "../../lib/store/run-document.js";
import type { ScheduleDocument } from "../../lib/store/schedules.js";
import type { Store } from "../../lib/store/store.js";
import { currentCase } from "./current-case.js";
import { readFeed } from "./feed.js";
import type { LastPlan } from "./unobserved-volumes.js";

/**
 * The one run of a firing, however often this is called and by however many. A firing that cannot be planned gets a
 * rejected run, so that subscribers hear of it as they would of a plan.
 */
export async function runOf(
  store: Store,
  { _id, definition }: ScheduleDocument,
  firing: Firing,
  now: Date,
): Promise<RunDocument> {
  const { blobs, cases, feeds, transitions } = store;
  const key = firingKey(_id, firing);
  const earlier = await transitions.recall(key);
  if (earlier) return earlier;

  const { name, caseId, months, finalStorage, options } = definition;
  const [source, feed] = await Promise.all([existingCase(store, caseId, 0), feeds.of(caseId)]);
  const replan = {
    ...firing,
    schedule: name,
    sourceCaseId: caseId,
    sourceCaseVersion: source.version,
    dataRevision: feed.revision,
  };
  const request = {
    options,
    hedge: definition.hedge && { settings: definition.hedge },
    submittedBy: firing.submittedBy,
    labels: labelsOf({ schedule: name }),
    // No client's request has this digest, so none is given the run as its own.
    idempotency: { key, requestSha256: "" },
    ...traceHeaders(),
  };
  try {
    const [input, figures] = await Promise.all([blobs.read<Case>(source.content), readFeed(blobs, feed)]);
    const {
      case: current,
      hedge,
      ...making
    } = currentCase(input, definition, now, figures, await lastPlanOf(store, firing));
    const ofSource = await readOrigin(blobs, source.origin);
    const tables = [...ofSource.tables, ...(figures.tables ?? []).map(({ sending: _, ...table }) => table)];
    const summary = [
      `Replanned by the schedule ${name}, from version ${source.version} of case ${caseId}.`,
      ...making.notes,
    ];
    const notes = { summary, leftOut: [], warnings: making.warnings };
    const ofReplan = hedge
      ? underHedge(ofSource.notes, { isDrawn: true, ending: withDefaults(current, hedge).ending })
      : ofSource.notes;
    const origin = extendOrigin({ ...ofSource, tables, notes: ofReplan }, { months, finalStorage }, notes);
    const stored = await cases.add(replannedCaseId(name), current, origin);
    return await transitions.accept({
      ...request,
      caseId: stored.caseId,
      caseVersion: stored.version,
      origin: await writeRunOrigin(blobs, origin, { ...options, ...hedgeOptionsOf(hedge) }),
      hedge: hedge && { settings: hedge },
      replan: { ...replan, ...making },
    });
  } catch (error) {
    if (!(error instanceof InputError || error instanceof UnreadableError)) throw error;
    const problems = error instanceof InputError ? error.problems : [{ place: "store", cause: error.message }];
    return transitions.accept({ ...request, caseId, caseVersion: source.version, replan }, problems);
  }
}

async function lastPlanOf({ runs, blobs }: Store, { previousRunId }: Firing): Promise<LastPlan | undefined> {
  const run = previousRunId ? await runs.find(previousRunId) : null;
  const plan = optimalPlanOf(run);
  if (!run?.model || !plan) return undefined;
  return {
    input: await blobs.read<Case>(run.model),
    plan: await blobs.read<Plan>(plan.content),
    unobservedVolumes: run.replan?.unobservedVolumes,
  };
}
