import type { Collection, Db, Document } from "mongodb";
import { type ChunkDocument, keyOfChunk } from "../blobs.js";
import { DURABLE, readable, THIS_FORMAT } from "../format.js";
import { blobReferences } from "../references.js";
import { WITHOUT_PROGRESS } from "../runs.js";

/** Chunks changed by one command. */
const AT_ONCE = 200;
const MARKED = { unusedSince: { $exists: true } } as const;

export interface Collected {
  /** Of the chunks that were deleted. */
  freedBytes: number;
  /** Of the chunks that no document names, and that are still within their grace. */
  unusedBytes: number;
}

export interface CollectionOptions {
  /** Changes nothing, and leaves out the documents that would be gone. */
  readonly dryRun?: { isGone(collection: string, document: Document): boolean };
  readonly signal?: AbortSignal;
}

/**
 * Deletes the blobs that no document names. One pass marks a chunk as unused, and another deletes it if the mark was
 * already a grace old when that pass began. Writing a chunk removes its mark. So a writer either wrote after the mark,
 * and the deletion's filter fails, or before it, and has had the whole grace to store the document that the pass reads.
 */
export class BlobCollector {
  private readonly chunks: Collection<ChunkDocument>;

  constructor(private readonly database: Db) {
    this.chunks = database.collection("blobs", DURABLE);
  }

  async createIndexes(): Promise<void> {
    await this.chunks.createIndexes([{ key: { unusedSince: 1, _id: 1 }, partialFilterExpression: MARKED }]);
  }

  /** @throws {UnreadableError} if a document has an unknown format, since it may name blobs in an unknown way. */
  async collect(graceSeconds: number, options: CollectionOptions = {}): Promise<Collected> {
    const { dryRun, signal } = options;
    // The server's clock, which also dates the marks.
    const { localTime } = await this.database.command({ hello: 1 });
    const expired = { ...THIS_FORMAT, unusedSince: { $lte: new Date(localTime - 1000 * graceSeconds) } };
    const used = await this.keysInUse(options);
    const isUsed = (id: string) => used.has(keyOfChunk(id));

    const collected = { freedBytes: 0, unusedBytes: 0 };
    for await (const _id of this.groups({}, (id) => !isUsed(id), signal)) {
      const [all, old] = [await this.bytesOf({ _id, ...THIS_FORMAT }), await this.bytesOf({ _id, ...expired })];
      collected.freedBytes += old;
      collected.unusedBytes += Math.max(all - old, 0);
      if (dryRun) continue;
      await this.chunks.deleteMany({ _id, ...expired });
      const unmarked = { _id, ...THIS_FORMAT, unusedSince: { $exists: false } };
      await this.chunks.updateMany(unmarked, { $currentDate: { unusedSince: true } });
    }
    if (dryRun) return collected;
    // These were marked between their writing and their document's. They get a whole grace when they do fall unused.
    for await (const _id of this.groups(MARKED, isUsed, signal)) {
      await this.chunks.updateMany({ _id, ...THIS_FORMAT }, { $unset: { unusedSince: true } });
    }
    return collected;
  }

  private async keysInUse({ dryRun, signal }: CollectionOptions): Promise<Set<string>> {
    const listed = await this.database.listCollections({ type: "collection" }, { nameOnly: true }).toArray();
    const others = listed.map(({ name }) => name).filter((name) => !/^(blobs$|cases$|runs$|system\.)/.test(name));
    const used = new Set<string>();
    // A run copies its case's reference without writing the blob. Read in this order, one of the two is always seen.
    for (const name of ["cases", "runs", ...others]) {
      const projection = name === "runs" ? WITHOUT_PROGRESS : {};
      for await (const document of this.database.collection(name, DURABLE).find({}, { projection })) {
        signal?.throwIfAborted();
        // With no version, it belongs to someone else who uses the database.
        if ("formatVersion" in document) readable({ formatVersion: document.formatVersion });
        if (dryRun?.isGone(name, document)) continue;
        for (const { key } of blobReferences(document)) used.add(key);
      }
    }
    return used;
  }

  /** Filters for the ids of the chosen chunks, a group at a time. They come from an index, without the bytes. */
  private async *groups(filter: Document, isChosen: (id: string) => boolean, signal?: AbortSignal) {
    const hint = filter === MARKED ? { unusedSince: 1, _id: 1 } : { _id: 1 };
    const found = this.chunks.find(filter, { projection: { _id: 1 }, hint, batchSize: 10 * AT_ONCE });
    let $in: string[] = [];
    for await (const { _id } of found) {
      signal?.throwIfAborted();
      if (isChosen(_id)) $in.push(_id);
      if ($in.length < AT_ONCE) continue;
      yield { $in };
      $in = [];
    }
    if ($in.length > 0) yield { $in };
  }

  private async bytesOf($match: Document): Promise<number> {
    const $group = { _id: null, bytes: { $sum: { $binarySize: "$bytes" } } };
    return (await this.chunks.aggregate<{ bytes: number }>([{ $match }, { $group }]).toArray())[0]?.bytes ?? 0;
  }
}
