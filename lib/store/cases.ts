import type { Collection, Db } from "mongodb";
import type { Case } from "../case/case.js";
import type { Origin } from "../plan/origin.js";
import type { BlobReference, Blobs } from "./blobs.js";
import { DURABLE, isDuplicateKey, readable, THIS_FORMAT, type Versioned } from "./format.js";
import { type StoredOrigin, writeOrigin } from "./origins.js";
import { newId, type Page, type PageRequest, readPage } from "./paging.js";

/** One version of a case. It is written after its content, and only its origin ever changes. */
export interface CaseDocument extends Versioned {
  _id: string;
  caseId: string;
  version: number;
  name: string;
  horizon: Case["horizon"];
  createdAt: Date;
  content: BlobReference;
  origin?: StoredOrigin;
}

export class Cases {
  private readonly versions: Collection<CaseDocument>;

  constructor(
    database: Db,
    private readonly blobs: Blobs,
  ) {
    this.versions = database.collection("cases", DURABLE);
  }

  async createIndexes(): Promise<void> {
    await this.versions.createIndexes([
      { key: { caseId: 1, version: -1 }, unique: true },
      { key: { caseId: 1, _id: -1 } },
    ]);
  }

  /** Stores the next version of a case, unless it equals the latest. With no id, the content gives one. */
  async add(givenId: string, input: Case, origin?: Origin): Promise<CaseDocument> {
    const content = await this.blobs.write(input);
    const caseId = givenId || content.sha256.slice(0, 16);
    for (;;) {
      const stored = await this.follow(caseId, await this.find(caseId), input, content, origin);
      if (stored) return stored;
    }
  }

  /** Stores the version after a given one, or gives null if another has taken that place. */
  async addAfter(previous: CaseDocument, input: Case, origin?: Origin): Promise<CaseDocument | null> {
    return this.follow(previous.caseId, previous, input, await this.blobs.write(input), origin);
  }

  private async follow(
    caseId: string,
    previous: CaseDocument | null,
    { name, horizon }: Case,
    content: BlobReference,
    given?: Origin,
  ) {
    const origin = given && (await writeOrigin(this.blobs, given));
    if (previous?.content.sha256 === content.sha256) {
      if (!origin) return previous;
      // Both origins are true of this content, and the next run should tell of the one that its sender used.
      await this.versions.updateOne({ _id: previous._id, ...THIS_FORMAT }, { $set: { origin } });
      return { ...previous, origin };
    }
    const version = (previous?.version ?? 0) + 1;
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
    };
    try {
      await this.versions.insertOne(document);
      return document;
    } catch (error) {
      if (isDuplicateKey(error)) return null;
      throw error;
    }
  }

  /** The latest version, unless one is named. */
  async find(caseId: string, version = 0): Promise<CaseDocument | null> {
    const document = await this.versions.findOne({ caseId, ...(version && { version }) }, { sort: { version: -1 } });
    return document && readable(document);
  }

  list(caseId: string, page: PageRequest): Promise<Page<CaseDocument>> {
    return readPage(this.versions, caseId ? { caseId } : {}, page);
  }
}
