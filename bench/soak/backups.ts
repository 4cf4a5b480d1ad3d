import { execFile } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { MongoClient } from "mongodb";
import { LOOPBACK } from "../../lib/local/ports.js";
import { Blobs } from "../../lib/store/blobs.js";
import { blobReferences } from "../../lib/store/references.js";
import { hasEnded, type RunDocument } from "../../lib/store/run-document.js";
import { neutralEnvironment } from "../../test/support/servers/cluster.js";
import { mongoServer } from "../../test/support/servers/servers.js";
import type { Load } from "./load.js";
import type { RunHistory } from "./records.js";

const COMMAND = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

export interface Backup {
  readonly path: string;
  /** The runs that had been accepted when it began. */
  readonly accepted: ReadonlySet<string>;
  readonly endedAt: Date;
}

/** A backup that a fault breaks off is begun again. */
export async function takeBackup(load: Load, path: string): Promise<Backup> {
  const accepted = new Set(load.answers.map(({ id }) => id));
  await load.insist(0, "a backup", (client) => client.backup(path, AbortSignal.timeout(60_000)));
  return { path, accepted, endedAt: new Date() };
}

/** Restores each backup into a new server, and compares it with what the replica set held. */
export async function checkBackups(backups: Backup[], histories: ReadonlyMap<string, RunHistory>, folder: string) {
  const server = await mongoServer(join(folder, "restored"), []);
  const url = `mongodb://${LOOPBACK}:${server.port}`;
  const mongo = new MongoClient(url);
  const broken: string[] = [];
  let restoredRuns = 0;
  try {
    await server.start();
    for (const [index, { path, accepted, endedAt }] of backups.entries()) {
      const name = `backup-${index + 1}`;
      const words = [COMMAND, "restore", path, "--mongo-url", `${url}/${name}`];
      await promisify(execFile)(process.execPath, words, { env: neutralEnvironment(), timeout: 180_000 });
      const runs = await mongo.db(name).collection<RunDocument>("runs").find().toArray();
      restoredRuns += runs.length;

      const restored = new Set(runs.map(({ _id }) => _id));
      for (const id of accepted) {
        const wasKept = (histories.get(id)?.deletedAt ?? Infinity) > endedAt;
        if (wasKept && !restored.has(id)) broken.push(`${name} lacks run ${id}`);
      }
      for (const run of runs.filter(hasEnded)) {
        const [end] = histories.get(run._id)?.ends ?? [];
        const isSame = end?.state === run.state && end.endedAt?.getTime() === run.endedAt?.getTime();
        if (!isSame) broken.push(`${name} gives run ${run._id} another outcome`);
      }
      const blobs = new Blobs(mongo.db(name));
      for (const reference of new Map(blobReferences(runs).map((blob) => [blob.key, blob])).values()) {
        await blobs.readJson(reference).catch((error) => broken.push(`in ${name}, ${error.message}`));
      }
    }
  } finally {
    await mongo.close();
    await server.kill();
  }
  return { broken, restoredRuns };
}
