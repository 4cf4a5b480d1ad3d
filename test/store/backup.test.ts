import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { Collection, Db } from "mongodb";
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { writeChecked } from "../../lib/formats/files/files.js";
import { encodeBackup } from "../../lib/store/backup/file.js";
import { restoreBackup } from "../../lib/store/backup/restore.js";
import { verifyBackup } from "../../lib/store/backup/verify.js";
import { example, storeAt } from "../services/support.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { mongoServer } from "../support/servers/servers.js";

const CASE = example("thesis-didactic-free");
const COLLECTIONS = ["blobs", "cases", "feeds", "batches", "runs", "schedules"];
let [folder, mongo, store, whole] = [];
let databases = 0;

const newUrl = () => `mongodb://127.0.0.1:${mongo.port}/store${databases++}`;

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), "jusante-backup-"));
  mongo = await mongoServer(folder);
  await mongo.start();
  store = await storeAt(newUrl());
  await store.cases.add("grid", CASE);
  await finishedRun();
  await openStudy();
  await store.feeds.advance(await store.feeds.of("grid"), await store.blobs.write({ inflows: [] }), "first");
  await store.schedules.add({ name: "daily", caseId: "grid" }, new Date(), new Date(), { caseVersion: 1 });
  whole = await saved(store.backup());
});

afterEach(() => vi.restoreAllMocks());

afterAll(async () => {
  await store?.close();
  await mongo?.kill();
  await rm(folder, { recursive: true, force: true });
});

let values = 0;
const newBlob = () => store.blobs.write({ value: values++ });
const accept = (extra) =>
  store.transitions.accept({ caseId: "grid", caseVersion: 1, options: {}, labels: [], ...extra });

async function finishedRun(content?) {
  const { _id } = await accept({ idempotency: { key: `key-${values}` } });
  await store.transitions.queue(_id, await newBlob());
  await store.transitions.claim(_id, "solver", "0");
  await store.transitions.handIn(_id, 1, { status: "optimal", content: content ?? (await newBlob()) }, []);
  return store.transitions.finish(_id);
}

async function openStudy() {
  const { _id: runId } = await accept({ ensemble: { kind: "study", order: await newBlob(), members: 2, turn: 0 } });
  await store.batches.create(runId, Array(2).fill({ kind: "study", scenarios: [{}] }));
  await store.batches.handIn({ runId, batch: 0 }, await newBlob(), 1);
  return store.transitions.queue(runId, await newBlob());
}

async function saved(bytes) {
  const path = join(folder, `${values++}.backup`);
  await writeFile(path, bytes);
  return path;
}

async function entriesOf(path) {
  const entries = [];
  await verifyBackup(path, (entry) => entries.push(entry));
  return entries;
}

async function opened(url) {
  const other = await storeAt(url);
  onTestFinished(() => other.close());
  return other;
}

const documentsOf = ({ database }) =>
  Promise.all(COLLECTIONS.map((name) => database.collection(name).find().sort({ _id: 1 }).toArray()));
const remove = (name, filter) => store.database.collection(name).deleteMany(filter);
const removeBlob = ({ key }) => remove("blobs", { _id: `${key}.0` });

/** Backs up, with a change made just before the backup first looks for a certain document. */
async function backupDuring(_id, change) {
  const findOne = Collection.prototype.findOne;
  const spy = vi.spyOn(Collection.prototype, "findOne").mockImplementation(async function (filter, options) {
    if (filter._id === _id) {
      spy.mockRestore();
      await change();
    }
    return findOne.call(this, filter, options);
  });
  const path = await saved(store.backup());
  expect(Collection.prototype.findOne).toBe(findOne);
  expect((await verifyBackup(path)).warnings).toEqual([]);
  return (await entriesOf(path)).map(({ document }) => document);
}

test("a restore that broke off is finished by the next, gives the same store, and is then refused", async () => {
  const url = newUrl();
  const rename = Db.prototype.renameCollection;
  vi.spyOn(Db.prototype, "renameCollection").mockImplementationOnce(rename).mockRejectedValueOnce(new Error("cut off"));
  await expect(restoreBackup(whole, url)).rejects.toThrow("cut off");
  expect((await restoreBackup(whole, url)).counts).toMatchObject({ runs: 2, batches: 2, feeds: 1, schedules: 1 });
  const other = await opened(url);
  expect(await documentsOf(other)).toEqual(await documentsOf(store));
  await expect(restoreBackup(whole, url)).rejects.toThrow(/is not empty: it holds blobs, cases/);
  expect(await documentsOf(other)).toEqual(await documentsOf(store));
});

test("a restore that MongoDB does not keep whole leaves the store empty", async () => {
  const url = newUrl();
  const insertMany = Collection.prototype.insertMany;
  vi.spyOn(Collection.prototype, "insertMany").mockImplementationOnce(function (documents) {
    return insertMany.call(this, documents.slice(1));
  });
  await expect(restoreBackup(whole, url)).rejects.toThrow("gave back other blobs");
  expect((await documentsOf(await opened(url))).flat()).toEqual([]);
});

test("a file that is truncated or damaged anywhere is refused, before MongoDB is called", async () => {
  const bytes = readFileSync(whole);
  const plain = gunzipSync(bytes);
  const flipped = (source, at) => source.map((byte, index) => (index === at ? byte ^ 1 : byte));
  const refusal = async (damaged) => expect(restoreBackup(await saved(damaged), "no server")).rejects;
  for (let step = 0; step <= 20; step++) {
    const along = ({ length }) => Math.floor(((length - 1) * step) / 20);
    await (await refusal(bytes.subarray(0, along(bytes)))).toThrow("is truncated");
    await (await refusal(gzipSync(plain.subarray(0, along(plain))))).toThrow("is truncated");
    await (await refusal(flipped(bytes, along(bytes)))).toThrow(/damaged|truncated/);
    await (await refusal(gzipSync(flipped(plain, along(plain))))).toThrow(/damaged|truncated/);
  }
  await (await refusal(Buffer.concat([bytes, bytes]))).toThrow("goes on after its end");
  await (await refusal(JSON.stringify(CASE))).toThrow("not a backup");
});

test("a file with a good checksum is refused if any blob, case or batch is left out", async () => {
  const entries = await entriesOf(whole);
  const needed = entries.filter(({ collection }) => ["blobs", "cases", "batches"].includes(collection));
  expect(needed).toHaveLength(10);
  for (const left of needed) {
    const path = await saved(encodeBackup(entries.filter((entry) => entry !== left)));
    await expect(verifyBackup(path)).rejects.toThrow(/is damaged: .* lacks/);
  }
});

test("a backup that breaks off leaves the earlier file, and no other", async () => {
  const path = join(scratchFolder(), "nightly");
  writeFileSync(path, "yesterday");
  await expect(writeChecked(path, [readFileSync(whole).subarray(0, 900)], verifyBackup)).rejects.toThrow("truncated");
  vi.spyOn(Collection.prototype, "findOne").mockRejectedValue(new Error("no primary"));
  await expect(writeChecked(path, store.backup(), verifyBackup)).rejects.toThrow("no primary");
  expect([readdirSync(join(path, "..")), readFileSync(path, "utf8")]).toEqual([["nightly"], "yesterday"]);
});

test("a run that is deleted while it is copied is left out, with its batches", async () => {
  const study = await openStudy();
  const documents = await backupDuring(`${study.model.key}.0`, async () => {
    await remove("runs", { _id: study._id });
    await remove("batches", { runId: study._id });
    await removeBlob(study.model);
  });
  expect(documents.filter(({ _id }) => _id.startsWith(study._id))).toEqual([]);
});

test("a feed whose figures are replaced while it is copied has the new ones", async () => {
  const [feed, content] = [await store.feeds.of("grid"), await newBlob()];
  const documents = await backupDuring(`${feed.content.key}.0`, async () => {
    await store.feeds.advance(feed, content, "second");
    await removeBlob(feed.content);
  });
  expect(documents.find(({ _id }) => _id === "grid")).toMatchObject({ revision: 2, content });
});

test("a schedule that fires during the backup has that firing, and its run", async () => {
  const { model } = await finishedRun();
  let run = {};
  const documents = await backupDuring(`${model.key}.0`, async () => {
    const schedule = await store.schedules.find("daily");
    await store.schedules.claim(schedule, { number: 1 }, schedule.seen);
    run = await finishedRun();
    await store.schedules.recordRun(schedule._id, { number: 1 }, run._id);
  });
  expect(documents).toContainEqual(expect.objectContaining({ lastRunId: run._id }));
  expect(documents).toContainEqual(expect.objectContaining({ _id: run._id }));
});

test("many runs and a blob of several chunks are all there, and what the store had lost is named", async () => {
  const noise = createHash("shake256", { outputLength: 4 * 2 ** 20 }).digest("base64");
  const [large, harmed] = [await finishedRun(await store.blobs.write({ noise })), await finishedRun()];
  await Promise.all(Array.from({ length: 110 }, accept));
  await removeBlob(harmed.plan.content);
  await store.database.collection("accounts").insertOne({ password: "another program's" });
  const url = newUrl();
  const { counts, warnings } = await restoreBackup(await saved(store.backup()), url);
  expect(warnings).toEqual([`runs/${harmed._id} lacks blob ${harmed.plan.content.key}, as it did in the store`]);
  expect([counts.runs, counts.accounts]).toEqual([await store.database.collection("runs").countDocuments(), undefined]);
  expect((await (await opened(url)).blobs.read(large.plan.content)).noise === noise).toBe(true);
});
