import { createHash } from "node:crypto";
import { pipeline } from "node:stream";
import { constants, createGunzip, createGzip } from "node:zlib";
import { BSON, type Document } from "mongodb";
import { z } from "zod";
import type { Versioned } from "../format.js";

// A backup is gzipped BSON documents, one after another: a header, the entries, and the SHA-256 of all that.

const FORMAT = "jusante-backup";
const FORMAT_VERSION = 1;
/** MongoDB's largest document, with room for its entry. */
const MOST_RECORD_BYTES = 17 * 2 ** 20;
const PIECE = { chunkSize: 2 ** 18 };

export type Stored = Document & Versioned & { _id: string };

export interface Entry {
  readonly collection: string;
  readonly document: Stored;
  /** What the document refers to, and the store itself no longer had. */
  readonly lacks?: string[];
}

export interface Envelope {
  readonly beganAt: Date;
  readonly sha256: string;
}

/** Why a file is not a whole backup. */
export class BackupFault extends Error {}

const headerSchema = z.object({ format: z.literal(FORMAT), formatVersion: z.number() });
const entrySchema = z.object({
  collection: z.string().regex(/^[\w-]+$/),
  document: z.custom<Stored>((document) => document instanceof Object && "_id" in document),
  lacks: z.array(z.string()).optional(),
});

export function encodeBackup(entries: AsyncIterable<Entry>): AsyncIterable<Buffer> {
  async function* records() {
    const hash = createHash("sha256");
    const hashed = (record: Document) => {
      const bytes = BSON.serialize(record, { ignoreUndefined: true });
      hash.update(bytes);
      return bytes;
    };
    yield hashed({ format: FORMAT, formatVersion: FORMAT_VERSION, beganAt: new Date() });
    for await (const entry of entries) yield hashed(entry);
    yield BSON.serialize({ sha256: hash.digest("hex") });
  }
  // A failure destroys the last stream, and so reaches its reader.
  return pipeline(records, createGzip({ ...PIECE, level: constants.Z_BEST_SPEED }), () => {});
}

/** Hands over each entry as it comes. They are known to be sound only once this has returned. */
export async function decodeBackup(
  bytes: AsyncIterable<Uint8Array>,
  take: (entry: Entry) => unknown,
): Promise<Envelope> {
  const hash = createHash("sha256");
  let beganAt: Date | undefined;
  let sha256: string | undefined;
  try {
    for await (const raw of recordsOf(pipeline(bytes, createGunzip(PIECE), () => {}))) {
      const record = BSON.deserialize(raw);
      if (sha256) throw new BackupFault("is damaged: it goes on after its end");
      if (beganAt && "sha256" in record) {
        sha256 = hash.digest("hex");
        if (record.sha256 !== sha256) throw new BackupFault("is damaged: its checksum does not match");
        continue;
      }
      hash.update(raw);
      if (beganAt) await take(entrySchema.parse(record));
      else beganAt = timeInHeader(record);
    }
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    if (code === "Z_BUF_ERROR") throw new BackupFault("is truncated");
    if (!(/^Z_/.test(code) || error instanceof BSON.BSONError || error instanceof z.ZodError)) throw error;
    throw new BackupFault(beganAt ? "is damaged" : "is damaged, or is not a backup of Jusante");
  }
  if (!beganAt || !sha256) throw new BackupFault("is truncated");
  return { beganAt, sha256 };
}

function timeInHeader(record: Document): Date {
  const { formatVersion } = headerSchema.parse(record);
  if (formatVersion === FORMAT_VERSION) return z.date().parse(record.beganAt);
  throw new BackupFault(
    `is damaged, or needs a later Jusante: it has format version ${formatVersion}, and this one reads ${FORMAT_VERSION}`,
  );
}

/** A BSON document begins with its own length. */
async function* recordsOf(pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  let [heldBytes, wantedBytes] = [0, 4];
  for await (const piece of pieces) {
    held.push(piece);
    heldBytes += piece.length;
    if (heldBytes < wantedBytes) continue;
    let rest = Buffer.concat(held);
    for (;;) {
      wantedBytes = rest.length < 4 ? 4 : rest.readUInt32LE();
      if (wantedBytes > MOST_RECORD_BYTES) throw new BSON.BSONError("a record is too long");
      if (rest.length < wantedBytes) break;
      yield rest.subarray(0, wantedBytes);
      rest = rest.subarray(wantedBytes);
    }
    [held, heldBytes] = [[rest], rest.length];
  }
  if (heldBytes > 0) throw new BackupFault("is truncated");
}
