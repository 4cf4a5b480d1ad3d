import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { lock } from "proper-lockfile";
import { z } from "zod";

const credentialsSchema = z.object({
  formatVersion: z.literal(1),
  natsToken: z.string().min(1),
  mongoPassword: z.string().min(1),
  serviceToken: z.string().min(1),
});

export type Credentials = z.infer<typeof credentialsSchema>;

export function defaultFolder(): string {
  return join(process.env.XDG_DATA_HOME || join(homedir(), ".local", "share"), "jusante");
}

/**
 * Takes the folder for this process alone, and returns what gives it back.
 * It waits long enough for the lock of a killed process to go stale.
 */
export async function lockFolder(folder: string, onLost: (error: Error) => void): Promise<() => Promise<void>> {
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    return await lock(folder, {
      lockfilePath: join(folder, "lock"),
      stale: 5000,
      update: 1000,
      retries: { retries: 14, factor: 1, minTimeout: 500 },
      onCompromised: () => onLost(new Error(`the lock on ${folder} was removed or taken by another process`)),
    });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ELOCKED") throw new Error(`${folder} is in use by another "jusante up" or "jusante restore"`);
    throw new Error(`${folder} cannot be the data folder: ${message}`);
  }
}

/** Made on the first start and then kept, since the database and outside subscribers rely on them. */
export async function loadCredentials(folder: string): Promise<Credentials> {
  const file = join(folder, "credentials.json");
  if (!existsSync(file)) {
    const secret = () => randomBytes(24).toString("hex");
    const made: Credentials = {
      formatVersion: 1,
      natsToken: secret(),
      mongoPassword: secret(),
      serviceToken: secret(),
    };
    await writeFile(`${file}.new`, `${JSON.stringify(made, null, 2)}\n`, { mode: 0o600, flush: true });
    await rename(`${file}.new`, file);
  }
  const text = await readFile(file, "utf8");
  try {
    return credentialsSchema.parse(JSON.parse(text));
  } catch {
    // The parser's own message would quote the secrets.
    throw new Error(`${file} is damaged, or comes from a later version: restore it from a backup`);
  }
}
