import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../case/input-error.js";
import { Unpacker } from "./archive.js";
import { readAtMost } from "./files.js";
import { isPassedOver } from "./junk-files.js";

/** The files of a folder or an archive, by their paths within it, with `/` between folders. */
export type FileSet = ReadonlyMap<string, Uint8Array>;

/**
 * Reads a folder with its subfolders and the zips in them. Links to folders are not followed.
 * @throws {InputError} if it cannot be read or passes the limits of an archive.
 */
export async function readFolder(root: string): Promise<FileSet> {
  const unpacker = new Unpacker(root);
  const visit = async (folder: string): Promise<void> => {
    for (const entry of await readdir(join(root, folder), { withFileTypes: true })) {
      if (isPassedOver(entry.name)) continue;
      const path = folder + entry.name;
      // A dangling link counts as an absent file, which its reader names if it is needed.
      const file = await stat(join(root, path)).catch(() => undefined);
      unpacker.reserve(file?.isFile() ? file.size : 0);
      if (entry.isDirectory()) await visit(`${path}/`);
      else if (file?.isFile()) await unpacker.add(path, await readAtMost(join(root, path), file.size + 1));
    }
  };
  try {
    await visit("");
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError([{ place: root, cause: `cannot be read: ${(error as Error).message}` }]);
  }
  return unpacker.files;
}
