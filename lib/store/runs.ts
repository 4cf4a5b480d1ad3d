import type { Collection, Db, Filter } from "mongodb";
import { DURABLE, readable, THIS_FORMAT } from "./format.js";
import { type Page, type PageRequest, readPage } from "./paging.js";
import { ENDED_STATES, type RunDocument } from "./run-document.js";
import { addSearchKeys, queryOf, type RunFilter, resolveId, SEARCH_INDEXES } from "./run-search.js";

export const WITHOUT_PROGRESS = { progress: 0 } as const;
/** By state first, so that a long queue is not read in the search for other runs. */
export const BY_DEADLINE = { state: 1, dueAt: 1 } as const;

export function runCollection(database: Db): Collection<RunDocument> {
  return database.collection("runs", DURABLE);
}

/** Reads runs. `Transitions` changes them. */
export class Runs {
  private readonly runs: Collection<RunDocument>;

  constructor(database: Db) {
    this.runs = runCollection(database);
  }

  async createIndexes(): Promise<void> {
    const having = (field: string) => ({ partialFilterExpression: { [field]: { $exists: true } } });
    await this.runs.createIndexes([
      { key: { "idempotency.key": 1 }, unique: true, ...having("idempotency.key") },
      { key: { state: 1, _id: -1 } },
      { key: { caseId: 1, _id: -1 } },
      { key: { caseId: 1, state: 1, _id: -1 } },
      { key: { labels: 1, _id: -1 } },
      { key: { labels: 1, state: 1, _id: -1 } },
      ...SEARCH_INDEXES,
      { key: BY_DEADLINE, ...having("dueAt") },
      { key: { publishedIn: 1, endedAt: 1 }, ...having("publishedIn") },
    ]);
  }

  find(id: string): Promise<RunDocument | null> {
    return this.findOne({ _id: id }, WITHOUT_PROGRESS);
  }

  findWithProgress(id: string): Promise<RunDocument | null> {
    return this.findOne({ _id: id }, {});
  }

  /** The whole id for one that may be short. */
  resolve(idOrShortId: string): Promise<string> {
    return resolveId(this.runs, idOrShortId);
  }

  /** @returns whether runs of an earlier release may still lack their search keys. */
  addSearchKeys(): Promise<boolean> {
    return addSearchKeys(this.runs);
  }

  async list(filter: RunFilter, page: PageRequest): Promise<Page<RunDocument>> {
    const { items, nextPageToken } = await readPage(this.runs, queryOf(filter), page, WITHOUT_PROGRESS);
    const runs = await Promise.all(items.map((run) => this.lasting(run, WITHOUT_PROGRESS)));
    const fits = (run: RunDocument | null, index: number): run is RunDocument =>
      run !== null && (!filter.state || run.state === items[index].state);
    return { items: runs.filter(fits), nextPageToken };
  }

  /** Runs that no solver has taken yet. */
  countWaiting(): Promise<number> {
    return this.runs.countDocuments({ state: { $in: ["accepted", "queued"] } });
  }

  /** The runs that were due by a time, longest overdue first. Waiting runs may be given an earlier time. */
  async overdue(by: Record<"accepted" | "queued" | "other", Date>, limit: number): Promise<RunDocument[]> {
    const dueBy = (time: Date) => ({ dueAt: { $lte: time < by.other ? time : by.other } });
    const kinds: Filter<RunDocument>[] = [
      { state: "accepted", ...dueBy(by.accepted) },
      { state: "queued", ...dueBy(by.queued) },
      { state: "solving", ...dueBy(by.other), $or: [{ ensemble: { $exists: false } }, dueBy(by.queued)] },
      { state: { $in: ENDED_STATES }, ...dueBy(by.other) },
    ];
    const options = { projection: WITHOUT_PROGRESS, sort: { dueAt: 1 }, hint: BY_DEADLINE, limit } as const;
    const found = await Promise.all(
      kinds.map((kind) => this.runs.find({ ...THIS_FORMAT, ...kind }, options).toArray()),
    );
    return found
      .flat()
      .sort((a, b) => Number(a.dueAt) - Number(b.dueAt))
      .slice(0, limit);
  }

  private async findOne(filter: Filter<RunDocument>, projection: Record<string, 0>): Promise<RunDocument | null> {
    const run = await this.runs.findOne(filter, { projection });
    return run && this.lasting(readable(run), projection);
  }

  /**
   * A primary shows its writes before a majority has them, and a failover can undo those. An end must never be taken
   * back, so one that is not yet published is read again as the majority has it. Reading every run that way could
   * miss, just after an election, one that has been accepted.
   */
  private async lasting(run: RunDocument, projection: Record<string, 0>): Promise<RunDocument | null> {
    if (!run.endedAt || run.publishedIn) return run;
    return this.runs.findOne({ _id: run._id }, { projection, readConcern: "majority" });
  }
}
