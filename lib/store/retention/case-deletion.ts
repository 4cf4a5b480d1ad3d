import type { Collection, Db } from "mongodb";
import { quote } from "../../case/validation/fault.js";
import type { CaseDocument } from "../cases.js";
import type { FeedDocument } from "../feeds.js";
import { DURABLE, readable, THIS_FORMAT } from "../format.js";
import { newId } from "../paging.js";
import { type RunDocument, replannedCaseId } from "../run-document.js";
import { runCollection } from "../runs.js";
import type { ScheduleDocument } from "../schedules.js";
import { DeletedVersions } from "./deleted-versions.js";
import { DeletionRefused } from "./refusal.js";

const REPLANNED = replannedCaseId("");

/**
 * Deletes versions of cases. It marks a version, looks for what needs it, and deletes it only if the mark still stands.
 * A new run or schedule is stored and then removes the mark (`Cases.hold`), so one of the two always sees the other.
 */
export class CaseDeletion {
  private readonly versions: Collection<CaseDocument>;
  private readonly runs: Collection<RunDocument>;
  private readonly schedules: Collection<ScheduleDocument>;
  private readonly feeds: Collection<FeedDocument>;
  private readonly deletedVersions: DeletedVersions;

  constructor(database: Db) {
    this.versions = database.collection("cases", DURABLE);
    this.runs = runCollection(database);
    this.schedules = database.collection("schedules", DURABLE);
    this.feeds = database.collection("feeds", DURABLE);
    this.deletedVersions = new DeletedVersions(database);
  }

  async createIndexes(): Promise<void> {
    await this.runs.createIndexes([{ key: { caseId: 1, caseVersion: 1 } }]);
    await this.versions.createIndexes([{ key: { isLeftByReplan: 1 }, sparse: true }]);
  }

  /**
   * Deletes one version, or all if none is named, and gives their numbers. The case's feed goes with its last version.
   * @throws {DeletionRefused}
   */
  async delete(caseId: string, version = 0): Promise<number[]> {
    const feed = await this.feeds.findOne({ _id: caseId });
    const found = await this.versions.find({ caseId, ...(version && { version }) }, { sort: { version: 1 } }).toArray();
    const deleted: number[] = [];
    const refusal = ({ version }: CaseDocument, reason: string) =>
      new DeletionRefused(
        `version ${version} of case ${quote(caseId)}`,
        deleted.length > 0 ? `${reason}; the versions before it were deleted` : reason,
      );
    // All are looked at first, so that a refusal leaves the case whole.
    for (const stored of found.map(readable).reverse()) {
      const reason = await this.reasonToKeep(stored);
      if (reason) throw refusal(stored, reason);
    }
    for (const stored of found) {
      const outcome = await this.deleteVersion(stored);
      if (typeof outcome === "string") throw refusal(stored, outcome);
      deleted.push(stored.version);
    }
    if (feed && !(await this.versions.findOne({ caseId }))) {
      await this.feeds.deleteOne({ _id: caseId, revision: feed.revision, ...THIS_FORMAT });
    }
    return deleted;
  }

  /** The versions that were stored for replans since deleted, and those of the replans that a dry run would delete. */
  async leftByReplans(
    storedBefore: Date,
    others: readonly Pick<RunDocument, "caseId" | "caseVersion">[],
  ): Promise<CaseDocument[]> {
    const old = { ...THIS_FORMAT, createdAt: { $lt: storedBefore } };
    const found = await this.versions.find({ isLeftByReplan: true, ...old }).toArray();
    for (const { caseId, caseVersion: version } of others) {
      found.push(...(await this.versions.find({ caseId, version, ...old }).toArray()));
    }
    return [...new Map(found.map((stored) => [stored._id, stored])).values()];
  }

  /** Why the version must stay, if it must. A dry run names the runs that would be gone. */
  async reasonToKeep(stored: CaseDocument, goneRuns?: ReadonlySet<string>): Promise<string | undefined> {
    const { caseId, version } = stored;
    const $or = [
      { "definition.caseId": caseId },
      ...(caseId.startsWith(REPLANNED) ? [{ "definition.name": caseId.slice(REPLANNED.length) }] : []),
    ];
    const schedule = await this.schedules.findOne({ $or });
    if (schedule && !(await this.versions.findOne({ caseId, version: { $gt: version } }))) {
      return `schedule ${quote(schedule.definition.name)} needs the latest version; delete the schedule first`;
    }
    for await (const { _id } of this.runs.find({ caseId, caseVersion: version }, { projection: { _id: 1 } })) {
      if (!goneRuns?.has(_id)) return `run ${_id} needs it; delete its runs first`;
    }
    return undefined;
  }

  /** Whether it was this call that deleted the version, or else why it stays. */
  async deleteVersion(stored: CaseDocument): Promise<boolean | string> {
    const filter = { _id: stored._id, ...THIS_FORMAT };
    for (;;) {
      // A mark that is there already is shared, so that two deletions do not undo each other.
      const mark = [{ $set: { deletionMark: { $ifNull: ["$deletionMark", newId()] } } }];
      const marked = await this.versions.findOneAndUpdate(filter, mark, { returnDocument: "after" });
      if (!marked) return false;
      const reason = await this.reasonToKeep(stored);
      if (reason) return reason;
      await this.deletedVersions.add(stored);
      const { deletedCount } = await this.versions.deleteOne({ ...filter, deletionMark: marked.deletionMark });
      if (deletedCount === 1) return true;
    }
  }
}
