import type { Collection, Db } from "mongodb";
import { quote } from "../../case/validation/fault.js";
import type { BatchDocument } from "../batches.js";
import type { CaseDocument } from "../cases.js";
import { DURABLE, readable, THIS_FORMAT } from "../format.js";
import { firingKey, hasEnded, type RunDocument, replannedCaseId } from "../run-document.js";
import { runCollection, WITHOUT_PROGRESS } from "../runs.js";
import type { ScheduleDocument } from "../schedules.js";
import { DeletedKeys } from "./deleted-keys.js";

const PUBLISHED = { publishedIn: { $exists: true } } as const;
const UNPINNED = { pinnedAt: { $exists: false } } as const;

/** Deletes runs, and pins them against it. */
export class RunDeletion {
  private readonly runs: Collection<RunDocument>;
  private readonly batches: Collection<BatchDocument>;
  private readonly versions: Collection<CaseDocument>;
  private readonly schedules: Collection<ScheduleDocument>;
  private readonly deletedKeys: DeletedKeys;

  constructor(database: Db) {
    this.runs = runCollection(database);
    this.batches = database.collection("batches", DURABLE);
    this.versions = database.collection("cases", DURABLE);
    this.schedules = database.collection("schedules", DURABLE);
    this.deletedKeys = new DeletedKeys(database);
  }

  async createIndexes(): Promise<void> {
    const having = (field: string) => ({
      key: { [field]: 1 },
      partialFilterExpression: { [field]: { $exists: true } },
    });
    await this.runs.createIndexes([having("endedAt"), having("replan.previousRunId")]);
    await this.deletedKeys.createIndexes();
  }

  /** Null if there is no such run. */
  async pin(id: string, isPinned: boolean): Promise<RunDocument | null> {
    const change = isPinned ? { $min: { pinnedAt: new Date() } } : ({ $unset: { pinnedAt: true } } as const);
    const options = { returnDocument: "after", projection: WITHOUT_PROGRESS } as const;
    const run = await this.runs.findOneAndUpdate({ _id: id, ...THIS_FORMAT }, change, options);
    const found = run ?? (await this.runs.findOne({ _id: id }));
    return found && readable(found);
  }

  /** Oldest first. */
  endedBefore(time: Date): AsyncIterable<RunDocument> {
    // Small batches, so that the cursor does not expire while its runs are deleted.
    const options = { projection: WITHOUT_PROGRESS, sort: { endedAt: 1 }, batchSize: 100 } as const;
    return this.runs.find({ ...THIS_FORMAT, endedAt: { $exists: true, $lt: time } }, options);
  }

  /** Why the run must stay, if it must. */
  async reasonToKeep(run: RunDocument): Promise<string | undefined> {
    if (!hasEnded(run)) return `it is ${run.state}; cancel it first`;
    if (run.pinnedAt) return "it is pinned";
    if (!run.publishedIn) return "its event has not been published yet";
    if (!run.replan) return undefined;
    // A schedule never comes back to a run that it has left behind, so this reading cannot be outdated.
    const schedule = await this.schedules.findOne({ "definition.name": run.replan.schedule });
    const name = `schedule ${quote(run.replan.schedule)}`;
    if (schedule?.lastFiring) {
      const { _id, lastFiring, lastRunId = schedule.earlierRunId } = schedule;
      // Also by its key, since the schedule learns of its run only after that is stored.
      const isLast = run._id === lastRunId || run.idempotency?.key === firingKey(_id, lastFiring);
      if (isLast) return `it is the last run of ${name}`;
      if (run._id === lastFiring.previousRunId) return `${name} compares its last run with this optimal plan`;
    }
    const next = await this.runs.findOne(
      { "replan.previousRunId": run._id, publishedIn: { $exists: false } },
      { projection: { _id: 1 } },
    );
    return next ? `the event of run ${next._id} has yet to tell what changed since this plan` : undefined;
  }

  /**
   * For a run with no reason to be kept. False if it has since been pinned or deleted, or its event must be published
   * again.
   */
  async delete(run: RunDocument): Promise<boolean> {
    const { _id, caseId, caseVersion: version, idempotency } = run;
    if (idempotency) await this.deletedKeys.add(idempotency.key, _id);
    if (madeItsCase(run)) {
      await this.versions.updateOne({ caseId, version, ...THIS_FORMAT }, { $set: { isLeftByReplan: true } });
    }
    const { deletedCount } = await this.runs.deleteOne({ _id, ...THIS_FORMAT, ...PUBLISHED, ...UNPINNED });
    if (deletedCount === 0) return false;
    if (run.ensemble) await this.batches.deleteMany({ runId: _id, ...THIS_FORMAT });
    return true;
  }

  /** Those that a crash left, or that assembly made for a run as it was cancelled and deleted. */
  async deleteStrayBatches(): Promise<void> {
    const owners = this.batches.aggregate<{ _id: string }>([{ $sort: { runId: 1 } }, { $group: { _id: "$runId" } }]);
    for await (const { _id } of owners) {
      if (await this.runs.findOne({ _id }, { projection: { _id: 1 } })) continue;
      await this.batches.deleteMany({ runId: _id, ...THIS_FORMAT });
    }
  }
}

/** Whether it is a replan, whose version of the case was stored for it. A rejected one names its source instead. */
export function madeItsCase({ replan, caseId }: RunDocument): boolean {
  return replan !== undefined && caseId === replannedCaseId(replan.schedule) && caseId !== replan.sourceCaseId;
}
