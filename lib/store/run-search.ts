import type { Collection, Filter, IndexDescription } from "mongodb";
import { InputError } from "../case/input-error.js";
import { quote } from "../case/validation/fault.js";
import type { RunKindWord, RunStateWord } from "../contracts/enums.js";
import { REPEATABLE, THIS_FORMAT } from "./format.js";
import type { Label, RunDocument, RunRequest } from "./run-document.js";

/** The console shows this many of an id's last digits. */
const SHORT_ID_DIGITS = 8;
const SHORT_ID = /^[0-9a-f]{8,23}$/i;
const MOST_CANDIDATES = 10;
/** Few enough that other writes are not kept waiting. */
const RUNS_AT_ONCE = 500;

export interface RunFilter {
  readonly caseId?: string;
  readonly state?: RunStateWord;
  readonly labels: readonly Label[];
  readonly kind?: RunKindWord;
  readonly schedule?: string;
  readonly submittedBy?: string;
  readonly idempotencyKey?: string;
}

export const SEARCH_INDEXES: IndexDescription[] = [
  // These two are not partial, so that they also lead to the runs that have no search keys yet.
  { key: { shortId: 1, _id: 1 } },
  { key: { kind: 1, _id: -1 } },
  ...["replan.schedule", "submittedBy"].map((field) => ({
    key: { [field]: 1, _id: -1 } as const,
    partialFilterExpression: { [field]: { $exists: true } },
  })),
];

/** What follows from the rest of a run, and is stored only because an index cannot compute it. */
export function searchKeysOf(id: string, request: Pick<RunRequest, "hedge" | "ensemble">) {
  return { shortId: id.slice(-SHORT_ID_DIGITS), kind: kindOf(request) };
}

export function kindOf({ hedge, ensemble }: Pick<RunRequest, "hedge" | "ensemble">): RunKindWord {
  return ensemble?.kind ?? (hedge ? "hedge" : "plan");
}

export function queryOf(filter: RunFilter): Filter<RunDocument> {
  const { caseId, state, labels, kind, schedule, submittedBy, idempotencyKey } = filter;
  return {
    ...(caseId && { caseId }),
    ...(state && { state }),
    ...(labels.length > 0 && { labels: { $all: labels } }),
    ...(kind && ofKind(kind)),
    ...(schedule && { "replan.schedule": schedule }),
    ...(submittedBy && { submittedBy }),
    ...(idempotencyKey && { "idempotency.key": idempotencyKey }),
  };
}

/** A run that has no search keys yet is told by its shape. */
function ofKind(kind: RunKindWord): object {
  const shape =
    kind === "plan" || kind === "hedge"
      ? { hedge: { $exists: kind === "hedge" }, ensemble: { $exists: false } }
      : { "ensemble.kind": kind };
  return { kind: { $in: [kind, null] }, ...shape };
}

/**
 * The id of the one run that ends in the given digits. Any other text comes back as it is.
 * @throws {InputError} that lists the runs, if there are several.
 */
export async function resolveId(runs: Collection<RunDocument>, given: string): Promise<string> {
  if (!SHORT_ID.test(given)) return given;
  const ending = given.toLowerCase();
  const query: object = { shortId: { $in: [ending.slice(-SHORT_ID_DIGITS), null] }, _id: { $regex: `${ending}$` } };
  const found = await runs
    .find(query, { projection: { _id: 1 }, hint: SEARCH_INDEXES[0].key, limit: MOST_CANDIDATES + 1 })
    .toArray();
  if (found.length <= 1) return found[0]?._id ?? given;
  const ids = found.map(({ _id }, index) => (index < MOST_CANDIDATES ? _id : "and more")).join(", ");
  throw new InputError([{ place: `run ${quote(given)}`, cause: `is the end of several ids; give one of ${ids}` }]);
}

/** Gives search keys to some of the runs that an earlier release stored, and says whether there may be more. */
export async function addSearchKeys(runs: Collection<RunDocument>): Promise<boolean> {
  const lacking: object = { shortId: null, ...THIS_FORMAT };
  const projection = { "hedge.settings": 1, "ensemble.kind": 1 };
  const found = await runs.find(lacking, { projection, limit: RUNS_AT_ONCE }).toArray();
  const updates = found.map((run) => ({
    updateOne: { filter: { _id: run._id }, update: { $set: searchKeysOf(run._id, run) } },
  }));
  if (updates.length > 0) await runs.bulkWrite(updates, { ordered: false, ...REPEATABLE });
  return updates.length === RUNS_AT_ONCE;
}
