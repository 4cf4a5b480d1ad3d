import { afterAll, beforeAll, expect, test } from "vitest";
import { Client } from "../../lib/client/client.js";
import { RunState } from "../../lib/contracts/generated/jusante/v1/run.js";
import { solve } from "../../lib/index.js";
import type { BlobReference } from "../../lib/store/blobs.js";
import type { StoredPlan } from "../../lib/store/run-document.js";
import { type Cluster, startCluster } from "../support/servers/cluster.js";
import { eventually, example, type OpenStore, publishedRun, publishedRuns, storeAt } from "./support.js";

const small = example("thesis-didactic-free");
let cluster: Cluster;
let client: Client;
let store: OpenStore;
let model: BlobReference;
let plan: StoredPlan;

beforeAll(async () => {
  cluster = await startCluster({ env: { JUSANTE_SWEEP_SECONDS: "0.5" } });
  client = new Client({ server: cluster.address });
  store = await storeAt(cluster.mongoUrl);
  model = (await store.cases.add("small", small)).content;
  const solved = await solve(small);
  const { status, cost, iterations, solveSeconds } = solved;
  plan = { status, cost, iterations, solveSeconds, content: await store.blobs.write(solved) };
});

afterAll(async () => {
  client?.close();
  await store?.close();
  await cluster?.stop();
});

const STEPS = {
  queue: (id) => store.transitions.queue(id, model),
  claim: (id) => store.transitions.claim(id, "dead", "0"),
  handBack: (id) => store.transitions.handBack(id, 1, "stopped"),
  handIn: (id) => store.transitions.handIn(id, 1, plan, []),
  finish: (id) => store.transitions.finish(id),
  cancel: (id) => store.transitions.cancel(id),
  beginAssembly: (id) => store.transitions.beginAssembly(id),
};

/** Leaves a run as a service would that died right after the last of these writes, before any message. */
async function strand(steps, caseId = "small") {
  const [results] = cluster.services.results;
  results.freeze();
  try {
    const { _id } = await store.transitions.accept({
      caseId,
      caseVersion: 1,
      options: { method: "default" },
      labels: [],
    });
    for (const step of steps) expect(await STEPS[step](_id)).not.toBeNull();
    return _id;
  } finally {
    results.thaw();
  }
}

async function publishedEnd(id) {
  const run = await client.waitForRun(id);
  await eventually(() => publishedRun(cluster, id)).toEqual(run);
  return run;
}

test.each([
  [[], RunState.FINISHED, 1],
  [["queue"], RunState.FINISHED, 1],
  [["queue", "claim"], RunState.FINISHED, 2],
  [["queue", "claim", "handBack"], RunState.FINISHED, 2],
  [["queue", "claim", "handIn"], RunState.FINISHED, 1],
  [["queue", "claim", "handIn", "finish"], RunState.FINISHED, 1],
  [["queue", "claim", "handIn", "cancel"], RunState.CANCELLED, 1],
  [["cancel"], RunState.CANCELLED, 0],
])("a run stranded after acceptance and %j ends and is published", async (steps, state, attempts) => {
  const run = await publishedEnd(await strand(steps));
  expect(run.state).toBe(state);
  expect(run.attempts).toHaveLength(attempts);
  expect(run.plan?.cost).toBe(state === RunState.FINISHED ? plan.cost : undefined);
});

test("assembly rejects, and never queues, a case that is invalid, damaged or keeps killing it", async () => {
  await store.cases.add("invalid", { ...small, horizon: { ...small.horizon, months: 0 } });
  await store.cases.add("deadly", { ...small, name: "deadly" });
  const { content } = await store.cases.add("damaged", { ...small, name: "damaged" });
  await store.database.collection("blobs").deleteOne({ _id: `${content.key}.0` });
  for (const [id, words] of [
    [await strand([], "invalid"), "horizon.months"],
    [await strand([], "damaged"), "missing or damaged"],
    [await strand(Array(10).fill("beginAssembly"), "deadly"), "broke off 10 times"],
  ]) {
    const run = await publishedEnd(id);
    expect(run).toMatchObject({ state: RunState.REJECTED, queuedAt: undefined, attempts: [] });
    expect(JSON.stringify(run.problems)).toContain(words);
  }
});

test("a run is accepted while NATS is down, and a restart of NATS does not pass for a loss of its events", async () => {
  await cluster.nats.kill();
  const { id } = await client.submitRun({ caseId: "small" });
  await cluster.nats.start();
  expect((await publishedEnd(id)).state).toBe(RunState.FINISHED);
  expect(cluster.logs().filter((line) => line.includes("the event stream is new"))).toEqual([]);
});

test("events that NATS loses are all published again", async () => {
  await publishedEnd((await client.submitRun({ caseId: "small" })).id);
  const byId = async () => Object.fromEntries((await publishedRuns(cluster)).map((run) => [run.id, run]));
  const before = await byId();
  await cluster.nats.wipe();
  await eventually(byId).toEqual(before);
});
