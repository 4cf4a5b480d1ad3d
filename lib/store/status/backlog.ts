import type { Collection, Db, Filter } from "mongodb";
import type { BatchDocument } from "../batches.js";
import { DURABLE } from "../format.js";
import { ENDED_STATES, type RunDocument } from "../run-document.js";
import { BY_DEADLINE, runCollection } from "../runs.js";

const WAITING: Filter<RunDocument> = { state: { $in: ["accepted", "queued"] } };
const ENSEMBLE = { "ensemble.kind": { $exists: true } };

/** What the services have yet to do. It reads only runs that are open or unpublished, however many are stored. */
export class Backlog {
  private readonly runs: Collection<RunDocument>;
  private readonly batches: Collection<BatchDocument>;

  constructor(database: Db) {
    this.runs = runCollection(database);
    this.batches = database.collection("batches", DURABLE);
  }

  async createIndexes(): Promise<void> {
    await this.runs.createIndex({ state: 1, "ensemble.kind": 1 }, { partialFilterExpression: ENSEMBLE });
  }

  /** `waitingWork` is how many more threads could be kept busy: an ensemble counts as its batches, once it has them. */
  async waiting(): Promise<{ waitingRuns: number; waitingBatches: number; waitingWork: number }> {
    const [waitingRuns, ensembles] = await Promise.all([
      this.runs.countDocuments(WAITING),
      this.runs.find({ state: { $in: ["queued", "solving"] }, ...ENSEMBLE }, { projection: { state: 1 } }).toArray(),
    ]);
    // A cancelled ensemble leaves its batches open, so they are counted by run.
    const waitingBatches = await this.batches.countDocuments({
      runId: { $in: ensembles.map(({ _id }) => _id) },
      freeAt: { $exists: true, $lte: new Date() },
    });
    const singleRuns = Math.max(waitingRuns - ensembles.filter(({ state }) => state === "queued").length, 0);
    return { waitingRuns, waitingBatches, waitingWork: singleRuns + waitingBatches };
  }

  oldestWaiting(): Promise<Pick<RunDocument, "_id" | "acceptedAt"> | null> {
    return this.runs.findOne(WAITING, { sort: { _id: 1 }, projection: { acceptedAt: 1 } });
  }

  /** The runs that have ended, and whose events are not yet in the stream. */
  async unpublished(): Promise<{ count: number; since?: Date }> {
    const [found] = await this.runs
      .aggregate<{ count: number; since: Date }>(
        [
          { $match: { state: { $in: ENDED_STATES }, dueAt: { $exists: true } } },
          { $group: { _id: null, count: { $sum: 1 }, since: { $min: "$endedAt" } } },
        ],
        { hint: BY_DEADLINE },
      )
      .toArray();
    return found ?? { count: 0 };
  }
}
