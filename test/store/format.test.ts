import { readFileSync } from "node:fs";
import { BSON } from "mongodb";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Client } from "../../lib/client/client.js";
import { RunState } from "../../lib/contracts/generated/jusante/v1/run.js";
import { planSchema } from "../../lib/plan/plan.js";
import { eventually, type OpenStore, publishedRuns, storeAt } from "../services/support.js";
import { type Cluster, startCluster } from "../support/servers/cluster.js";

/** Written by the services at format version 1. It is never regenerated: every later release must open it. */
const sample = BSON.EJSON.parse(readFileSync(new URL("format-1.json", import.meta.url), "utf8"));
const [finished, cancelled, queued] = sample.runs;
let cluster: Cluster;
let client: Client;
let store: OpenStore;

beforeAll(async () => {
  cluster = await startCluster();
  client = new Client({ server: cluster.address });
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

test("its queued run is solved, and all its runs are published on a bus that never saw them", async () => {
  const { plan } = await client.waitForRun(queued._id);
  expect(plan.cost / finished.plan.cost).toBeCloseTo(1, 5);
  const published = async () => new Set((await publishedRuns(cluster)).map(({ id }) => id));
  await eventually(published).toEqual(new Set(sample.runs.map(({ _id }) => _id)));
});

test("a document of a later version is refused by name, and left as it is", async () => {
  const { idempotency: _, ...rest } = queued;
  const later = { ...rest, _id: "later", formatVersion: 2 };
  const runs = store.database.collection("runs");
  await runs.insertOne(later);
  await expect(client.cancelRun("later")).rejects.toThrow("format version 2");
  expect(await runs.findOne({ _id: "later" })).toEqual(later);
});
