import { checkWritable } from "../../lib/formats/files/files.js";
import { abortOnInterrupt } from "../interrupt.js";
import { printBackup } from "../terminal/backup-summary.js";
import { type ServerFlags, withClient } from "./connect.js";

export async function backupCommand(path: string, flags: ServerFlags): Promise<void> {
  await checkWritable(path);
  const signal = abortOnInterrupt();
  try {
    printBackup(`Wrote and verified ${path}`, await withClient(flags, (client) => client.backup(path, signal)));
  } catch (error) {
    if (!signal.aborted) throw error;
  }
}
