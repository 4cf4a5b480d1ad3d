import { crc32 } from "node:zlib";
import yauzl, { type Entry, type ZipFile } from "yauzl";
import { InputError } from "../../case/input-error.js";
import { isJunkFile } from "./junk-files.js";

/** What one input may unpack to, with all the archives inside it. A deck takes about 5 MiB in 50 files. */
const ARCHIVE_LIMITS = { mebibytes: 256, files: 10_000, depth: 3 } as const;

/**
 * The files of a zip, in memory: nothing is written to disk. A zip inside it becomes a folder of the same name.
 * @throws {InputError} if it is damaged or passes a limit.
 */
export async function unzip(bytes: Uint8Array, name: string): Promise<ReadonlyMap<string, Uint8Array>> {
  const unpacker = new Unpacker(name);
  await unpacker.addArchive("", bytes, 1);
  return unpacker.files;
}

export function checkUnpackedSize(place: string, bytes: number): void {
  if (bytes <= ARCHIVE_LIMITS.mebibytes * 2 ** 20) return;
  throw new InputError([{ place, cause: `its unpacked size is over the limit of ${ARCHIVE_LIMITS.mebibytes} MiB` }]);
}

/** Gathers the files of one input, and applies the limits to their total. */
export class Unpacker {
  readonly files = new Map<string, Uint8Array>();
  private bytes = 0;
  private entries = 0;

  constructor(private readonly input: string) {}

  /** Counts a file before it is read. */
  reserve(size: number): void {
    this.bytes += size;
    checkUnpackedSize(this.input, this.bytes);
    if (++this.entries > ARCHIVE_LIMITS.files) {
      throw this.refusal("", `it holds more than the limit of ${ARCHIVE_LIMITS.files} files`);
    }
  }

  async add(path: string, bytes: Uint8Array, depth = 0): Promise<void> {
    if (/\.zip$/i.test(path)) return this.addArchive(path, bytes, depth + 1);
    if (this.files.has(path)) throw this.refusal(path, "the archive holds two files of this name");
    this.files.set(path, bytes);
  }

  async addArchive(folder: string, bytes: Uint8Array, depth: number): Promise<void> {
    if (depth > ARCHIVE_LIMITS.depth) {
      throw this.refusal(folder, `archives are nested deeper than the limit of ${ARCHIVE_LIMITS.depth}`);
    }
    let place = folder;
    try {
      const zip = await yauzl.fromBufferPromise(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength));
      for await (const entry of zip.eachEntry()) {
        const skipped = entry.fileName.endsWith("/") || isJunkFile(entry.fileName);
        this.reserve(skipped ? 0 : entry.uncompressedSize);
        if (skipped) continue;
        place = [folder, entry.fileName.replace(/^\.\//, "")].filter(Boolean).join("/");
        await this.add(place, await inflate(zip, entry), depth);
        place = folder;
      }
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw this.refusal(place, `the archive is damaged or cannot be unpacked: ${(error as Error).message}`);
    }
  }

  private refusal(path: string, cause: string): InputError {
    return new InputError([{ place: path ? `${this.input}/${path}` : this.input, cause }]);
  }
}

/** The stream fails as soon as it passes the size that the entry declares, so a false size cannot beat the limit. */
async function inflate(zip: ZipFile, entry: Entry): Promise<Uint8Array> {
  if (entry.isEncrypted()) throw new Error("it is protected by a password");
  const stream = await zip.openReadStreamPromise(entry);
  const chunks: Buffer[] = [];
  await new Promise((resolve, reject) => {
    stream.on("data", (chunk: Buffer) => chunks.push(chunk));
    stream.on("end", resolve).on("error", reject);
  });
  const bytes = Buffer.concat(chunks);
  if (crc32(bytes) !== entry.crc32) throw new Error("the content does not match its checksum");
  return bytes;
}
