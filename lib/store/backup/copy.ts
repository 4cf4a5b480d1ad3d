import { createHash } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import type { Collection, Db, Filter } from "mongodb";
import type { BlobReference } from "../blobs.js";
import { DURABLE, readable } from "../format.js";
import type { ScheduleDocument } from "../schedules.js";
import { type Entry, encodeBackup, type Stored } from "./file.js";
import { caseName, type Need, nameOf, needsOf } from "./needs.js";

/**
 * The order stands in for a snapshot, which a standalone mongod cannot give. A schedule read after the runs, and the
 * keys of deleted ones, has counted every firing among them. Feeds and cases read after it have all that it has seen.
 */
const IN_ORDER = ["runs", "deletedKeys", "schedules", "feeds", "cases"];
/** Copied with the documents that refer to them. */
const DEPENDENT = ["blobs", "batches"];
const PAGE_SIZE = 50;

/** Tells Jusante's documents from those of anything else that shares the database. */
const OURS = { formatVersion: { $exists: true } } as const;

/** The bytes of a backup of a store that may be in use. */
export function backupOf(database: Db): AsyncIterable<Buffer> {
  return encodeBackup(new Copy(database).everything());
}

export async function collectionNames(database: Db): Promise<string[]> {
  const found = await database.listCollections({ type: "collection" }, { nameOnly: true }).toArray();
  return found.map(({ name }) => name).sort();
}

/** Gives each document once, and only after all that it needs. */
class Copy {
  private readonly copied = new Set<string>();

  constructor(private readonly database: Db) {}

  async *everything(): AsyncGenerator<Entry> {
    const others = (await collectionNames(this.database)).filter((name) => /^[\w-]+$/.test(name));
    for (const name of new Set([...IN_ORDER, ...others])) {
      if (DEPENDENT.includes(name)) continue;
      for await (const document of this.scan(name)) yield* this.document(name, document);
    }
  }

  /** Stops at the last document that there was at its start. Pages, unlike a cursor, can wait for a slow reader. */
  private async *scan(name: string): AsyncGenerator<Stored> {
    const last = await this.collection(name).findOne(OURS, { sort: { _id: -1 }, projection: { _id: 1 } });
    for (let after = {}; last; ) {
      const filter = { ...OURS, _id: { ...after, $lte: last._id } };
      const page = await this.collection(name).find(filter).sort({ _id: 1 }).limit(PAGE_SIZE).toArray();
      yield* page;
      if (page.length < PAGE_SIZE) return;
      after = { $gt: page[PAGE_SIZE - 1]._id };
    }
  }

  /**
   * A document is deleted or changed before what it refers to is deleted. So if something is missing, the document is
   * read again, and only if it still lacks the same thing is the fault the store's own.
   */
  private async *document(collection: string, first: Stored | null): AsyncGenerator<Entry> {
    let lackedBefore: string[] = [];
    for (let document = first; document && !this.copied.has(nameOf(collection, document)); ) {
      const group = await this.withBatches(collection, readable(document));
      const entries: Entry[] = [];
      for (const entry of group) {
        const lacks: string[] = [];
        for (const need of needsOf(entry.collection, entry.document)) {
          if (!(yield* this.meet(need, group))) lacks.push(need.name);
        }
        entries.push(lacks.length > 0 ? { ...entry, lacks } : entry);
      }
      const lacked = entries.flatMap(({ lacks = [] }) => lacks);
      if (collection === "schedules") lacked.push(...(yield* this.lastRuns(document as ScheduleDocument)));
      const again: Stored | null = lacked.length > 0 ? await this.find(collection, { _id: document._id }) : document;
      if (again && (lacked.length === 0 || isDeepStrictEqual(lacked, lackedBefore))) {
        this.copied.add(nameOf(collection, document));
        yield* entries;
      }
      [document, lackedBefore] = [again, lacked];
    }
  }

  /** Batches are read after their run, so they are at least as far on as it is. */
  private async withBatches(collection: string, document: Stored): Promise<Entry[]> {
    const isEnsemble = collection === "runs" && document.ensemble;
    const batches = isEnsemble ? await this.collection("batches").find({ runId: document._id }).toArray() : [];
    return [
      ...batches.map((batch) => ({ collection: "batches", document: readable(batch) })),
      { collection, document },
    ];
  }

  /**
   * The next replan starts from these, and they may be newer than the runs that were scanned.
   * @returns those that are gone, which a schedule can do without.
   */
  private async *lastRuns({ lastRunId, lastFiring }: ScheduleDocument): AsyncGenerator<Entry, string[]> {
    const ids = [lastFiring?.previousRunId, lastRunId].filter((id) => id !== undefined);
    for (const _id of ids) yield* this.document("runs", await this.find("runs", { _id }));
    return ids.filter((_id) => !this.copied.has(nameOf("runs", { _id })));
  }

  /** @returns whether the backup now has it. */
  private async *meet(need: Need, group: readonly Entry[]): AsyncGenerator<Entry, boolean> {
    if (this.copied.has(need.name)) return true;
    if (need.kind === "batches") {
      const batches = group.filter(({ collection }) => collection === "batches");
      return batches.reduce((sum, { document }) => sum + document.size, 0) === need.members;
    }
    if (need.kind === "case") {
      const { caseId, version } = need;
      const found = await this.collection("cases").findOne(
        { caseId, ...(version && { version }) },
        { sort: { version: -1 } },
      );
      yield* this.document("cases", found);
      return found !== null && this.copied.has(caseName(caseId, found.version));
    }
    const chunks = await this.chunksOf(need.blob);
    if (!chunks) return false;
    this.copied.add(need.name);
    for (const document of chunks) yield { collection: "blobs", document };
    return true;
  }

  /** Null unless the blob is whole. */
  private async chunksOf({ key, chunks: count }: BlobReference): Promise<Stored[] | null> {
    const [chunks, hash] = [[] as Stored[], createHash("sha256")];
    for (let index = 0; index < count; index++) {
      const chunk = await this.find("blobs", { _id: `${key}.${index}` });
      if (!chunk?.bytes) return null;
      hash.update(readable(chunk).bytes.value());
      chunks.push(chunk);
    }
    return hash.digest("hex") === key ? chunks : null;
  }

  private find(name: string, filter: Filter<Stored>): Promise<Stored | null> {
    return this.collection(name).findOne(filter);
  }

  private collection(name: string): Collection<Stored> {
    return this.database.collection(name, DURABLE);
  }
}
