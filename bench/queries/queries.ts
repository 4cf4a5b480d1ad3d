import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Db, MongoClient } from "mongodb";
import { openStore, type Store } from "../../lib/store/store.js";
import { mongoServer } from "../../test/support/servers/servers.js";
import { printHead, printRow } from "../table.js";
import { storeHistory } from "./history.js";
import { profile, type Reading } from "./profile.js";
import { usesOf } from "./uses.js";

/** Prints a table, and returns the queries that read too much and the methods that were never tried. */
export async function measureQueries(runCount: number): Promise<string[]> {
  const folder = await mkdtemp(join(tmpdir(), "jusante-bench-"));
  const server = await mongoServer(folder);
  const client = new MongoClient(`mongodb://127.0.0.1:${server.port}/jusante`);
  try {
    await server.start();
    const { readings, untried } = await profileStore(client.db(), runCount);
    printHead(["Use", "Queries", "Examined", "Answered", "ms"]);
    for (const { name, queries, examined, answered, milliseconds } of readings) {
      printRow([name, ...[queries, examined, answered, Math.round(milliseconds)].map((n) => n.toLocaleString("en"))]);
    }
    const unmeasured = untried.map((method) => `no use in bench/queries/uses.ts calls ${method}`);
    return [...readings.flatMap(({ wasteful }) => wasteful), ...unmeasured];
  } finally {
    await client.close();
    await server.kill();
    await rm(folder, { recursive: true });
  }
}

/** Fills an empty database, and makes every use of it. */
export async function profileStore(
  database: Db,
  runCount: number,
): Promise<{ readings: Reading[]; untried: string[] }> {
  const store = await openStore(database, { leaseSeconds: 600, sweepSeconds: 600 }, () => {});
  const content = await store.blobs.write({});
  await storeHistory(database, runCount, content);
  const untried = watchMethods(store);
  const readings: Reading[] = [];
  for (const [name, use] of Object.entries(usesOf(database, store, content)))
    readings.push(await profile(database, name, use));
  return { readings, untried: [...untried] };
}

/** The names of the store's methods, each removed when it is called, so that a new query cannot go unmeasured. */
function watchMethods(store: Store): Set<string> {
  const untried = new Set<string>();
  for (const [partName, part] of Object.entries(store).filter(([, part]) => typeof part === "object")) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(part)))) {
      if (typeof value !== "function" || ["constructor", "createIndexes"].includes(name)) continue;
      untried.add(`${partName}.${name}`);
      part[name] = (...parameters: unknown[]) => {
        untried.delete(`${partName}.${name}`);
        return value.apply(part, parameters);
      };
    }
  }
  return untried;
}
