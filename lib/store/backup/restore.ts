import { createHash } from "node:crypto";
import { BSON, type Db } from "mongodb";
import { InputError } from "../../case/input-error.js";
import { connectMongo, databaseName } from "../../platform/database.js";
import { DURABLE } from "../format.js";
import { openStore } from "../store.js";
import { collectionNames } from "./copy.js";
import type { Entry, Stored } from "./file.js";
import { type BackupSummary, verifyBackup } from "./verify.js";

/** Each is put in place after those that it refers to. */
const IN_ORDER = ["blobs", "cases", "feeds", "batches", "runs", "schedules"];
/** Documents are written under these names, which no service reads, until they have all been checked. */
const STAGED = "restoring.";
/** Names the backup whose staged documents have passed the check. */
const CHECKED = "restoring";
const INSERT_BYTES = 4 * 2 ** 20;

/**
 * Fills an empty store from a backup. If it is interrupted, it can be run again.
 * @param verified What `verifyBackup` gave for this file, if that has been called.
 */
export async function restoreBackup(path: string, mongoUrl: string, verified?: BackupSummary): Promise<BackupSummary> {
  const summary = verified ?? (await verifyBackup(path));
  const client = await connectMongo(mongoUrl);
  try {
    const database = client.db(databaseName(mongoUrl), DURABLE);
    const names = [...new Set([...IN_ORDER, ...Object.keys(summary.counts)])];
    const checked = database.collection<{ _id: string }>(CHECKED);
    if (!(await checked.findOne({ _id: summary.sha256 }))) {
      await refuseUnlessEmpty(database, names);
      await dropStaged(database);
      try {
        await stage(database, path, summary);
      } catch (error) {
        await dropStaged(database).catch(() => {});
        throw error;
      }
      await checked.insertOne({ _id: summary.sha256 });
    }
    const present = await collectionNames(database);
    const waiting = names.filter((name) => present.includes(STAGED + name));
    // Services that were left running may have stored something since the first look.
    await refuseUnlessEmpty(database, waiting.length === Object.keys(summary.counts).length ? names : waiting);
    for (const name of waiting) await database.renameCollection(STAGED + name, name, { dropTarget: true });
    await checked.drop();
    return summary;
  } finally {
    await client.close();
  }
}

async function refuseUnlessEmpty(database: Db, names: readonly string[]): Promise<void> {
  const used: string[] = [];
  for (const name of names)
    if (await database.collection(name).findOne({}, { projection: { _id: 1 } })) used.push(name);
  if (used.length === 0) return;
  const cause = `is not empty: it holds ${used.join(", ")}. Restore into a new data folder or database`;
  throw new InputError([{ place: `the database ${database.databaseName}`, cause }]);
}

async function dropStaged(database: Db): Promise<void> {
  await database.dropCollection(CHECKED);
  for (const name of await collectionNames(database)) if (name.startsWith(STAGED)) await database.dropCollection(name);
}

/** Writes the documents, reads them all back, and gives them the store's indexes. */
async function stage(database: Db, path: string, { sha256, counts }: BackupSummary): Promise<void> {
  const staged = (name: string) => database.collection<Stored>(STAGED + name);
  const sums = new Map<string, bigint>();
  const held = new Map<string, Stored[]>();
  let heldBytes = 0;
  const insertHeld = async () => {
    for (const [name, documents] of held) await staged(name).insertMany(documents);
    held.clear();
    heldBytes = 0;
  };
  const take = async ({ collection, document }: Entry) => {
    sums.set(collection, (sums.get(collection) ?? 0n) + fingerprint(document));
    if (!held.has(collection)) held.set(collection, []);
    held.get(collection)?.push(document);
    heldBytes += BSON.calculateObjectSize(document);
    if (heldBytes >= INSERT_BYTES) await insertHeld();
  };
  if ((await verifyBackup(path, take)).sha256 !== sha256) {
    throw new InputError([{ place: path, cause: "changed while it was being restored" }]);
  }
  await insertHeld();

  await openStore(database, { leaseSeconds: 0, sweepSeconds: 0 }, () => {});
  const present = await collectionNames(database);
  for (const name of Object.keys(counts)) {
    let sum = 0n;
    for await (const document of staged(name).find()) sum += fingerprint(document);
    if (sum !== sums.get(name))
      throw new Error(`MongoDB gave back other ${name} than it was given; nothing is restored`);
    if (present.includes(name)) {
      await database.command({ createIndexes: STAGED + name, indexes: await database.collection(name).indexes() });
    }
  }
}

/** A number, so that a sum of them is the same in any order. */
function fingerprint(document: Stored): bigint {
  return BigInt(`0x${createHash("sha256").update(BSON.serialize(document)).digest("hex")}`);
}
