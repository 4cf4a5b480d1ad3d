import { createHash } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { Collection } from "mongodb";
import { afterAll, beforeAll, beforeEach, describe, expect, test, vi } from "vitest";
import { firingKey } from "../../lib/store/run-document.js";
import { Scheduler } from "../../services/scheduler/scheduler.js";
import { type OpenStore, storeAt } from "../services/support.js";
import { mongoServer, type Server } from "../support/servers/servers.js";

const HOUR = 3600;
const LONG_AGO = new Date("2020-01-01");
let folder: string;
let mongo: Server;
let store: OpenStore;

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), "jusante-retention-"));
  mongo = await mongoServer(folder);
  await mongo.start();
  store = await storeAt(`mongodb://127.0.0.1:${mongo.port}/jusante`, { leaseSeconds: 600, sweepSeconds: 600 });
});

beforeEach(async () => {
  vi.restoreAllMocks();
  await Promise.all((await store.database.collections()).map((each) => each.deleteMany()));
});

afterAll(async () => {
  await store?.close();
  await mongo?.kill();
  await rm(folder, { recursive: true, force: true });
});

const collection = (name) => store.database.collection(name);
const count = (name) => collection(name).countDocuments();
const caseOf = (name) => ({ name, horizon: { start: "2026-01", months: 1 } });
const request = (fields?) => ({ caseId: "grid", caseVersion: 1, options: {}, labels: [], ...fields });
const collect = () => store.retention.blobs.collect(HOUR);
const outlastGrace = () =>
  collection("blobs").updateMany({ unusedSince: { $exists: true } }, { $set: { unusedSince: LONG_AGO } });
const apply = (rule?) => store.retention.apply({ days: 30, isDryRun: false, graceSeconds: HOUR, ...rule });
const addSchedule = (name, caseId) => store.schedules.add({ name, caseId }, LONG_AGO, new Date("2999-01-01"), {});
const crash = () => Promise.reject(new Error("crash"));

/** Lets something else happen just before the next such command on a collection. */
function before(command, name, act) {
  const original = Collection.prototype[command];
  const spy = vi.spyOn(Collection.prototype, command).mockImplementation(async function (...parameters) {
    if (this.collectionName === name) {
      spy.mockRestore();
      await act();
    }
    return original.apply(this, parameters);
  });
}

/** Finished and published long ago, with a plan of its own. */
async function oldRun(fields?) {
  const { _id } = await store.transitions.accept(request(fields));
  const plan = { status: "optimal", content: await store.blobs.write({ _id }) };
  await collection("runs").updateOne({ _id }, { $set: { state: "finished", endedAt: LONG_AGO, plan } });
  await store.transitions.markPublished(_id, "stream");
  return store.runs.find(_id);
}

describe("blobs", () => {
  test("one that nothing names goes after its grace, and one in any field of any collection stays", async () => {
    const [unused, used] = [await store.blobs.write({ n: 1 }), await store.blobs.write({ n: 2 })];
    await collection("novelties").insertOne({ formatVersion: 1, deep: [{ inside: used }] });
    for (const _ of [1, 2]) expect(await collect()).toEqual({ freedBytes: 0, unusedBytes: 27 });
    expect(await store.blobs.read(unused)).toEqual({ n: 1 });
    await outlastGrace();
    expect(await collect()).toEqual({ freedBytes: 27, unusedBytes: 0 });
    await expect(store.blobs.read(unused)).rejects.toThrow("missing");
    expect(await store.blobs.read(used)).toEqual({ n: 2 });
  });

  test("one written again as it is about to go stays, even if another collector marks it anew", async () => {
    const reference = await store.blobs.write({ n: 1 });
    await collect();
    await outlastGrace();
    before("deleteMany", "blobs", () => store.blobs.write({ n: 1 }).then(collect));
    await collect();
    expect(await store.blobs.read(reference)).toEqual({ n: 1 });
  });

  test("one marked before its document came stays, and has a whole grace after that is deleted", async () => {
    const content = await store.blobs.write({ n: 1 });
    await collect();
    await collection("feeds").insertOne({ formatVersion: 1, content });
    await outlastGrace();
    await collect();
    await collection("feeds").deleteMany();
    await collect();
    expect(await store.blobs.read(content)).toEqual({ n: 1 });
  });

  test("one that a crash left half deleted is whole once it is written again", async () => {
    const noise = createHash("shake256", { outputLength: 4.2 * 1e6 }).digest("base64");
    const { key } = await store.blobs.write({ noise });
    await collect();
    await outlastGrace();
    expect((await collection("blobs").deleteOne({ _id: `${key}.1` })).deletedCount).toBe(1);
    const reference = await store.blobs.write({ noise });
    await collect();
    expect((await store.blobs.read(reference)).noise === noise).toBe(true);
  });

  test("a reference that moves from a case to a run during a pass is seen", async () => {
    const { content } = await store.cases.add("grid", caseOf("a"));
    const { _id } = await store.transitions.accept(request());
    await collection("blobs").updateMany({}, { $set: { unusedSince: LONG_AGO } });
    const find = Collection.prototype.find;
    let scans = 0;
    vi.spyOn(Collection.prototype, "find").mockImplementation(function (...parameters) {
      const cursor = find.apply(this, parameters);
      if (!["cases", "runs"].includes(this.collectionName) || ++scans !== 2) return cursor;
      return (async function* () {
        await store.transitions.queue(_id, content);
        await collection("cases").deleteMany();
        yield* cursor;
      })();
    });
    await collect();
    expect(await count("cases")).toBe(0);
    expect(await store.blobs.read(content)).toEqual(caseOf("a"));
  });

  test("a document of an unknown format stops the collection", async () => {
    const reference = await store.blobs.write({ n: 1 });
    await collect();
    await outlastGrace();
    await collection("runs").insertOne({ formatVersion: 2, endedAt: LONG_AGO, blob: reference.key });
    expect(await apply()).toMatchObject({ runs: 0, warning: expect.stringContaining("format version 2") });
    expect(await store.blobs.read(reference)).toEqual({ n: 1 });
  });

  test("writers of equal content and several collectors at once lose nothing", async () => {
    const [grace, end] = [0.1, Date.now() + 1500];
    let [freed, checked] = [0, 0];
    const collector = async () => {
      while (Date.now() < end || !freed || !checked) {
        const { freedBytes } = await store.retention.blobs.collect(grace);
        freed += freedBytes;
      }
    };
    const writer = async (_id) => {
      for (let turn = 0; Date.now() < end || !checked; turn++) {
        const began = Date.now();
        const content = await store.blobs.write({ n: turn % 5 });
        await collection("feeds").insertOne({ _id, formatVersion: 1, content });
        // Nothing is promised to a writer that a busy machine holds up for longer than the grace.
        if (Date.now() - began < 1000 * grace) {
          await setTimeout(20);
          expect(await store.blobs.read(content)).toEqual({ n: turn % 5 });
          checked++;
        }
        await collection("feeds").deleteOne({ _id });
        await setTimeout(10 * (turn % 5));
      }
    };
    await Promise.all([collector(), collector(), writer("a"), writer("b"), writer("c")]);
  });
});

describe("runs", () => {
  test("one is kept until it has ended and its event is published", async () => {
    const { runs } = store.retention;
    const run = await store.transitions.accept(request());
    expect(await runs.reasonToKeep(run)).toMatch("cancel it first");
    const ended = await store.transitions.cancel(run._id);
    expect(await runs.reasonToKeep(ended)).toMatch("not been published");
    expect(await runs.delete(ended)).toBe(false);
    await store.transitions.markPublished(run._id, "stream");
    expect(await runs.delete(ended)).toBe(true);
  });

  test("a pin that comes during a deletion wins, and the run still answers to its key", async () => {
    const { _id } = await oldRun({ idempotency: { key: "k" } });
    before("deleteOne", "runs", () => store.retention.runs.pin(_id, true));
    expect(await apply()).toMatchObject({ runs: 0 });
    expect(await store.transitions.recall("k")).toMatchObject({ _id });
    await store.retention.runs.pin(_id, false);
    expect(await apply()).toMatchObject({ runIds: [_id] });
    expect(await store.retention.runs.pin(_id, true)).toBeNull();
  });

  test("a key makes no second run after the first is deleted, however late its request is", async () => {
    const { _id } = await oldRun({ idempotency: { key: "k" } });
    await apply();
    await expect(store.transitions.recall("k")).rejects.toThrow(`run ${_id} had this idempotency key`);
    await expect(store.transitions.accept(request({ idempotency: { key: "k" } }))).rejects.toThrow("was deleted");
    expect(await count("runs")).toBe(0);
  });

  test("batches go with their run, or at the next pass after a crash", async () => {
    const ensemble = { ensemble: { kind: "study" } };
    const runs = [await oldRun(ensemble), await oldRun(ensemble), await store.transitions.accept(request(ensemble))];
    await collection("batches").insertMany(runs.map(({ _id }) => ({ formatVersion: 1, runId: _id })));
    await store.retention.runs.delete(runs[0]);
    before("deleteMany", "batches", crash);
    await expect(store.retention.runs.delete(runs[1])).rejects.toThrow("crash");
    expect(await count("batches")).toBe(2);
    await apply({ days: undefined });
    expect(await collection("batches").distinct("runId")).toEqual([runs[2]._id]);
  });
});

describe("cases", () => {
  const remove = (version?) => store.retention.cases.delete("grid", version);
  const add = (name) => store.cases.add("grid", caseOf(name));

  test("a refusal leaves the case whole, and the feed goes only with the last version", async () => {
    for (const name of ["a", "b", "c"]) await add(name);
    await store.feeds.advance(await store.feeds.of("grid"), await store.blobs.write({}), "sha");
    const run = await oldRun({ caseVersion: 2 });
    const schedule = await addSchedule("daily", "grid");
    await expect(remove()).rejects.toThrow(/version 3 .* schedule "daily" needs/);
    await store.schedules.delete(schedule._id);
    await expect(remove()).rejects.toThrow(`run ${run._id} needs it`);
    expect(await remove(1)).toEqual([1]);
    expect(await count("feeds")).toBe(1);
    await store.retention.runs.delete(run);
    expect(await remove()).toEqual([2, 3]);
    expect(await count("feeds")).toBe(0);
    expect(await add("d")).toMatchObject({ version: 4 });
  });

  test("a number is not given again by a writer that chose it before it was used and deleted", async () => {
    await add("a");
    before("insertOne", "cases", () => add("b").then(() => remove(2)));
    expect(await add("c")).toMatchObject({ version: 3 });
    expect(await store.cases.find("grid", 2)).toBeNull();
  });

  test("an update of an outdated version is refused even past a deleted number", async () => {
    const [first] = [await add("a"), await add("b"), await add("c")];
    await remove(3);
    expect(await store.cases.addAfter(first, caseOf("d"))).toBeNull();
    expect(await store.cases.addAfter(await store.cases.find("grid"), caseOf("d"))).toMatchObject({ version: 4 });
  });

  test.each([
    ["run", () => store.transitions.accept(request())],
    ["schedule", () => addSchedule("daily", "grid")],
  ])("a %s that takes hold of a version at the last moment keeps it", async (kind, create) => {
    await add("a");
    before("deleteOne", "cases", () => create().then(() => store.cases.hold("grid")));
    await expect(remove()).rejects.toThrow(`cannot be deleted: ${kind}`);
    expect(await store.cases.find("grid", 1)).not.toBeNull();
  });
});

describe("a rule", () => {
  /** A firing and its run, which the schedule has not yet recorded. */
  async function replan(number, previousRunId?) {
    const firing = { number, previousRunId };
    const schedule = await store.schedules.claim(await store.schedules.find("daily"), firing, {});
    const { caseId, version } = await store.cases.add("schedules/daily", caseOf(`replan ${number}`));
    await collection("cases").updateMany({}, { $set: { createdAt: LONG_AGO } });
    const idempotency = { key: firingKey(schedule._id, firing) };
    return oldRun({ caseId, caseVersion: version, idempotency, replan: { ...firing, schedule: "daily" } });
  }

  test("keeps what is recent, pinned or a schedule's, and its dry run tells the same and changes nothing", async () => {
    await store.cases.add("grid", caseOf("source"));
    await store.cases.add("schedules/daily", caseOf("a user's own"));
    await addSchedule("daily", "grid");
    const [first, optimal] = [await replan(1), await replan(2)];
    const [third, last] = [await replan(3, optimal._id), await replan(4, optimal._id)];
    const [plain, pinned, recent] = [await oldRun(), await oldRun(), await oldRun()];
    await store.retention.runs.pin(pinned._id, true);
    await collection("runs").updateOne({ _id: recent._id }, { $set: { endedAt: new Date() } });
    expect(await apply({ days: undefined })).toMatchObject({ runs: 0, caseVersions: 0, unusedBytes: 0 });

    const everything = async () =>
      Promise.all(["runs", "cases", "blobs", "deletedKeys"].map((name) => collection(name).find().toArray()));
    const [stored, foreseen] = [await everything(), await apply({ isDryRun: true })];
    expect(await everything()).toEqual(stored);
    const done = await apply();
    expect(done).toEqual({ ...foreseen, endedBefore: done.endedBefore });
    expect(done).toMatchObject({ runIds: [first._id, third._id, plain._id], keptRuns: 3, caseVersions: 2 });
    expect(await collection("runs").distinct("_id")).toEqual([optimal, last, pinned, recent].map(({ _id }) => _id));
    expect(await collection("cases").distinct("version", { caseId: "schedules/daily" })).toEqual([1, 3, 5]);
    await outlastGrace();
    expect(await apply()).toMatchObject({ freedBytes: done.unusedBytes, unusedBytes: 0 });
    expect(await count("blobs")).toBe(8);
  });

  test("keeps a plan that an unpublished event is still to be compared with", async () => {
    const schedule = await addSchedule("daily", "grid");
    const first = await replan(1);
    const second = await replan(2, first._id);
    await store.schedules.delete(schedule._id);
    await collection("runs").updateOne({ _id: second._id }, { $unset: { publishedIn: true } });
    expect(await apply()).toMatchObject({ runs: 0, keptRuns: 2 });
    await store.transitions.markPublished(second._id, "stream");
    expect(await apply()).toMatchObject({ runs: 2, caseVersions: 2 });
  });

  test("a firing whose run was deleted is not run again, and does not hold up its schedule", async () => {
    await addSchedule("daily", "grid");
    const run = await replan(1);
    await store.retention.runs.delete(run);
    const [dispatch, warn] = [vi.fn(), vi.fn()];
    await new Scheduler(store, () => new Date(), dispatch, { warn }, 10).tick();
    expect([await count("runs"), dispatch.mock.calls, warn.mock.calls]).toEqual([0, [], []]);
    expect(await store.schedules.find("daily")).toMatchObject({ lastRunId: run._id });
  });
});
