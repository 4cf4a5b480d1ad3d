import type { Collection, Db } from "mongodb";
import { DURABLE, THIS_FORMAT, type Versioned } from "../format.js";

interface Version {
  /** That of the version's own document. */
  _id: string;
  caseId: string;
  version: number;
}

/** The numbers of the deleted versions of cases, kept for ever so that none is given to other content. */
export class DeletedVersions {
  private readonly versions: Collection<Version & Versioned>;

  constructor(database: Db) {
    this.versions = database.collection("deletedVersions", DURABLE);
  }

  async createIndexes(): Promise<void> {
    await this.versions.createIndexes([{ key: { caseId: 1, version: -1 } }]);
  }

  /** Called before the version is deleted. */
  async add({ _id, caseId, version }: Version): Promise<void> {
    await this.versions.replaceOne({ _id }, { ...THIS_FORMAT, caseId, version }, { upsert: true });
  }

  /** 0 if none was deleted. */
  async highest(caseId: string): Promise<number> {
    return (await this.versions.findOne({ caseId }, { sort: { version: -1 } }))?.version ?? 0;
  }

  /** Whether another document had this version's number. */
  async hadNumberOf({ _id, caseId, version }: Version): Promise<boolean> {
    return (await this.versions.findOne({ caseId, version, _id: { $ne: _id } })) !== null;
  }
}
