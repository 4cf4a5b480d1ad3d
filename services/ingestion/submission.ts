import { createHash } from "node:crypto";
import type { Case } from "../../lib/case/case.js";
import { InputError } from "../../lib/case/input-error.js";
import { LoadOptions, type SubmitRunRequest } from "../../lib/contracts/generated/jusante/v1/ingestion.js";
import { checkHedgeMethod, type HedgeRequest, hedgeFromMessage, hedgeOptionsOf } from "../../lib/contracts/hedge.js";
import { loadOptionsFromMessage } from "../../lib/contracts/load-options.js";
import { optionsFromMessage } from "../../lib/contracts/options.js";
import { orderFromMessage } from "../../lib/contracts/order.js";
import { originFromMessage } from "../../lib/contracts/origin.js";
import { underHedge, underPolicies, usualEnding } from "../../lib/formats/loading/hedge-notes.js";
import { extendOrigin } from "../../lib/formats/loading/origin.js";
import type { Origin } from "../../lib/plan/origin.js";
import { type Order, policiesOf, sizeOf } from "../../lib/planning/ensemble.js";
import { withDefaults } from "../../lib/planning/hedge/options.js";
import { Reader } from "../../lib/platform/reader.js";
import type { Blobs } from "../../lib/store/blobs.js";
import { writeHedgeRequest } from "../../lib/store/hedges.js";
import { existingCase } from "../../lib/store/messages.js";
import { readOrigin, writeRunOrigin } from "../../lib/store/origins.js";
import { labelsOf, type RunRequest, type StoredEnsemble } from "../../lib/store/run-document.js";
import type { Store } from "../../lib/store/store.js";
import { checkSubmission } from "./requests.js";
import type { ScenarioReading, ScenariosRead } from "./scenario-thread.js";

export type Submission = ReturnType<typeof submissionOf>;

const reader = new Reader<ScenarioReading, ScenariosRead>(new URL("./scenario-thread.js", import.meta.url));

/** @throws {InputError} for what is wrong whatever the case. */
export function submissionOf(message: SubmitRunRequest) {
  const { caseId, caseVersion, name, idempotencyKey, scenarioTable: inflows, scenarioKind } = message;
  const [options, labels] = [optionsFromMessage(message.options), labelsOf(message.labels)];
  checkSubmission(options, labels, idempotencyKey, name);
  const order = orderFromMessage(message);
  const hedge = message.hedge && hedgeFromMessage(message.hedge);
  const { inflows: table, inflowKind } = loadOptionsFromMessage(
    LoadOptions.create({ inflows, inflowKind: scenarioKind }),
  );
  if (hedge) checkHedgeMethod(options);
  if (hedge && order) refuse("hedge", `cannot be given together with a ${order.kind}`);
  if (table && !hedge) refuse("scenarioTable", "is for a hedge, and the request has none");
  if (table && hedge?.scenarios) refuse("scenarioTable", "cannot be given together with the hedge's scenarios");
  if (inflowKind && !table) refuse("scenarioKind", "describes a table of scenarios, and none was given");
  const origin = message.origin && originFromMessage(message.origin);
  return { caseId, caseVersion, name, options, labels, order, hedge, table, inflowKind, origin };
}

/** Tells a repeat. The version is as asked for: a repeat that asks for the latest is still one after a new upload. */
export function digestOf(submission: Submission): string {
  const { caseId, caseVersion, options, labels, order, hedge, table, inflowKind } = submission;
  const asked = [caseId, caseVersion, options.method, options.timeLimitSeconds, options.iterationLimit, labels];
  const kind = order ?? (hedge && { hedge, inflowKind });
  return createHash("sha256")
    .update(JSON.stringify(kind ? [...asked, kind] : asked))
    .update(submission.name)
    .update(table?.bytes ?? "")
    .digest("hex");
}

/** Stores what is too large for the run's document, and gives the rest. */
export async function writeRequest(store: Store, submission: Submission): Promise<RunRequest> {
  const { blobs } = store;
  const { caseId, options, labels, order } = submission;
  const stored = await existingCase(store, caseId, submission.caseVersion);
  const ofCase = submission.origin ?? (await readOrigin(blobs, stored.origin));
  const { hedge, origin } = submission.hedge
    ? await fitHedge(await blobs.read<Case>(stored.content), ofCase, submission.hedge, submission)
    : { hedge: undefined, origin: order && policiesOf(order) ? underPolicies(ofCase) : ofCase };
  return {
    caseId,
    caseVersion: stored.version,
    options,
    labels,
    name: submission.name || undefined,
    origin: await writeRunOrigin(blobs, origin, order?.options ?? { ...options, ...hedgeOptionsOf(submission.hedge) }),
    ensemble: order && (await writeEnsemble(blobs, order)),
    hedge: hedge && (await writeHedgeRequest(blobs, hedge)),
  };
}

/** Reads the table, and takes from the case's origin the defaults that the command line takes from its input. */
async function fitHedge(input: Case, ofCase: Origin, asked: HedgeRequest, { table, inflowKind }: Submission) {
  const isDeck = ofCase.notes.brief !== undefined;
  const given = table && (await reader.read({ input, table, inflowKind, months: asked.months, isDeck }));
  const hedge = {
    levelMonths: given?.levelMonths,
    ...asked,
    ...given?.settings,
    ending: asked.ending ?? usualEnding(ofCase, isDeck),
  };
  const origin = extendOrigin(ofCase, given?.step ?? {}, given?.notes);
  const notes = underHedge(origin.notes, { isDrawn: !hedge.scenarios, ending: withDefaults(input, hedge).ending });
  return { hedge, origin: { ...origin, notes } };
}

async function writeEnsemble(blobs: Blobs, order: Order): Promise<StoredEnsemble> {
  const policies = policiesOf(order);
  const counts = { members: sizeOf(order), endedMembers: 0, ...(policies && { policyCount: policies.length }) };
  return { kind: order.kind, order: await blobs.write(order), ...counts, turn: 1 };
}

function refuse(place: string, cause: string): never {
  throw new InputError([{ place, cause }]);
}
