import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BSON } from "mongodb";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Client } from "../../lib/client/client.js";
import { RunState } from "../../lib/contracts/generated/jusante/v1/run.js";
import { planSchema } from "../../lib/plan/plan.js";
import { restoreBackup } from "../../lib/store/backup/restore.js";
import { verifyBackup } from "../../lib/store/backup/verify.js";
import { eventually, type OpenStore, publishedRuns, storeAt } from "../services/support.js";
import { jusante } from "../support/command-line.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { type Cluster, startCluster } from "../support/servers/cluster.js";

/** Written by the services at format version 1. It is never regenerated: every later release must open it. */
const sample = BSON.EJSON.parse(readFileSync(new URL("format-1.json", import.meta.url), "utf8"));
const [finished, cancelled, queued] = sample.runs;
/** A backup of a data folder of commit e585258, which the benchmark `upgrade` made. It is never regenerated either. */
const RELEASED = "test/store/released.backup";
const released = { runs: [], cases: [] };
let cluster: Cluster;
let client: Client;
let store: OpenStore;

beforeAll(async () => {
  cluster = await startCluster();
  client = new Client({ server: cluster.address });
  await verifyBackup(RELEASED, ({ collection, document }) => released[collection]?.push(document));
  await restoreBackup(RELEASED, cluster.mongoUrl);
  store = await storeAt(cluster.mongoUrl);
  for (const name of ["blobs", "cases", "runs"]) await store.database.collection(name).insertMany(sample[name]);
});

afterAll(async () => {
  client?.close();
  await store?.close();
  await cluster?.stop();
});

test("a store of version 1 gives its case, its runs and its plan", async () => {
  expect(await client.getCase("didactic")).toMatchObject({ name: sample.cases[0].name });
  const labels = { "desk.name": "planejamento" };
  const repeat = { caseId: "didactic", idempotencyKey: "finished", labels, options: { timeLimitSeconds: 60 } };
  expect(await client.submitRun(repeat)).toMatchObject({ id: finished._id, state: RunState.FINISHED, labels });
  expect((await client.getRun(cancelled._id)).state).toBe(RunState.CANCELLED);
  const plan = planSchema.parse(await client.getPlan(finished._id));
  expect(plan).toMatchObject({ status: "optimal", cost: finished.plan.cost });
});

test("the first release's cases and results are served whole, and its open runs finish", async () => {
  for (const { caseId, version, content } of released.cases) {
    expect(await client.getCase(caseId, version)).toEqual(await store.blobs.read(content));
  }
  expect(released.runs.filter(({ endedAt }) => !endedAt)).toHaveLength(2);
  for (const { _id, plan, ensemble, endedAt } of released.runs) {
    expect((await client.waitForRun(_id)).state).toBe(RunState.FINISHED);
    const result = await (ensemble ? client.getEnsemble(_id) : client.getPlan(_id));
    if (endedAt) expect(result).toMatchObject(await store.blobs.read(ensemble?.result ?? plan.content));
    else expect(result).toMatchObject(ensemble ? { members: { length: ensemble.members } } : { status: "optimal" });
  }
});

test("its queued run is solved, and all its runs are published on a bus that never saw them", async () => {
  const { plan } = await client.waitForRun(queued._id);
  expect(plan.cost / finished.plan.cost).toBeCloseTo(1, 5);
  const published = async () => new Set((await publishedRuns(cluster)).map(({ id }) => id));
  await eventually(published).toEqual(new Set([...sample.runs, ...released.runs].map(({ _id }) => _id)));
});

test("a restored schedule fires once more, from its last plan and its feed", async () => {
  const last = released.runs.find(({ replan }) => replan);
  const { replan } = await client.schedules.waitForReplan("nightly", await client.schedules.trigger("nightly"));
  expect(replan).toMatchObject({ number: 2, previousRunId: last._id, dataRevision: 1 });
  expect((await client.listRuns({ labels: { schedule: "nightly" } })).runs).toHaveLength(2);
});

test("the command backs up every run", async () => {
  const folder = scratchFolder();
  const { stdout, stderr } = await jusante(folder, "backup", "all", "--server", cluster.address);
  const runs = await store.database.collection("runs").countDocuments();
  expect(stdout, stderr).toContain(`it holds ${runs} runs`);
  expect((await verifyBackup(join(folder, "all"))).counts).toMatchObject({ runs, schedules: 1, feeds: 1 });
});

test("a document of a later version is refused by name, and left as it is", async () => {
  const { idempotency: _, ...rest } = queued;
  const later = { ...rest, _id: "later", formatVersion: 2 };
  const runs = store.database.collection("runs");
  await runs.insertOne(later);
  await expect(client.cancelRun("later")).rejects.toThrow("format version 2");
  expect(await runs.findOne({ _id: "later" })).toEqual(later);
});
