import { createHash } from "node:crypto";
import { promisify } from "node:util";
import { constants, gunzip, gzip } from "node:zlib";
import { Binary, type Collection, type Db } from "mongodb";
import { DURABLE, readable, THIS_FORMAT, UnreadableError, type Versioned } from "./format.js";

/** Well under MongoDB's 16 MB a document. */
const CHUNK_BYTES = 4 * 2 ** 20;

/** Names an immutable value by its content. It exists only once every chunk is stored. */
export interface BlobReference {
  /** Of the JSON text. */
  readonly sha256: string;
  /** Of the compressed bytes, which differ between builds of zlib and must never be mixed. */
  readonly key: string;
  readonly chunks: number;
}

export interface ChunkDocument extends Versioned {
  _id: string;
  bytes: Binary;
  /** When a collector found that no document names it. Writing the chunk again removes this. */
  unusedSince?: Date;
}

export const keyOfChunk = (id: string) => id.split(".")[0];

const digest = (bytes: Uint8Array) => createHash("sha256").update(bytes).digest("hex");

/**
 * Values of any size, as gzipped JSON in chunks. Unlike in GridFS, a write can be repeated, or made by two
 * processes at once, and equal values are stored once. A blob that no document names is collected after a grace.
 */
export class Blobs {
  private readonly chunks: Collection<ChunkDocument>;

  constructor(database: Db) {
    this.chunks = database.collection("blobs", DURABLE);
  }

  write(value: object): Promise<BlobReference> {
    return this.writeJson(Buffer.from(JSON.stringify(value)));
  }

  async read<Value>(reference: BlobReference): Promise<Value> {
    return JSON.parse((await this.readJson(reference)).toString());
  }

  async writeJson(text: Buffer): Promise<BlobReference> {
    const bytes = await promisify(gzip)(text, { level: constants.Z_BEST_SPEED, chunkSize: 2 ** 17 });
    const reference = { sha256: digest(text), key: digest(bytes), chunks: Math.ceil(bytes.length / CHUNK_BYTES) };
    for (let index = 0; index < reference.chunks; index++) {
      const chunk = new Binary(bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES));
      await this.chunks.updateOne(
        { _id: `${reference.key}.${index}` },
        { $setOnInsert: { ...THIS_FORMAT, bytes: chunk }, $unset: { unusedSince: true } },
        { upsert: true },
      );
    }
    return reference;
  }

  async readJson({ key, chunks }: BlobReference): Promise<Buffer> {
    const parts: Uint8Array[] = [];
    for (let index = 0; index < chunks; index++) {
      const chunk = await this.chunks.findOne({ _id: `${key}.${index}` });
      if (chunk) parts.push(readable(chunk).bytes.value());
    }
    const bytes = Buffer.concat(parts);
    if (digest(bytes) !== key) throw new UnreadableError(`the stored blob ${key} is missing or damaged`);
    return promisify(gunzip)(bytes, { chunkSize: 2 ** 17 });
  }
}
