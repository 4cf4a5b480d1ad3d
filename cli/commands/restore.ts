import { resolve } from "node:path";
import { InputError } from "../../lib/case/input-error.js";
import { defaultFolder } from "../../lib/local/data-folder.js";
import { StartFailure } from "../../lib/local/managed-process.js";
import { withOwnMongo } from "../../lib/local/own-store.js";
import { ConfigError } from "../../lib/platform/config.js";
import { restoreBackup } from "../../lib/store/backup/restore.js";
import { verifyBackup } from "../../lib/store/backup/verify.js";
import { printBackup } from "../terminal/backup-summary.js";
import { print } from "../terminal/print.js";

interface RestoreFlags {
  dataDir?: string;
  mongoUrl?: string;
  verifyOnly?: boolean;
}

export async function restoreCommand(path: string, { dataDir, mongoUrl, verifyOnly }: RestoreFlags): Promise<void> {
  const summary = await verifyBackup(path);
  if (verifyOnly) return printBackup(`${path} is whole`, summary);
  const restore = (url: string) => restoreBackup(path, url, summary);
  const folder = resolve(dataDir ?? defaultFolder());
  try {
    if (mongoUrl) await restore(mongoUrl);
    else await withOwnMongo(folder, (notice) => print(process.stderr, [notice]), restore);
  } catch (error) {
    if (error instanceof StartFailure) print(process.stderr, error.lastLines);
    throw error instanceof ConfigError ? new InputError([{ place: "--mongo-url", cause: error.message }]) : error;
  }
  printBackup(`Restored ${path} into ${mongoUrl ? "MongoDB" : folder}, and checked what was written`, summary);
}
