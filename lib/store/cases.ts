import type { Collection, Db } from "mongodb";
import type { Case } from "../case/case.js";
import type { BlobReference, Blobs } from "./blobs.js";
import { DURABLE, isDuplicateKey, readable, THIS_FORMAT, type Versioned } from "./format.js";
import { newId, type Page, type PageRequest, readPage } from "./paging.js";

/** One version of a case. It is written once, after its content, and never changed. */
export interface CaseDocument extends Versioned {
  _id: string;
  caseId: string;
  version: number;
  name: string;
  horizon: Case["horizon"];
  createdAt: Date;
  content: BlobReference;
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
    await this.versions.createIndexes([{ key: { caseId: 1, version: -1 }, unique: true }]);
  }

  /** Stores the next version of a case, unless it equals the latest. With no id, the content gives one. */
  async add(givenId: string, input: Case): Promise<CaseDocument> {
    const content = await this.blobs.write(input);
    const caseId = givenId || content.sha256.slice(0, 16);
    for (;;) {
      const stored = await this.follow(caseId, await this.find(caseId), input, content);
      if (stored) return stored;
    }
  }

  /** Stores the version after a given one, or gives null if another has taken that place. */
  async addAfter(previous: CaseDocument, input: Case): Promise<CaseDocument | null> {
    return this.follow(previous.caseId, previous, input, await this.blobs.write(input));
  }

  private async follow(caseId: string, previous: CaseDocument | null, { name, horizon }: Case, content: BlobReference) {
    if (previous?.content.sha256 === content.sha256) return previous;
    const version = (previous?.version ?? 0) + 1;
    const document = { _id: newId(), ...THIS_FORMAT, caseId, version, name, horizon, createdAt: new Date(), content };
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
