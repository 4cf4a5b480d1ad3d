import { createHash, type Hash } from "node:crypto";
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { Binary } from "mongodb";
import { InputError } from "../../case/input-error.js";
import { reasonOf } from "../../formats/files/files.js";
import { THIS_FORMAT } from "../format.js";
import { BackupFault, decodeBackup, type Entry, type Envelope, type Stored } from "./file.js";
import { blobName, caseName, nameOf, needsOf } from "./needs.js";

export interface BackupSummary extends Envelope {
  /** How many documents of each collection it holds. */
  readonly counts: Record<string, number>;
  /** What was already missing from the store when the backup was made. */
  readonly warnings: string[];
}

/**
 * Reads a backup to its end, checking its checksum, each blob's hash and every reference.
 * @throws InputError if it is not whole.
 */
export async function verifyBackup(path: string, take?: (entry: Entry) => unknown): Promise<BackupSummary> {
  const contents = new Contents();
  let fault: unknown;
  try {
    if (!(await stat(path)).isFile()) throw new BackupFault("is not a regular file");
    const envelope = await decodeBackup(createReadStream(path, { highWaterMark: 2 ** 18 }), (entry) => {
      try {
        if (!fault) contents.add(entry);
      } catch (error) {
        // Told only if the checksum holds, since damage can look like any other fault.
        fault = error;
      }
      return fault ? undefined : take?.(entry);
    });
    if (fault) throw fault;
    return { ...envelope, ...contents.close() };
  } catch (error) {
    if (error instanceof BackupFault) throw new InputError([{ place: path, cause: error.message }]);
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new InputError([{ place: path, cause: `cannot be read: ${reasonOf(error)}` }]);
  }
}

/** What a backup has held so far. All that a document needs comes before it. */
class Contents {
  private readonly names = new Set<string>();
  private readonly counts = new Map<string, number>();
  private readonly warnings: string[] = [];
  /** The members in the batches whose run is still to come. */
  private readonly members = new Map<string, number>();
  private blob?: { key: string; hash: Hash };

  add({ collection, document, lacks = [] }: Entry): void {
    const name = nameOf(collection, document);
    if (document.formatVersion !== THIS_FORMAT.formatVersion) {
      throw new BackupFault(`holds ${name} in format version ${document.formatVersion}; upgrade Jusante`);
    }
    this.counts.set(collection, (this.counts.get(collection) ?? 0) + 1);
    if (collection === "blobs") {
      this.addChunk(document);
      return;
    }
    if (this.names.has(name)) throw new BackupFault(`is damaged: it holds ${name} twice`);
    for (const need of needsOf(collection, document)) {
      if (need.kind === "batches" ? this.members.get(document._id) === need.members : this.names.has(need.name))
        continue;
      if (!lacks.includes(need.name)) throw new BackupFault(`is damaged: ${name} lacks ${need.name}`);
      this.warnings.push(`${name} lacks ${need.name}, as it did in the store`);
    }
    this.names.add(name);
    if (collection === "cases") this.names.add(caseName(document.caseId));
    if (collection === "runs") this.members.delete(document._id);
    if (collection === "batches")
      this.members.set(document.runId, (this.members.get(document.runId) ?? 0) + document.size);
  }

  close(): Pick<BackupSummary, "counts" | "warnings"> {
    if (this.blob) throw new BackupFault(`is damaged: ${blobName(this.blob.key)} does not match its hash`);
    for (const runId of this.members.keys())
      throw new BackupFault(`is damaged: it lacks runs/${runId}, but has its batches`);
    return { counts: Object.fromEntries(this.counts), warnings: this.warnings };
  }

  /** A blob's chunks come together and in order, and it is whole when they hash to its key. */
  private addChunk({ _id, bytes }: Stored): void {
    const [key] = String(_id).split(".");
    this.blob ??= { key, hash: createHash("sha256") };
    if (this.blob.key !== key || !(bytes instanceof Binary)) {
      throw new BackupFault(`is damaged: ${blobName(this.blob.key)} does not match its hash`);
    }
    if (this.blob.hash.update(bytes.value()).copy().digest("hex") !== key) return;
    this.names.add(blobName(key));
    this.blob = undefined;
  }
}
