import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { Client } from "../../lib/client/client.js";
import { RunRequested, RunSolved } from "../../lib/contracts/generated/jusante/v1/events.js";
import { RunState } from "../../lib/contracts/generated/jusante/v1/run.js";
import { solve } from "../../lib/index.js";
import { startCluster } from "../support/servers/cluster.js";
import { eventually, example, generatedCase, publishedRuns, storeAt, timeless, withJetStream } from "./support.js";

const RUNS_A_FAULT = 20;
const WORK_SUBJECTS = ["jusante.run.requested", "jusante.model.assembled", "jusante.run.solved"];
const CASES = { quick: example("thesis-real"), slow: generatedCase(60, 150) };

test("120 runs each end with one outcome and an event, through lost solvers, lone servers and bad messages", {
  timeout: 300_000,
}, async () => {
  const cluster = await startCluster({
    copies: { solver: 2 },
    env: { JUSANTE_LEASE_SECONDS: "3", JUSANTE_SWEEP_SECONDS: "1" },
  });
  const client = new Client({ server: cluster.address });
  const store = await storeAt(cluster.mongoUrl);
  onTestFinished(async () => {
    client.close();
    await store.close();
    await cluster.stop();
  });
  const solvers = cluster.services.solver;
  for (const [caseId, input] of Object.entries(CASES)) await client.createCase(input, caseId);

  const accepted = [];
  const firstSeen = new Map();
  const submit = async (caseId) => {
    const { id } = await client.submitRun({ caseId });
    accepted.push(id);
    return id;
  };
  const submitMany = (count) => Promise.all(Array.from({ length: count }, () => submit("quick")));
  const openRuns = () => store.database.collection("runs").countDocuments({ endedAt: { $exists: false } });

  /** Freezes the solver of a slow run while it holds the lease, and returns both. */
  async function catchSolving() {
    const id = await submit("slow");
    // The store shows a claim before its solver has heard of it, and one frozen then has no attempt to give up.
    const hasStarted = ({ logs }) => logs.some((line) => line.includes(id) && line.includes("attempt started"));
    const holder = await vi.waitUntil(() => solvers.find(hasStarted), { interval: 5, timeout: 60_000 });
    holder.freeze();
    return { id, holder };
  }

  async function expectTakenOver(id) {
    const { attempts } = await client.waitForRun(id);
    expect(attempts[0].reason).toBe("the solver went silent until its lease ran out");
  }

  const sendToAll = (payloads) =>
    withJetStream(cluster, (jetStream) =>
      Promise.all(WORK_SUBJECTS.flatMap((subject) => payloads.map((payload) => jetStream.publish(subject, payload)))),
    );

  /** Strikes as soon as the first of a wave of runs is accepted, with the rest on their way. */
  const midWork = (fault) => async () => {
    const wave = Array.from({ length: RUNS_A_FAULT }, (_, n) => setTimeout(5 * n).then(() => submit("quick")));
    await wave[RUNS_A_FAULT / 4];
    await Promise.all([fault(), ...wave]);
  };

  const faults = [
    async function killSolver() {
      const { id, holder } = await catchSolving();
      await Promise.all([holder.restart(), submitMany(RUNS_A_FAULT - 1), expectTakenOver(id)]);
    },
    async function freezeSolverPastItsLease() {
      const { id, holder } = await catchSolving();
      await Promise.all([submitMany(RUNS_A_FAULT - 1), expectTakenOver(id)]);
      firstSeen.set(id, await client.getRun(id));
      holder.thaw();
      await eventually(() => holder.logs.some((line) => line.includes(id) && line.includes("given up"))).toBe(true);
    },
    midWork(() => cluster.nats.wipe()),
    midWork(() => cluster.mongo.restart()),
    midWork(function sendDuplicates() {
      const again = accepted.slice(-40).map((runId) => RunSolved.encode({ runId, attempt: 1 }).finish());
      return sendToAll([...again, ...again]);
    }),
    midWork(function sendPoison() {
      const unknown = RunRequested.encode({ runId: "no such run" }).finish();
      return sendToAll([Buffer.from([0x0a, 0xff, 0xff, 0xff]), Buffer.alloc(0), unknown]);
    }),
  ];
  for (const fault of faults) {
    await fault();
    await eventually(openRuns).toBe(0);
    for (const id of accepted) if (!firstSeen.has(id)) firstSeen.set(id, await client.getRun(id));
  }

  expect(new Set(accepted).size).toBe(120);
  await eventually(async () => new Set((await publishedRuns(cluster)).map(({ id }) => id))).toEqual(new Set(accepted));
  const workLeft = (_, { streams }) => streams.info("JUSANTE_WORK").then(({ state }) => state.messages);
  await eventually(() => withJetStream(cluster, workLeft)).toBe(0);
  expect(cluster.logs().filter((line) => line.includes("event dropped")).length).toBeGreaterThanOrEqual(3);

  // No outcome has changed since it was first seen, and every event tells that same outcome.
  const { runs, nextPageToken } = await client.listRuns({ pageSize: 120 });
  expect([runs.length, nextPageToken]).toEqual([120, ""]);
  for (const run of [...runs, ...(await publishedRuns(cluster))]) expect(run).toEqual(firstSeen.get(run.id));
  const plans = { quick: timeless(await solve(CASES.quick)), slow: timeless(await solve(CASES.slow)) };
  for (const { id, caseId, state, attempts } of runs) {
    expect(state).toBe(RunState.FINISHED);
    expect(attempts.filter(({ reason }) => reason === "")).toEqual([attempts.at(-1)]);
    expect(timeless({ ...(await client.getPlan(id)), origin: undefined })).toEqual(plans[caseId]);
  }
});
