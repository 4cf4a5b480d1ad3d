import type { Db, Document } from "mongodb";
import { UnreadableError } from "../format.js";
import type { RunDocument } from "../run-document.js";
import { CaseDeletion } from "./case-deletion.js";
import { BlobCollector, type Collected } from "./collector.js";
import { madeItsCase, RunDeletion } from "./run-deletion.js";

const DAY_MILLISECONDS = 86_400_000;
/** Keeps a report well within one message. */
const MOST_LISTED_RUNS = 1000;

export interface Rule {
  /** Runs that ended longer ago go. With no age, only blobs are collected. */
  readonly days?: number;
  readonly isDryRun: boolean;
  /** The longest that a writer may take from storing a blob to storing its document. */
  readonly graceSeconds: number;
}

/** What a pass deleted, or what a dry run would have. */
export interface RetentionReport extends Collected {
  endedBefore?: Date;
  runs: number;
  /** The oldest of them. */
  runIds: string[];
  /** Runs that are old enough, and must stay. */
  keptRuns: number;
  caseVersions: number;
  /** Why no blob was collected. */
  warning: string;
}

/** All that deletes from the store. Any number of passes may run at once, and stop at any point. */
export class Retention {
  readonly runs: RunDeletion;
  readonly cases: CaseDeletion;
  readonly blobs: BlobCollector;

  constructor(database: Db) {
    this.runs = new RunDeletion(database);
    this.cases = new CaseDeletion(database);
    this.blobs = new BlobCollector(database);
  }

  async createIndexes(): Promise<void> {
    await Promise.all([this.runs.createIndexes(), this.cases.createIndexes(), this.blobs.createIndexes()]);
  }

  async apply({ days, isDryRun, graceSeconds }: Rule, signal?: AbortSignal): Promise<RetentionReport> {
    const endedBefore = days === undefined ? undefined : new Date(Date.now() - days * DAY_MILLISECONDS);
    const none = { runs: new Set<string>(), versions: new Set<string>(), keptRuns: 0 };
    const { runs, versions, keptRuns } = endedBefore ? await this.deleteOld(endedBefore, isDryRun, signal) : none;
    const runIds = [...runs].slice(0, MOST_LISTED_RUNS);
    const report = { endedBefore, runs: runs.size, runIds, keptRuns, caseVersions: versions.size, warning: "" };

    if (!isDryRun) await this.runs.deleteStrayBatches();
    const isGone = (collection: string, { _id, runId }: Document) =>
      collection === "cases" ? versions.has(_id) : runs.has(collection === "batches" ? runId : _id);
    try {
      return {
        ...report,
        ...(await this.blobs.collect(graceSeconds, { dryRun: isDryRun ? { isGone } : undefined, signal })),
      };
    } catch (error) {
      if (!(error instanceof UnreadableError)) throw error;
      return { ...report, freedBytes: 0, unusedBytes: 0, warning: `no blob was collected: ${error.details}` };
    }
  }

  private async deleteOld(before: Date, isDryRun: boolean, signal?: AbortSignal) {
    const gone = { runs: new Set<string>(), versions: new Set<string>(), keptRuns: 0 };
    const sparedReplans: Pick<RunDocument, "caseId" | "caseVersion">[] = [];
    for await (const run of this.runs.endedBefore(before)) {
      signal?.throwIfAborted();
      if (await this.runs.reasonToKeep(run)) gone.keptRuns++;
      else if (isDryRun || (await this.runs.delete(run))) {
        gone.runs.add(run._id);
        if (isDryRun && madeItsCase(run)) sparedReplans.push({ caseId: run.caseId, caseVersion: run.caseVersion });
      }
    }
    for (const stored of await this.cases.leftByReplans(before, sparedReplans)) {
      signal?.throwIfAborted();
      if (await this.cases.reasonToKeep(stored, gone.runs)) continue;
      if (isDryRun || (await this.cases.deleteVersion(stored)) === true) gone.versions.add(stored._id);
    }
    return gone;
  }
}
