import type { Collection, Db } from "mongodb";
import type { BlobReference } from "./blobs.js";
import { DURABLE, isDuplicateKey, readable, THIS_FORMAT, type Versioned } from "./format.js";
import { KEPT_RECEIPTS, keeping, type Receipted } from "./receipts.js";

/** The forecasts and observations that have been sent for a case. */
export interface FeedDocument extends Versioned, Receipted {
  /** The case's id. */
  _id: string;
  /** How many updates it has received. */
  revision: number;
  /** The figures of those updates that have not been replaced or outdated. */
  content?: BlobReference;
  /** Identifies the last update, so that a repeat of it is recognised. */
  lastSha256?: string;
  /** Why a later update was refused. It is kept here because its sender could not be told. */
  refusal?: string;
  refusedAt?: Date;
}

export class Feeds {
  private readonly feeds: Collection<FeedDocument>;

  constructor(database: Db) {
    this.feeds = database.collection("feeds", DURABLE);
  }

  async createIndexes(): Promise<void> {
    await this.feeds.createIndex({ refusedAt: 1 }, { sparse: true });
  }

  /** At revision 0 if nothing was sent. */
  async of(caseId: string): Promise<FeedDocument> {
    return readable((await this.feeds.findOne({ _id: caseId })) ?? { _id: caseId, ...THIS_FORMAT, revision: 0 });
  }

  /** @returns false if another update has come since the feed was read. */
  async advance(
    { _id, revision, receipts = [] }: FeedDocument,
    content: BlobReference,
    lastSha256: string,
    receiptId?: string,
  ): Promise<boolean> {
    try {
      const added = receiptId ? [{ id: receiptId, number: revision + 1 }] : [];
      const next = {
        ...THIS_FORMAT,
        revision: revision + 1,
        content,
        lastSha256,
        receipts: [...receipts, ...added].slice(-KEPT_RECEIPTS),
      };
      await this.feeds.replaceOne({ _id, revision, ...THIS_FORMAT }, next, { upsert: true });
      return true;
    } catch (error) {
      if (isDuplicateKey(error)) return false;
      throw error;
    }
  }

  /** For an update that changes nothing. Once this is on disk, so is the revision that it names. */
  async keepReceipt(caseId: string, receiptId: string, revision: number): Promise<void> {
    await this.feeds.updateOne({ _id: caseId, ...THIS_FORMAT }, keeping(receiptId, revision));
  }

  async noteRefusal(caseId: string, refusal: string): Promise<void> {
    const update = { $set: { refusal, refusedAt: new Date() }, $setOnInsert: { revision: 0 } };
    await this.feeds.updateOne({ _id: caseId, ...THIS_FORMAT }, update, { upsert: true });
  }
}
