import { join } from "node:path";
import { loadCredentials, lockFolder } from "./data-folder.js";
import { startOwnMongo } from "./own-servers.js";
import { Supervisor } from "./supervisor.js";

/** Runs a data folder's MongoDB alone, for as long as some work takes. The work is given its URL. */
export async function withOwnMongo<Result>(
  folder: string,
  notify: (notice: string) => void,
  work: (url: string) => Promise<Result>,
): Promise<Result> {
  const lockLost = new AbortController();
  const supervisor = new Supervisor(join(folder, "logs"), notify);
  const unlock = await lockFolder(folder, (error) => {
    lockLost.abort(error);
    void supervisor.stop();
  });
  try {
    const setting = { folder, credentials: await loadCredentials(folder), supervisor, signal: lockLost.signal, notify };
    return await work(String((await startOwnMongo(setting)).JUSANTE_MONGO_URL));
  } catch (error) {
    throw lockLost.signal.reason ?? error;
  } finally {
    await supervisor.stop();
    if (!lockLost.signal.aborted) await unlock();
  }
}
