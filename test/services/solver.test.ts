import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { status } from "@grpc/grpc-js";
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from "vitest";
import { Client } from "../../lib/client/client.js";
import { IngestionServiceService } from "../../lib/contracts/generated/jusante/v1/ingestion.js";
import { PlanStatus } from "../../lib/contracts/generated/jusante/v1/plan.js";
import { type Run, RunState } from "../../lib/contracts/generated/jusante/v1/run.js";
import { treeBytes } from "../../lib/optimise/tree-size.js";
import { connect } from "../../lib/platform/grpc/client.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { type Cluster, startCluster } from "../support/servers/cluster.js";
import { eventually, example, generatedCase, publishedRun, withJetStream } from "./support.js";

const MOST_QUEUED = 3;
/** The thesis's rules get nowhere fast on this case, so the time limit decides how long the solve lasts. */
const lasting = (timeLimitSeconds) => ({ caseId: "large", options: { method: "thesis", timeLimitSeconds } });
let cluster: Cluster;
let client: Client;

beforeAll(async () => {
  const env = { JUSANTE_MAX_QUEUED_RUNS: `${MOST_QUEUED}`, JUSANTE_SWEEP_SECONDS: "0.5" };
  cluster = await startCluster({ copies: { solver: 0 }, env });
  client = new Client({ server: cluster.address });
  await client.createCase(example("thesis-didactic-free"), "small");
  await client.createCase(generatedCase(240, 150), "large");
});

afterEach(() => Promise.all(cluster.services.solver.map((solver) => solver.stop())));

afterAll(async () => {
  client?.close();
  await cluster?.stop();
});

/** Submits a run, and returns once its iterations have begun. */
async function startSolving(request) {
  const { id } = await client.submitRun(request);
  let ended: Promise<Run>;
  await new Promise((onProgress) => {
    ended = client.waitForRun(id, { onProgress });
  });
  return { id, ended };
}

test("a full queue refuses a burst, is not flooded by the sweeper, and empties by cancelling", async () => {
  const routes = connect(IngestionServiceService, { address: cluster.address });
  onTestFinished(() => routes.close());
  const submit = (idempotencyKey) => routes.submitRun({ caseId: "small", caseVersion: 0, labels: {}, idempotencyKey });
  const { run: first } = await submit("first");
  const refusals = await Promise.all(Array.from({ length: 10 }, () => submit("").catch((error) => error)));
  expect(refusals.filter(({ code }) => code === status.RESOURCE_EXHAUSTED)).toHaveLength(11 - MOST_QUEUED);
  expect((await submit("first")).run.id).toBe(first.id);

  const queued = async () => (await client.listRuns({ state: RunState.QUEUED })).runs;
  await eventually(queued).toHaveLength(MOST_QUEUED);
  const messagesSent = () =>
    withJetStream(cluster, async (_, { streams }) => (await streams.info("JUSANTE_WORK")).state.last_seq);
  await setTimeout(1000);
  const before = await messagesSent();
  await setTimeout(2000);
  expect(await messagesSent()).toBe(before);

  for (const { id } of await queued()) await client.cancelRun(id);
  await cluster.add("solver");
  expect((await client.waitForRun((await submit("")).run.id)).state).toBe(RunState.FINISHED);
  await eventually(() => publishedRun(cluster, first.id)).toMatchObject({ state: RunState.CANCELLED, attempts: [] });
});

test("cancelling frees the solver, and changes nothing once a run has ended", async () => {
  const solver = await cluster.add("solver");
  const { id, ended } = await startSolving(lasting(600));
  const cancelled = await client.cancelRun(id);
  expect(cancelled).toMatchObject({ state: RunState.CANCELLED, attempts: [{ reason: "the run was cancelled" }] });
  expect(await ended).toEqual(cancelled);
  await expect(client.getPlan(id)).rejects.toThrow("has no plan: it is cancelled");

  const next = await client.waitForRun((await client.submitRun({ caseId: "small" })).id);
  expect(next.plan.status).toBe(PlanStatus.OPTIMAL);
  expect(solver.logs.find((line) => line.includes("attempt given up"))).toContain(id);
  expect(await client.cancelRun(next.id)).toEqual(next);
});

test("on SIGTERM a solver finishes a job that it has time for", async () => {
  const solver = await cluster.add("solver");
  const { ended } = await startSolving(lasting(4));
  expect(await solver.stop()).toBe(0);
  const run = await ended;
  expect(run).toMatchObject({ plan: { status: PlanStatus.TIME_LIMIT }, attempts: [{ reason: "" }] });
  const { time } = JSON.parse(solver.logs.find((line) => line.includes('"stopping"')));
  expect(Date.parse(time)).toBeLessThan(run.attempts[0].endedAt.getTime());
});

test("and hands back one that it has not, for another solver to take", async () => {
  const solver = await cluster.add("solver", { JUSANTE_STOP_SECONDS: "6" });
  const { id, ended } = await startSolving(lasting(600));
  expect(await solver.stop()).toBe(0);
  const handedBack = { reason: "the solver was stopped, and handed the run back" };
  expect(await client.getRun(id)).toMatchObject({ state: RunState.QUEUED, attempts: [handedBack] });
  await cluster.add("solver");
  await eventually(() => client.getRun(id)).toMatchObject({ state: RunState.SOLVING, attempts: [handedBack, {}] });
  await client.cancelRun(id);
  await ended;
});

test("a hedge waits for memory and then holds every thread, and only one that could never fit fails", async () => {
  const hedgeOf = (...flows) => {
    const scenarios = flows.map((flow) => ({ name: `${flow}`, inflows: Array(150).fill(Array(240).fill(flow)) }));
    return { caseId: "large", hedge: { scenarios } };
  };
  // Room for two plans or scenarios, and not for three.
  const megabytes = (2.5 * treeBytes(generatedCase(240, 150), 1, 0)) / 0.7 / 2 ** 20;
  const solver = await cluster.add("solver", { JUSANTE_SOLVER_THREADS: "2", JUSANTE_SOLVER_MEMORY_MB: `${megabytes}` });
  const plan = await startSolving(lasting(600));
  const hedge = await client.submitRun(hedgeOf(90, 110));
  await eventually(() => solver.logs.find((line) => line.includes("waiting for memory"))).toContain(hedge.id);
  const small = await client.submitRun({ caseId: "small" });
  const held = async () => (await client.getStatus()).solvers.running[0].runIds;

  await client.cancelRun(plan.id);
  await eventually(held).toEqual([hedge.id, hedge.id]);
  expect(await client.getRun(small.id)).toMatchObject({ state: RunState.QUEUED, attempts: [] });
  await client.cancelRun(hedge.id);
  expect((await client.getRun(hedge.id)).attempts).toMatchObject([{ reason: "the run was cancelled" }]);
  expect((await client.waitForRun(small.id)).plan.status).toBe(PlanStatus.OPTIMAL);

  expect(await client.waitForRun((await client.submitRun(hedgeOf(90, 100, 110))).id)).toMatchObject({
    state: RunState.FAILED,
    reason: expect.stringMatching(/^the solver refused it: .*would fit: 2 scenarios/),
  });
});

/** The end of a run on a solver that Node starts with a flag, which must go on to plan the small case. */
async function endUnder(flag, request) {
  const solver = await cluster.add("solver", { JUSANTE_SOLVER_THREADS: "2" });
  await solver.stop();
  solver.program.parameters.unshift(flag);
  await solver.start();
  const run = await client.waitForRun((await client.submitRun(request)).id);
  await eventually(() => publishedRun(cluster, run.id)).toEqual(run);
  const next = await client.waitForRun((await client.submitRun({ caseId: "small" })).id);
  expect(next.attempts[0].solver).toContain(`:${solver.pid}`);
  expect(next.plan.status).toBe(PlanStatus.OPTIMAL);
  return run;
}

test("a case that is too large for the solver's memory fails at once, with the reason", async () => {
  // Enough memory for the small case alone.
  expect(await endUnder("--wasm-max-mem-pages=256", { caseId: "large" })).toMatchObject({
    state: RunState.FAILED,
    reason: expect.stringMatching(/^the solver refused it: case: is too large for the solver's memory/),
    attempts: [{ endedAt: expect.any(Date) }],
  });
});

test("a job that keeps killing its thread fails with the reason, and the solver lives on", async () => {
  const fault = join(scratchFolder(), "fault.cjs");
  writeFileSync(
    fault,
    `const { parentPort } = require("node:worker_threads");
    if (parentPort) {
      const post = parentPort.postMessage.bind(parentPort);
      parentPort.postMessage = (report) => {
        if (report.outcome?.plan.status === "iterationLimit") throw new Error("planted");
        post(report);
      };
    }`,
  );
  const run = await endUnder(`--require=${fault}`, { caseId: "small", options: { iterationLimit: 1 } });
  expect(run.state).toBe(RunState.FAILED);
  expect(run.reason).toBe("no plan after 5 failed attempts; in the last, the solve broke: planted");
  expect(run.attempts).toHaveLength(5);
});
