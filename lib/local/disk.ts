import { randomBytes } from "node:crypto";
import { rm, writeFile } from "node:fs/promises";
import { join } from "node:path";

/** Enough for a server to save its state as it stops, and to start again. */
const ROOM_BYTES = 2 ** 20;

/** Found by writing, since a count of free blocks knows nothing of quotas or of a lack of inodes. */
export async function isFull(folder: string): Promise<boolean> {
  const file = join(folder, "room.tmp");
  try {
    await writeFile(file, randomBytes(ROOM_BYTES), { mode: 0o600, flush: true });
    return false;
  } catch (error) {
    return ["ENOSPC", "EDQUOT"].includes((error as NodeJS.ErrnoException).code ?? "");
  } finally {
    await rm(file, { force: true }).catch(() => {});
  }
}
