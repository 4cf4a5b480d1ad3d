import { mkdtemp, rm, statfs } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { probeMongo } from "../../lib/platform/database.js";
import { diskOf, missedReplans, refusedData } from "../../lib/store/status/findings.js";
import { storeAt } from "../services/support.js";
import { mongoServer } from "../support/servers/servers.js";

const BLOB = { sha256: "0".repeat(64), bytes: 1 };
const later = (seconds) => new Date(Date.now() + 1000 * seconds);
let [folder, mongo, store] = [];

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), "jusante-status-"));
  mongo = await mongoServer(folder, []);
  await mongo.start();
  store = await storeAt(`mongodb://127.0.0.1:${mongo.port}/jusante`, { leaseSeconds: 600, sweepSeconds: 600 });
});

afterAll(async () => {
  await store?.close();
  await mongo?.kill();
  await rm(folder, { recursive: true, force: true });
});

const accept = async (more, problems) =>
  (await store.transitions.accept({ caseId: "case", caseVersion: 1, options: {}, labels: [], ...more }, problems))._id;

test("waiting work counts a study by its free batches, and an ended run as an unpublished event", async () => {
  const { backlog, batches, transitions } = store;
  const waiting = async () => Object.values(await backlog.waiting());
  const single = await accept();
  const study = await accept({ ensemble: { kind: "study", order: BLOB, members: 3, endedMembers: 0, turn: 1 } });
  expect(await waiting()).toEqual([2, 0, 2]);
  await batches.create(study, Array(3).fill({ kind: "study", scenarios: [{}] }));
  await transitions.queue(study, BLOB);
  expect(await waiting()).toEqual([2, 3, 4]);
  await transitions.takeTurn(study, 1);
  const held = await batches.claim(study);
  expect(await waiting()).toEqual([1, 2, 3]);
  await batches.handBack(held);
  expect(await waiting()).toEqual([1, 3, 4]);
  expect(await backlog.unpublished()).toEqual({ count: 0 });

  const { endedAt } = await transitions.cancel(study);
  expect(await waiting()).toEqual([1, 0, 1]);
  await accept();
  expect((await backlog.oldestWaiting())._id).toBe(single);
  expect(await backlog.unpublished()).toMatchObject({ count: 1, since: endedAt });
  await transitions.markPublished(study, "a stream");
  expect(await backlog.unpublished()).toEqual({ count: 0 });
});

test("a replan is missed when it is overdue or ends with no plan, unless a person paused or cancelled it", async () => {
  const { schedules, transitions } = store;
  const seen = { caseVersion: 1, dataRevision: 0 };
  const add = (name, seconds) => schedules.add({ name, caseId: "case" }, new Date(), later(seconds), seen);
  async function fire(name, runId, nextSeconds = 3600) {
    const schedule = await add(name, -120);
    const firing = { number: 1, causes: ["time"], dueAt: schedule.nextAt, mergedTimes: 1 };
    await schedules.claim(schedule, firing, seen, later(nextSeconds));
    if (runId) await schedules.recordRun(schedule._id, firing, runId);
  }
  async function finished(status) {
    const id = await accept();
    await transitions.queue(id, BLOB);
    await transitions.claim(id, "solver", "0");
    await transitions.handIn(id, 1, { status, content: BLOB }, []);
    return (await transitions.finish(id))._id;
  }
  await add("just due", -5);
  await add("overdue", -120);
  await schedules.pause((await add("paused", -120))._id);
  await schedules.recordDelay(await add("new data", 3600), { cause: "full-queue", since: later(-120) });
  await schedules.recordDelay(await add("next in line", 3600), { cause: "last-run", since: later(-120) });
  await fire("claimed");
  await fire("running", await accept());
  await fire("held up", await accept(), -90);
  await fire("optimal", await finished("optimal"));
  await fire("infeasible", await finished("infeasible"));
  await fire("rejected", await accept({}, []));
  await fire("cancelled", (await transitions.cancel(await accept()))._id);

  const { count, first } = await missedReplans(store.database, new Date());
  expect(count).toBe(6);
  expect(first.map(({ name, cause }) => `${name}: ${cause.replace(/[0-9a-f]{24}/, "ID")}`)).toEqual([
    "claimed: its replan is overdue: no run has been made for it",
    "held up: its replan is overdue: run ID has not ended",
    "infeasible: its last run, ID, has no optimal plan (infeasible)",
    "new data: its replan is overdue: the queue is full",
    "overdue: its replan is overdue: no run has been made for it",
    "rejected: its last run, ID, has no optimal plan (rejected)",
  ]);
});

test("a refusal shows, cut short, until good data comes or a day has passed", async () => {
  const { feeds, database } = store;
  await feeds.noteRefusal("$mended", "a bad month");
  await feeds.noteRefusal("unknown", "ç".repeat(1000));
  expect((await refusedData(database, new Date())).first).toMatchObject([
    { name: "$mended", cause: "a bad month" },
    { name: "unknown", cause: "ç".repeat(300) },
  ]);
  await feeds.advance(await feeds.of("$mended"), BLOB, "digest");
  expect((await refusedData(database, later(86_000))).count).toBe(1);
  expect((await refusedData(database, later(86_500))).count).toBe(0);
});

test("the disk is the one that holds the data", async () => {
  const [{ sizeBytes, freeBytes }, { blocks, bavail, bsize }] = [await diskOf(store.database), await statfs(folder)];
  expect(sizeBytes).toBe(blocks * bsize);
  expect(freeBytes / sizeBytes).toBeCloseTo(bavail / blocks, 1);
});

test("the probe stores nothing, and is not answered by a server that only reads", async () => {
  const { database } = store;
  const runs = await database.collection("runs").find().toArray();
  await probeMongo(database);
  await database.admin().command({ fsync: 1, lock: true });
  const probing = probeMongo(database).then(() => "answered");
  expect(await database.collection("runs").find().toArray()).toEqual(runs);
  const early = await Promise.race([probing, new Promise((resolve) => setTimeout(resolve, 300, "waiting"))]);
  await database.admin().command({ fsyncUnlock: 1 });
  expect([early, await probing]).toEqual(["waiting", "answered"]);
});
