import { createHash } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { profileStore } from "../../bench/queries/queries.js";
import type { Transitions } from "../../lib/store/transitions.js";
import { type OpenStore, storeAt } from "../services/support.js";
import { mongoServer, type Server } from "../support/servers/servers.js";

let folder: string;
let mongo: Server;
let store: OpenStore;
let steps: Transitions;

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), "jusante-store-"));
  mongo = await mongoServer(folder);
  await mongo.start();
  store = await storeAt(`mongodb://127.0.0.1:${mongo.port}/jusante`, { leaseSeconds: 600, sweepSeconds: 600 });
  steps = store.transitions;
});

afterAll(async () => {
  await store?.close();
  await mongo?.kill();
  await rm(folder, { recursive: true, force: true });
});

async function queuedRun() {
  const { _id } = await steps.accept({ caseId: "case", caseVersion: 1, options: {}, labels: [] });
  await steps.queue(_id, await store.blobs.write({}));
  return _id;
}

const taken = async (attempts) => (await Promise.all(attempts)).filter((run) => run !== null);

test("a value past 16 MB comes back whole, is stored once, and is refused if damaged", async () => {
  const noise = createHash("shake256", { outputLength: 17 * 2 ** 20 }).digest("base64");
  const [reference, again] = await Promise.all([store.blobs.write({ noise }), store.blobs.write({ noise })]);
  expect(again).toEqual(reference);
  const chunks = store.database.collection("blobs");
  expect(await chunks.countDocuments()).toBe(5);
  expect((await store.blobs.read(reference)).noise === noise).toBe(true);
  await chunks.updateOne({ _id: `${reference.key}.3` }, { $set: { bytes: Buffer.from("damage") } });
  await expect(store.blobs.read(reference)).rejects.toThrow("missing or damaged");
});

test("of solvers that claim a run at once, one gets it", async () => {
  const id = await queuedRun();
  expect(await taken(["a", "b", "c", "d"].map((solver) => steps.claim(id, solver, "1")))).toMatchObject([
    { attempt: 1 },
  ]);
});

test("an attempt that lost its lease can change nothing", async () => {
  const id = await queuedRun();
  const first = await steps.claim(id, "frozen", "1");
  await steps.failAttempt(first, "silent");
  const second = await steps.claim(id, "other", "1");
  expect(await steps.renew(id, 1, [])).toBe(false);
  const late = [steps.handIn(id, 1, { cost: 1 }, []), steps.handBack(id, 1, "late"), steps.failAttempt(first, "late")];
  expect(await taken([...late, steps.finish(id)])).toEqual([]);
  expect(await store.runs.find(id)).toEqual(second);
});

test("a hedge's count of plans outlasts a heartbeat without one, and starts again with each attempt", async () => {
  const id = await queuedRun();
  await steps.claim(id, "first", "1");
  await steps.renew(id, 1, [], { ended: 7, total: 180 });
  await steps.renew(id, 1, []);
  expect((await store.runs.find(id)).endingPlans).toEqual({ ended: 7, total: 180 });
  await steps.handBack(id, 1, "stopped");
  expect(await steps.claim(id, "second", "1")).not.toHaveProperty("endingPlans");
});

test("a sweeper cannot expire a lease that is still running, or take a plan that is handed in", async () => {
  const id = await queuedRun();
  const run = await steps.claim(id, "solver", "1");
  expect(await steps.failAttempt(run, "silent", new Date())).toBeNull();
  await steps.handIn(id, 1, { cost: 1 }, []);
  expect(await taken([steps.failAttempt(run, "silent"), steps.handIn(id, 1, { cost: 2 }, [])])).toEqual([]);
  expect(await steps.finish(id)).toMatchObject({ state: "finished", plan: { cost: 1 } });
});

test("when finishing races with cancelling, one of them is the outcome", async () => {
  for (let race = 0; race < 10; race++) {
    const id = await queuedRun();
    await steps.claim(id, "solver", "1");
    await steps.handIn(id, 1, { cost: 1 }, []);
    const order = race % 2 ? ["finish", "cancel"] : ["cancel", "finish"];
    expect(await taken(order.map((step) => steps[step](id)))).toEqual([await store.runs.find(id)]);
  }
});

test("being handed back, however often, does not count towards failing a run", async () => {
  const id = await queuedRun();
  for (let attempt = 1; attempt <= 6; attempt++) {
    await steps.claim(id, "solver", "1");
    await steps.handBack(id, attempt, "stopped");
  }
  expect(await steps.failAttempt(await steps.claim(id, "solver", "1"), "broke")).toMatchObject({ state: "queued" });
});

test("no query reads much more of a long history than it returns", async () => {
  const { readings } = await profileStore(store.database.client.db("history"), 2000);
  expect(readings.filter(({ queries }) => queries === 0)).toEqual([]);
  expect(readings.flatMap(({ wasteful }) => wasteful)).toEqual([]);
});

test("the sweeper gets the longest overdue of every state, less those that a queue may still hold", async () => {
  const { runs, database, close } = await storeAt(`mongodb://127.0.0.1:${mongo.port}/overdue`);
  const run = (_id, state, due, more = {}) => ({ _id, formatVersion: 1, state, dueAt: new Date(due), ...more });
  await database
    .collection("runs")
    .insertMany([
      ...["accepted", "queued", "solving", "finished", "failed", "rejected", "cancelled"].flatMap((state, index) => [
        run(`early ${state}`, state, 10 - index),
        run(`later ${state}`, state, 30 + index),
        run(`future ${state}`, state, 200),
      ]),
      run("early study", "solving", 11, { ensemble: {} }),
      run("later study", "solving", 30, { ensemble: {} }),
    ]);
  const overdue = async (limit) =>
    (await runs.overdue({ accepted: new Date(300), queued: new Date(20), other: new Date(100) }, limit)).map(
      ({ _id }) => _id,
    );
  expect(await overdue(2)).toEqual(["early cancelled", "early rejected"]);
  expect((await overdue(100)).slice(7)).toEqual([
    "early study",
    ...["accepted", "solving", "finished", "failed", "rejected", "cancelled"].map((state) => `later ${state}`),
  ]);
  await close();
});

test("a short id and a kind find a run, with or without its search keys, and an id that several share lists them", async () => {
  const runs = store.database.collection("runs");
  const request = { caseId: "searched", caseVersion: 1, options: {}, labels: [] };
  const fresh = await steps.accept(request);
  const { shortId, kind, ...old } = fresh;
  const [hedge, twin] = ["000000000000000a1234abcd", "000000000000000b1234abcd"];
  await runs.insertMany([
    { ...old, _id: hedge, hedge: { settings: {} } },
    { ...old, _id: twin, ensemble: { kind: "study" } },
  ]);
  const ofKind = async (kind) =>
    (await store.runs.list({ caseId: "searched", labels: [], kind }, { pageSize: 0, pageToken: "" })).items.map(
      ({ _id }) => _id,
    );
  async function expectFound() {
    expect(await store.runs.resolve(fresh._id.slice(-8).toUpperCase())).toBe(fresh._id);
    expect(await store.runs.resolve("a1234abcd")).toBe(hedge);
    await expect(store.runs.resolve("1234abcd")).rejects.toThrow(`${hedge}, ${twin}`);
    expect(await store.runs.resolve(".*234abcd")).toBe(".*234abcd");
    expect(await Promise.all(["plan", "hedge", "study", "backtest"].map(ofKind))).toEqual([
      [fresh._id],
      [hedge],
      [twin],
      [],
    ]);
  }
  await expectFound();
  await store.runs.addSearchKeys();
  expect(await runs.findOne({ _id: hedge })).toMatchObject({ shortId: "1234abcd", kind: "hedge" });
  await expectFound();
  await runs.deleteMany({ caseId: "searched" });
});
