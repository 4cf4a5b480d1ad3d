import type { Collection, Db } from "mongodb";
import type { Case } from "../case/case.js";
import type { Origin } from "../plan/origin.js";
import type { BlobReference, Blobs } from "./blobs.js";
import { DURABLE, isDuplicateKey, readable, THIS_FORMAT, type Versioned } from "./format.js";
import { type StoredOrigin, writeOrigin } from "./origins.js";
import { newId, type Page, type PageRequest, readPage } from "./paging.js";
import { keeping, type Receipted } from "./receipts.js";
import { DeletedVersions } from "./retention/deleted-versions.js";

/** One version of a case. It is written after its content, which never changes. */
export interface CaseDocument extends Versioned, Receipted {
  _id: string;
  caseId: string;
  version: number;
  name: string;
  horizon: Case["horizon"];
  createdAt: Date;
  content: BlobReference;
  origin?: StoredOrigin;
  /** Set by a deletion, which goes ahead only if this is still there once it has found no use for the version. */
  deletionMark?: string;
  /** Set once the replan that it was stored for is deleted, so that retention may delete it too. */
  isLeftByReplan?: true;
}

export class Cases {
  private readonly versions: Collection<CaseDocument>;
  private readonly deleted: DeletedVersions;

  constructor(
    database: Db,
    private readonly blobs: Blobs,
  ) {
    this.versions = database.collection("cases", DURABLE);
    this.deleted = new DeletedVersions(database);
  }

  async createIndexes(): Promise<void> {
    await this.deleted.createIndexes();
    await this.versions.createIndexes([
      { key: { caseId: 1, version: -1 }, unique: true },
      { key: { caseId: 1, _id: -1 } },
      { key: { "receipts.id": 1 }, sparse: true },
    ]);
  }

  /** Stores the next version of a case, unless it equals the latest. With no id, the content gives one. */
  async add(givenId: string, input: Case, origin?: Origin, receiptId?: string): Promise<CaseDocument> {
    const content = await this.blobs.write(input);
    const caseId = givenId || content.sha256.slice(0, 16);
    for (;;) {
      const stored = await this.follow(caseId, await this.find(caseId), input, content, origin, receiptId);
      if (stored) return stored;
    }
  }

  /** Stores the version after a given one, or gives null if another has taken that place. */
  async addAfter(
    previous: CaseDocument,
    input: Case,
    origin?: Origin,
    receiptId?: string,
  ): Promise<CaseDocument | null> {
    return this.follow(previous.caseId, previous, input, await this.blobs.write(input), origin, receiptId);
  }

  /** The version that a write was answered with. An empty update, as a read could show one that is not yet on disk. */
  async recall(receiptId: string): Promise<CaseDocument | null> {
    return this.versions.findOneAndUpdate({ "receipts.id": receiptId, ...THIS_FORMAT }, { $set: THIS_FORMAT });
  }

  private async follow(
    caseId: string,
    previous: CaseDocument | null,
    { name, horizon }: Case,
    content: BlobReference,
    given?: Origin,
    receiptId?: string,
  ) {
    // After `previous` was read: a twin of this write that is stored later still takes the version that this one wants.
    const earlier = receiptId && (await this.recall(receiptId));
    if (earlier) return earlier;
    const origin = given && (await writeOrigin(this.blobs, given));
    if (previous?.content.sha256 === content.sha256) {
      if (!origin && !receiptId) return previous;
      // Both origins are true of this content, and the next run should tell of the one that its sender used.
      await this.versions.updateOne(
        { _id: previous._id, ...THIS_FORMAT },
        { $set: { origin }, ...keeping(receiptId, previous.version) },
      );
      return { ...previous, origin: origin ?? previous.origin };
    }
    const [before, deleted] = [previous?.version ?? 0, await this.deleted.highest(caseId)];
    // Past a deleted number, the unique index no longer tells that another version has come in between.
    if (deleted > before && (await this.find(caseId))?._id !== previous?._id) return null;
    const version = Math.max(before, deleted) + 1;
    const document = {
      _id: newId(),
      ...THIS_FORMAT,
      caseId,
      version,
      name,
      horizon,
      createdAt: new Date(),
      content,
      origin,
      receipts: receiptId ? [{ id: receiptId, number: version }] : undefined,
    };
    try {
      await this.versions.insertOne(document);
    } catch (error) {
      if (isDuplicateKey(error)) return null;
      throw error;
    }
    if (!(await this.deleted.hadNumberOf(document))) return document;
    // Another version took the number, and was deleted, since the number was chosen.
    await this.versions.deleteOne({ _id: document._id });
    return null;
  }

  /** The latest version, unless one is named. */
  async find(caseId: string, version = 0): Promise<CaseDocument | null> {
    const document = await this.versions.findOne({ caseId, ...(version && { version }) }, { sort: { version: -1 } });
    return document && readable(document);
  }

  /** Like `find`, for a run or a schedule that is already stored. No deletion that is under way will take the version. */
  async hold(caseId: string, version = 0): Promise<CaseDocument | null> {
    const found = await this.find(caseId, version);
    if (!found?.deletionMark) return found;
    const held = await this.versions.findOneAndUpdate({ _id: found._id }, { $unset: { deletionMark: true } });
    return held ?? this.hold(caseId, version);
  }

  list(caseId: string, page: PageRequest): Promise<Page<CaseDocument>> {
    return readPage(this.versions, caseId ? { caseId } : {}, page);
  }
}
