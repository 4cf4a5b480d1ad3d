import type { Collection, Db } from "mongodb";
import type { BlobReference } from "./blobs.js";
import { DURABLE, isDuplicateKey, readable, THIS_FORMAT, type Versioned } from "./format.js";

/** The forecasts and observations that have been sent for a case. */
export interface FeedDocument extends Versioned {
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

  /** At revision 0 if nothing was sent. */
  async of(caseId: string): Promise<FeedDocument> {
    return readable((await this.feeds.findOne({ _id: caseId })) ?? { _id: caseId, ...THIS_FORMAT, revision: 0 });
  }

  /** @returns false if another update has come since the feed was read. */
  async advance({ _id, revision }: FeedDocument, content: BlobReference, lastSha256: string): Promise<boolean> {
    try {
      const next = { ...THIS_FORMAT, revision: revision + 1, content, lastSha256 };
      await this.feeds.replaceOne({ _id, revision, ...THIS_FORMAT }, next, { upsert: true });
      return true;
    } catch (error) {
      if (isDuplicateKey(error)) return false;
      throw error;
    }
  }

  async noteRefusal(caseId: string, refusal: string): Promise<void> {
    const update = { $set: { refusal, refusedAt: new Date() }, $setOnInsert: { revision: 0 } };
    await this.feeds.updateOne({ _id: caseId, ...THIS_FORMAT }, update, { upsert: true });
  }
}
