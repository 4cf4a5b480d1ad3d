import { setTimeout } from "node:timers/promises";
import { status } from "@grpc/grpc-js";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { validateCase } from "../../lib/case/validation/validation.js";
import { Client } from "../../lib/client/client.js";
import { BatchServiceService } from "../../lib/contracts/generated/jusante/internal/v1/batches.js";
import { RunState } from "../../lib/contracts/generated/jusante/v1/run.js";
import { solveMembers, summariseMembers } from "../../lib/planning/ensemble.js";
import { connect } from "../../lib/platform/grpc/client.js";
import { smallCase } from "../support/cases/small-case.js";
import { folderWith, jusante, start } from "../support/command-line.js";
import { type Cluster, startCluster } from "../support/servers/cluster.js";
import { eventually, example, type OpenStore, publishedRun, storeAt, withJetStream } from "./support.js";

const small = smallCase();
const recorded = validateCase({
  ...small,
  inflowRecordStart: "1980-01",
  hydroPlants: small.hydroPlants.map((plant) => ({
    ...plant,
    inflowRecord: Array.from({ length: 12 * 25 }, (_, month) => 40 + ((month * 37) % 101)),
  })),
});
const large = validateCase({
  ...example("thesis-real"),
  inflowRecordStart: "1980-01",
  hydroPlants: example("thesis-real").hydroPlants.map((plant) => ({ ...plant, inflowRecord: Array(144).fill(150) })),
});
const study = (count, yearOf = (index) => 1980 + (index % 20)) => {
  const scenarios = Array.from({ length: count }, (_, index) => ({ name: `s${index}`, inflowYear: yearOf(index) }));
  return { kind: "study", scenarios, options: {} };
};
const longStudy = study(2000, () => 1980);
const locally = async (order) =>
  JSON.parse(JSON.stringify(summariseMembers(recorded, order, await solveMembers(recorded, order))));

let cluster: Cluster;
let client: Client;
let store: OpenStore;

const submit = async (order, caseId = "small") => (await client.submitRun({ caseId, order })).id;
const ended = async (id) => (await client.getRun(id)).ensemble.endedMembers;
const batches = () => store.database.collection("batches");

beforeAll(async () => {
  cluster = await startCluster({ env: { JUSANTE_LEASE_SECONDS: "2", JUSANTE_SWEEP_SECONDS: "0.5" } });
  client = new Client({ server: cluster.address });
  store = await storeAt(cluster.mongoUrl);
  await client.createCase(recorded, "small");
  await client.createCase(large, "large");
});

afterAll(async () => {
  client?.close();
  await store?.close();
  await cluster?.stop();
});

test("a study gives what one process does, counts the member that fails, and is published", async () => {
  const order = study(40);
  order.scenarios.push({ name: "drained", inflows: [Array(3).fill(-5000), Array(3).fill(0)] });
  const id = await submit(order);
  const counts = [];
  const run = await client.waitForRun(id, { onMembers: (done) => counts.push(done) });
  expect(run).toMatchObject({ state: RunState.FINISHED, ensemble: { members: 41, failedMembers: 1 } });
  expect(counts.at(-1)).toBe(41);
  expect(await client.getEnsemble(id)).toEqual({ ...(await locally(order)), origin: expect.any(Object) });
  await eventually(() => publishedRun(cluster, id)).toEqual(run);
  await expect(client.getPlan(id)).rejects.toThrow("has no plan: it is a study");
});

test("a backtest gives what one process does", async () => {
  const order = { kind: "backtest", years: [1999, 1995], options: { forecaster: "perfect", lookAheadMonths: 2 } };
  const id = await submit(order);
  expect((await client.waitForRun(id)).ensemble).toMatchObject({ members: 2, failedMembers: 0 });
  expect(await client.getEnsemble(id)).toEqual({ ...(await locally(order)), origin: expect.any(Object) });
});

test("a backtest of policies gives what one process does, and a policy that is unknown is refused", async () => {
  const draws = { scenarioModel: "years", scenarioCount: 3, seed: 0, risk: { alpha: 0.5, lambda: 0.2 } };
  const order = { kind: "backtest", years: [1999, 1995], options: { policies: ["mean", "hedge-cvar"], ...draws } };
  const id = await submit(order);
  expect((await client.waitForRun(id)).ensemble).toMatchObject({ members: 2, failedMembers: 0, policyCount: 2 });
  const { origin, ...result } = await client.getEnsemble(id);
  expect(result).toEqual(await locally(order));
  expect(result.comparison).toMatchObject(draws);
  expect(origin.options).toMatchObject({ policies: "mean,hedge-cvar", risk: "0.5,0.2" });
  await expect(submit({ ...order, options: { policies: ["oracle"] } })).rejects.toThrow("must be one of mean,");
});

test("the command line runs a study on the services, and lists and fetches it", async () => {
  const folder = folderWith(recorded);
  const remotely = (...words) => jusante(folder, ...words, "--server", cluster.address);
  const made = await remotely("study", "case.json", "--inflow-years", "1980-1982", "--out", "-");
  expect(made.code, made.stderr).toBe(0);
  expect(JSON.parse(made.stdout).members.map(({ scenario }) => scenario)).toEqual(["1980", "1981", "1982"]);
  const [, id] = /Submitted run (\w+)/.exec(made.stderr);
  expect(await remotely("runs", "fetch", id, "--out", "-")).toMatchObject({ code: 0, stdout: made.stdout });
  expect((await remotely("runs", "list", "--limit", "1")).stdout).toContain("finished (study, 3 of 3 members)");
});

test("Ctrl-C leaves a study on the services running, with the exit code of an interrupt", async () => {
  const [solver] = cluster.services.solver;
  solver.freeze();
  onTestFinished(() => solver.thaw());
  const words = ["study", "case.json", "--inflow-years", "1980", "--server", cluster.address];
  const { child, result } = start(folderWith(recorded), ...words);
  await new Promise((resolve) => child.stderr.on("data", (text) => text.includes("Submitted") && resolve(text)));
  await setTimeout(300);
  child.kill("SIGINT");
  const { code, stderr } = await result;
  expect(code).toBe(130);
  solver.thaw();
  const [, id] = /jusante runs cancel (\w+)/.exec(stderr);
  expect((await client.waitForRun(id)).state).toBe(RunState.FINISHED);
});

test("a year that is not on record rejects the run, and a key does not stand for two studies", async () => {
  const request = { caseId: "small", order: study(1, () => 1900), idempotencyKey: "once" };
  const run = await client.waitForRun((await client.submitRun(request)).id);
  expect(run).toMatchObject({ state: RunState.REJECTED, problems: [{ cause: expect.stringContaining("1900") }] });
  expect((await client.submitRun(request)).id).toBe(run.id);
  await expect(client.submitRun({ ...request, order: study(2) })).rejects.toMatchObject({
    code: status.ALREADY_EXISTS,
  });
});

test("a single run overtakes a long study, which can then be cancelled", async () => {
  const id = await submit(longStudy, "large");
  await eventually(() => ended(id)).toBeGreaterThan(0);
  const urgent = await client.waitForRun((await client.submitRun({ caseId: "small" })).id);
  expect(urgent.state).toBe(RunState.FINISHED);
  expect((await client.cancelRun(id)).state).toBe(RunState.CANCELLED);
  await expect(client.getEnsemble(id)).rejects.toThrow("has no result: it is cancelled");

  const claimed = async () => {
    await client.waitForRun(await submit(study(1)));
    return batches().countDocuments({ runId: id, attempt: { $gt: 0 } });
  };
  expect(await claimed()).toBe(await claimed());
});

test("a study outlives a solver that dies with a batch, the loss of the queue and a restart of results", async () => {
  const [[solver], [results]] = [cluster.services.solver, cluster.services.results];
  await solver.kill();
  const order = study(60);
  const id = await submit(order);
  await eventually(async () => (await client.getRun(id)).state).toBe(RunState.QUEUED);
  const doomed = connect(BatchServiceService, { address: results.address, token: cluster.serviceToken });
  const { held } = await doomed.claimBatch({ runId: id, turn: 1 });
  expect(held).toMatchObject({ batch: 0, attempt: 1 });
  expect((await doomed.claimBatch({ runId: id, turn: 1 })).held).toBeUndefined();
  const cutShort = doomed.storeMembers([{ held, chunk: Buffer.from("[{}") }]);
  await expect(cutShort).rejects.toThrow("not whole");
  doomed.close();

  await results.kill();
  await withJetStream(cluster, (_, { streams }) => streams.purge("JUSANTE_WORK"));
  await Promise.all([results.start(), solver.start()]);
  expect((await client.waitForRun(id)).ensemble).toMatchObject({ endedMembers: 60, failedMembers: 0 });
  expect(await client.getEnsemble(id)).toEqual({ ...(await locally(order)), origin: expect.any(Object) });
});

test("a member that breaks its thread fails alone, and so does a batch that has silenced five solvers", async () => {
  const [solver] = cluster.services.solver;
  await solver.kill();
  const id = await submit(study(18));
  await eventually(async () => (await client.getRun(id)).state).toBe(RunState.QUEUED);
  const breaking = study(16, (index) => (index === 3 ? 1900 : 1980));
  await batches().updateOne({ runId: id, batch: 0 }, { $set: { order: JSON.stringify(breaking) } });
  await batches().updateOne({ runId: id, batch: 1 }, { $set: { attempt: 5 } });
  await solver.start();

  expect((await client.waitForRun(id)).ensemble.failedMembers).toBe(3);
  const { members, statistics } = await client.getEnsemble(id);
  expect(statistics.members).toBe(15);
  expect(members.filter(({ status }) => status === "failed")).toMatchObject([
    { scenario: "s3", reason: expect.stringContaining("the solve broke") },
    { scenario: "s16", reason: expect.stringContaining("5 solvers went silent") },
    { scenario: "s17" },
  ]);
});
