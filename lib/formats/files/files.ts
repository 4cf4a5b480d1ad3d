import { randomUUID } from "node:crypto";
import { constants, createReadStream } from "node:fs";
import { access, mkdir, open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { getSystemErrorMap } from "node:util";
import { InputError } from "../../case/input-error.js";

/** Reads a file or a pipe, and stops at a limit so that a huge or endless one costs nothing. */
export async function readAtMost(path: string, bytes: number): Promise<Uint8Array> {
  try {
    return Buffer.concat(await createReadStream(path, { end: bytes - 1, highWaterMark: 2 ** 20 }).toArray());
  } catch (error) {
    throw new InputError([{ place: path, cause: `cannot be read: ${reasonOf(error)}` }]);
  }
}

/** Finds out, before any long work and leaving no trace, whether `writeWhole` could write here. */
export async function checkWritable(path: string): Promise<void> {
  try {
    const existing = await statIfPresent(path);
    if (existing?.isDirectory() || /(^|[/\\])$/.test(path)) throw new Error("it names a folder, not a file");
    if (existing) await access(path, constants.W_OK);
    if (existing && !existing.isFile()) return;
    const probe = temporaryBeside(existing ? await realpath(path) : path);
    await writeFile(probe, "", { flag: "wx" });
    await rm(probe);
  } catch (error) {
    throw new InputError([{ place: path, cause: `cannot be written: ${reasonOf(error)}` }]);
  }
}

/** Writes a file whole or not at all: a reader, or a crash, finds either the old content or the new. */
export async function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  try {
    const existing = await statIfPresent(path);
    if (!existing) await replace(path, content);
    else if (existing.isFile()) await replace(await realpath(path), content, existing.mode);
    // Renaming over a pipe or a device would destroy it.
    else await writeFile(path, content);
  } catch (error) {
    throw new Error(`${path}: cannot be written: ${reasonOf(error)}`, { cause: error });
  }
}

/** Streams a file whole or not at all, and gives it its name only if it passes a check. A new one is its owner's alone. */
export async function writeChecked<Verdict>(
  path: string,
  content: AsyncIterable<Uint8Array>,
  check: (temporary: string) => Promise<Verdict>,
): Promise<Verdict> {
  try {
    const existing = await statIfPresent(path);
    if (existing && !existing.isFile()) throw new InputError([{ place: path, cause: "is not a regular file" }]);
    return (await replace(existing ? await realpath(path) : path, content, existing?.mode ?? 0o600, check)) as Verdict;
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new Error(`${path}: cannot be written: ${reasonOf(error)}`, { cause: error });
  }
}

/** Makes a folder whole or not at all. One that holds anything is refused, as old files would mix with the new. */
export async function writeFolder(path: string, files: ReadonlyMap<string, string | Uint8Array>): Promise<void> {
  const temporary = temporaryBeside(resolve(path));
  try {
    await mkdir(temporary);
    for (const [name, content] of files) await replace(join(temporary, name), content);
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { recursive: true, force: true }).catch(() => {});
    throw new InputError([{ place: path, cause: `cannot be written: ${reasonOf(error)}` }]);
  }
}

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isDirectory() ?? false;
}

/** Whether two paths lead to one regular file, by any links. */
export async function isSameFile(first: string, second: string): Promise<boolean> {
  const [a, b] = await Promise.all([first, second].map((path) => stat(path, { bigint: true }).catch(() => undefined)));
  return a !== undefined && b !== undefined && a.isFile() && a.dev === b.dev && a.ino === b.ino;
}

async function replace(
  path: string,
  content: string | Uint8Array | AsyncIterable<Uint8Array>,
  mode?: number,
  check?: (temporary: string) => Promise<unknown>,
): Promise<unknown> {
  const temporary = temporaryBeside(path);
  const file = await open(temporary, "wx", mode);
  try {
    try {
      if (mode !== undefined) await file.chmod(mode);
      await writeFile(file, content);
      await file.sync();
    } finally {
      await file.close();
    }
    const verdict = await check?.(temporary);
    await rename(temporary, path);
    return verdict;
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

function temporaryBeside(path: string): string {
  return join(dirname(path), `.jusante-${randomUUID()}.tmp`);
}

async function statIfPresent(path: string) {
  try {
    return await stat(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
}

/** The system's own words, without the call and the temporary name that Node adds. */
export function reasonOf(error: unknown): string {
  const { code, errno = 0, message } = error as NodeJS.ErrnoException;
  if (code === "EISDIR") return "it names a folder, not a file";
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}
