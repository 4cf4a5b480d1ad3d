import type { Collection, Db, Filter, FindOneAndUpdateOptions, UpdateFilter } from "mongodb";
import type { InputProblem } from "../case/input-error.js";
import type { RunStateWord } from "../contracts/enums.js";
import type { EndingPlans } from "../contracts/generated/jusante/v1/hedge.js";
import type { Progress } from "../plan/plan.js";
import type { BlobReference } from "./blobs.js";
import { isDuplicateKey, REPEATABLE, readable, THIS_FORMAT } from "./format.js";
import { newId } from "./paging.js";
import { DeletedKeys, DeletedRunError } from "./retention/deleted-keys.js";
import { OPEN_STATES, type RunDocument, type RunRequest, type StoredPlan } from "./run-document.js";
import { searchKeysOf } from "./run-search.js";
import { runCollection, WITHOUT_PROGRESS } from "./runs.js";

/** These two bound a run's document, which MongoDB limits to 16 MB. */
const KEPT_ITERATIONS = 1000;
const KEPT_PROBLEMS = 20;
/** Broken or silent attempts after which a run, or a batch of members, is failed. */
export const MOST_FAILURES = 5;

export interface Timings {
  /** How long an attempt lasts without a heartbeat. */
  readonly leaseSeconds: number;
  /** How long a step may wait for its message before the sweeper looks at it. */
  readonly sweepSeconds: number;
}

/** The run as it now is, or null if it was not in a state to take the step. */
type Step = Promise<RunDocument | null>;

const after = (seconds: number) => new Date(Date.now() + 1000 * seconds);
const heldBy = (attempt: number) => ({ state: "solving", attempt, plan: { $exists: false } }) as const;
/** A run that ends is due at once, because its event still has to be published. */
const ending = (state: RunStateWord) => ({ state, endedAt: new Date(), dueAt: new Date() });
const rejection = (reason: string, problems: readonly InputProblem[]) => ({
  ...ending("rejected"),
  reason,
  problems: problems.slice(0, KEPT_PROBLEMS),
});
const closingAttempt = (attempt: number, reason?: string) => ({
  [`attempts.${attempt - 1}.endedAt`]: new Date(),
  [`attempts.${attempt - 1}.reason`]: reason,
});

/**
 * Every change that a run can undergo. Each is one update whose filter is its precondition, so that of any
 * repeated or competing steps exactly one takes effect; and each leaves `dueAt` set, but for `markPublished`.
 */
export class Transitions {
  private readonly runs: Collection<RunDocument>;
  private readonly deletedKeys: DeletedKeys;

  constructor(
    database: Db,
    private readonly timings: Timings,
    private readonly onNewState: (run: RunDocument) => void,
  ) {
    this.runs = runCollection(database);
    this.deletedKeys = new DeletedKeys(database);
  }

  /** A new run, or else the one that already has the request's idempotency key. With problems, it is rejected from the start. */
  async accept(request: RunRequest, problems?: readonly InputProblem[]): Promise<RunDocument> {
    const _id = newId();
    const run: RunDocument = {
      _id,
      ...searchKeysOf(_id, request),
      ...THIS_FORMAT,
      ...request,
      state: "accepted",
      acceptedAt: new Date(),
      attempt: 0,
      attempts: [],
      failures: 0,
      dueAt: this.nextSweep,
      ...(problems && rejection("it cannot be planned", problems)),
    };
    try {
      await this.runs.insertOne(run);
      await this.withdrawIfLate(run);
      this.onNewState(run);
      return run;
    } catch (error) {
      const first = isDuplicateKey(error) && request.idempotency && (await this.recall(request.idempotency.key));
      if (first) return first;
      throw error;
    }
  }

  /** For a repeat that was held up for so long that the key's run was stored, ended and deleted meanwhile. */
  private async withdrawIfLate({ _id, state, idempotency }: RunDocument): Promise<void> {
    const first = idempotency && (await this.deletedKeys.runOf(idempotency.key));
    if (!first || first === _id) return;
    const { deletedCount } = await this.runs.deleteOne({ _id, state });
    if (deletedCount === 1) throw new DeletedRunError(first);
  }

  /**
   * The run with an idempotency key. An empty update, as a read could show a run that is not yet on disk.
   * @throws {DeletedRunError} if that run was deleted.
   */
  async recall(key: string): Step {
    const run = await this.runs.findOneAndUpdate(
      { "idempotency.key": key },
      { $set: { "idempotency.key": key } },
      { projection: WITHOUT_PROGRESS },
    );
    if (run) return readable(run);
    const deleted = await this.deletedKeys.runOf(key);
    if (deleted) throw new DeletedRunError(deleted);
    return null;
  }

  /** Counts the try first, so that a case that kills assembly cannot do so for ever. */
  beginAssembly(id: string): Step {
    return this.step(id, { state: "accepted" }, { $inc: { assemblies: 1 } });
  }

  queue(id: string, model: BlobReference): Step {
    const $set = { state: "queued", model, queuedAt: new Date(), dueAt: this.nextSweep } as const;
    return this.step(id, { state: "accepted" }, { $set });
  }

  reject(id: string, reason: string, problems: readonly InputProblem[]): Step {
    return this.step(id, { state: "accepted" }, { $set: rejection(reason, problems) });
  }

  claim(id: string, solver: string, solverVersion: string): Step {
    return this.step(
      id,
      { state: "queued", ensemble: { $exists: false } },
      {
        $set: { state: "solving", progress: [], dueAt: after(this.timings.leaseSeconds) },
        $unset: { endingPlans: true },
        $inc: { attempt: 1 },
        $push: { attempts: { solver, solverVersion, startedAt: new Date() } },
      },
    );
  }

  /** Whether the lease was still the attempt's to renew. */
  async renew(id: string, attempt: number, progress: Progress[], endingPlans?: EndingPlans): Promise<boolean> {
    const { matchedCount } = await this.runs.updateOne(
      { _id: id, ...THIS_FORMAT, ...heldBy(attempt) },
      {
        $set: { dueAt: after(this.timings.leaseSeconds), ...(endingPlans && { endingPlans }) },
        $push: { progress: { $each: progress, $slice: -KEPT_ITERATIONS } },
      },
      REPEATABLE,
    );
    return matchedCount === 1;
  }

  /** From here on the run needs no solver: it can only be finished or cancelled. */
  handIn(id: string, attempt: number, plan: StoredPlan, progress: Progress[]): Step {
    const $set = { plan, progress: progress.slice(-KEPT_ITERATIONS), dueAt: this.nextSweep };
    return this.step(id, heldBy(attempt), { $set: { ...$set, ...closingAttempt(attempt) } });
  }

  finish(id: string): Step {
    return this.step(id, { state: "solving", plan: { $exists: true } }, { $set: ending("finished") });
  }

  /** Queues the run again, through no fault of its own. */
  handBack(id: string, attempt: number, reason: string): Step {
    const $set = { state: "queued", dueAt: this.nextSweep, ...closingAttempt(attempt, reason) } as const;
    return this.step(id, heldBy(attempt), { $set });
  }

  /**
   * Queues the run again, or fails it after `MOST_FAILURES`. With `ifDueBy`, does nothing if the lease was renewed
   * since.
   */
  failAttempt(run: RunDocument, reason: string, ifDueBy?: Date): Step {
    const failures = run.failures + 1;
    const next =
      failures < MOST_FAILURES
        ? ({ state: "queued", dueAt: this.nextSweep } as const)
        : { ...ending("failed"), reason: `no plan after ${failures} failed attempts; in the last, ${reason}` };
    return this.step(
      run._id,
      { ...heldBy(run.attempt), ...(ifDueBy && { dueAt: { $lte: ifDueBy } }) },
      { $set: { ...next, failures, ...closingAttempt(run.attempt, reason) } },
    );
  }

  /** For a case that every other attempt would refuse too. */
  failAtOnce(id: string, attempt: number, reason: string): Step {
    return this.step(id, heldBy(attempt), {
      $set: { ...ending("failed"), reason, ...closingAttempt(attempt, reason) },
    });
  }

  /** Uses up an ensemble's turn, so that a message that was repeated does not give it a second place in the queue. */
  async takeTurn(id: string, turn: number): Step {
    const current = { "ensemble.turn": turn };
    const next = { "ensemble.turn": turn + 1, dueAt: this.nextSweep };
    return (
      (await this.step(id, { ...current, state: "solving" }, { $set: next }, REPEATABLE)) ??
      this.step(id, { ...current, state: "queued" }, { $set: { ...next, state: "solving" } }, REPEATABLE)
    );
  }

  countMembers(id: string, ended: number): Step {
    return this.step(id, { state: "solving" }, { $inc: { "ensemble.endedMembers": ended } }, REPEATABLE);
  }

  finishEnsemble(id: string, result: BlobReference, members: number, failed: number): Step {
    const outcome = { "ensemble.result": result, "ensemble.endedMembers": members, "ensemble.failedMembers": failed };
    return this.step(id, { state: { $in: OPEN_STATES } }, { $set: { ...ending("finished"), ...outcome } });
  }

  failEnsemble(id: string, reason: string): Step {
    return this.step(id, { state: { $in: OPEN_STATES } }, { $set: { ...ending("failed"), reason } });
  }

  cancel(id: string): Step {
    const $set = {
      ...ending("cancelled"),
      "attempts.$[open].endedAt": new Date(),
      "attempts.$[open].reason": "the run was cancelled",
    };
    const openAttempt = { "open.endedAt": { $exists: false } };
    return this.step(
      id,
      { state: { $in: OPEN_STATES } },
      { $set, $unset: { plan: true } },
      { arrayFilters: [openAttempt] },
    );
  }

  /**
   * Claims the resending of an overdue run's message, so that only one sweeper does it. Being a durable write, it also
   * proves that the state about to be announced is on disk.
   */
  postpone({ _id, state, dueAt }: RunDocument): Step {
    return this.step(_id, { state, dueAt }, { $set: { dueAt: this.nextSweep } });
  }

  async markPublished(id: string, streamLife: string): Promise<void> {
    await this.runs.updateOne(
      { _id: id, ...THIS_FORMAT, endedAt: { $exists: true } },
      { $set: { publishedIn: streamLife }, $unset: { dueAt: true } },
      REPEATABLE,
    );
  }

  /** Marks for publishing again the runs whose events went to a stream since recreated, and says how many. */
  async unpublishLost(streamLife: string, endedSince: Date): Promise<number> {
    const { modifiedCount } = await this.runs.updateMany(
      { ...THIS_FORMAT, publishedIn: { $exists: true, $ne: streamLife }, endedAt: { $gte: endedSince } },
      [{ $set: { dueAt: "$endedAt" } }, { $unset: "publishedIn" }],
      REPEATABLE,
    );
    return modifiedCount;
  }

  private async step(
    id: string,
    precondition: Filter<RunDocument>,
    change: UpdateFilter<RunDocument>,
    settings: FindOneAndUpdateOptions = {},
  ): Step {
    const options = {
      returnDocument: "after",
      projection: WITHOUT_PROGRESS,
      ...settings,
      includeResultMetadata: false,
    } as const;
    const run = await this.runs.findOneAndUpdate({ _id: id, ...THIS_FORMAT, ...precondition }, change, options);
    if (run && change.$set?.state) this.onNewState(run);
    return run;
  }

  private get nextSweep(): Date {
    return after(this.timings.sweepSeconds);
  }
}
