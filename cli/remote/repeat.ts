import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, rename, rm, stat, writeFile } from "node:fs/promises";
import { homedir, hostname } from "node:os";
import { join } from "node:path";
import { status } from "@grpc/grpc-js";
import { RpcError } from "../../lib/platform/grpc/rpc-error.js";
import { repeatKeyOf } from "../../lib/platform/grpc/writes.js";
import { print } from "../terminal/print.js";

export interface WriteFlags {
  server: string;
  idempotencyKey?: string;
}

/** After this, the same command is more likely the next day's than a second try. */
const REMEMBERED_HOURS = 12;

/**
 * Does a command's writes under one key, which stays on disk until they are answered. If they never are, the same
 * command takes the key up again, and so stores nothing twice.
 */
export async function writeOnce<Result>(
  { server, idempotencyKey }: WriteFlags,
  write: (options: { idempotencyKey: string }) => Promise<Result>,
): Promise<Result> {
  if (idempotencyKey) return write({ idempotencyKey });
  const { key, path, isRepeat } = await pendingKey(server);
  if (isRepeat)
    print(process.stderr, ["This command got no answer last time, so it is sent again under the same key."]);
  const forget = () => path && rm(path, { force: true }).catch(() => {});
  try {
    const result = await write({ idempotencyKey: key });
    await forget();
    return result;
  } catch (error) {
    // A repeat that is refused, as for a wrong token, says nothing of the first try.
    const isTaken = error instanceof RpcError && error.code === status.ALREADY_EXISTS;
    if (repeatKeyOf(error) === undefined && (!isRepeat || isTaken)) await forget();
    else
      print(process.stderr, [
        `To try again safely, ${path ? "give the same command, or " : ""}add --idempotency-key ${key}`,
      ]);
    throw error;
  }
}

/** An empty file named COMMAND.PROCESS.KEY. Without a folder that can be written to, there is only the key. */
async function pendingKey(server: string): Promise<{ key: string; path?: string; isRepeat?: boolean }> {
  const command = createHash("sha256")
    .update(JSON.stringify([hostname(), server, process.cwd(), process.argv.slice(2)]))
    .digest("hex")
    .slice(0, 32);
  const fresh = randomUUID();
  try {
    const folder = join(process.env.XDG_STATE_HOME || join(homedir(), ".local", "state"), "jusante", "unanswered");
    const pathOf = (key: string) => join(folder, `${command}.${process.pid}.${key}`);
    await mkdir(folder, { recursive: true, mode: 0o700 });
    for (const name of await readdir(folder)) {
      const [ofCommand, owner, key] = name.split(".");
      const path = join(folder, name);
      if (await isOld(path)) await rm(path, { force: true });
      // A command that is still running is another request. Of two repeats at once, only one can rename the file.
      else if (ofCommand === command && !isRunning(Number(owner)) && (await succeeds(rename(path, pathOf(key))))) {
        return { key, path: pathOf(key), isRepeat: true };
      }
    }
    await writeFile(pathOf(fresh), "");
    return { key: fresh, path: pathOf(fresh) };
  } catch {
    return { key: fresh };
  }
}

async function isOld(path: string): Promise<boolean> {
  const file = await stat(path).catch(() => undefined);
  return file !== undefined && Date.now() - file.mtimeMs > REMEMBERED_HOURS * 3_600_000;
}

function isRunning(pid: number): boolean {
  try {
    // In a container, a command may get the same number each time.
    return pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}

function succeeds(work: Promise<void>): Promise<boolean> {
  return work.then(
    () => true,
    () => false,
  );
}
