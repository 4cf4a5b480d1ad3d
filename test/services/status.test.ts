import { readFileSync } from "node:fs";
import { service as healthService } from "grpc-health-check";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { Client } from "../../lib/client/client.js";
import { SERVICE_NAMES } from "../../lib/local/services.js";
import { connect } from "../../lib/platform/grpc/client.js";
import { jusante } from "../support/command-line.js";
import { startCluster } from "../support/servers/cluster.js";
import { freePort } from "../support/servers/ports.js";
import { eventually, example } from "./support.js";

const [READER, WRITER] = ["read-0c4f19", "write-88d2e7"];
const metricsPorts = {};
let [cluster, client] = [];

beforeAll(async () => {
  const copies = Object.fromEntries(SERVICE_NAMES.map((name) => [name, 0]));
  cluster = await startCluster({ copies, env: { JUSANTE_READ_TOKENS: READER, JUSANTE_WRITE_TOKENS: WRITER } });
  for (const name of SERVICE_NAMES) metricsPorts[name] = String(await freePort());
  await Promise.all(SERVICE_NAMES.map((name) => cluster.add(name, { JUSANTE_METRICS_PORT: metricsPorts[name] })));
  process.env.JUSANTE_TOKEN = READER;
  client = new Client({ server: cluster.address, token: WRITER });
  await client.createCase(example("thesis-real"), "thesis");
  await client.waitForRun((await client.submitRun({ caseId: "thesis" })).id);
});

afterAll(async () => {
  client?.close();
  await cluster?.stop();
});

const fromConsole = (path, token = "") =>
  fetch(`http://${cluster.services.console[0].address}${path}`, { headers: { authorization: `Bearer ${token}` } });
const httpStatus = async (path, token) => (await fromConsole(path, token)).status;
const statusCommand = (...flags) => jusante(".", "status", "--server", cluster.address, ...flags);
const problemKinds = async () => (await client.getStatus()).problems.map(({ kind }) => kind);

/** The samples at a service's own port, or else at the console's /metrics. */
async function scrape(name) {
  const reply = await (name
    ? fetch(`http://127.0.0.1:${metricsPorts[name]}/metrics`)
    : fromConsole("/metrics", READER));
  const samples = [...(await reply.text()).matchAll(/^(jusante_\S+) (\S+)$/gm)];
  return Object.fromEntries(samples.map(([, series, value]) => [series, Number(value)]));
}

async function health(name, service = "") {
  const connection = connect(healthService, { address: cluster.services[name][0].address });
  return (await connection.Check({ service }).finally(() => connection.close())).status;
}

test("a sound system is healthy, and its status and metrics need a read token", async () => {
  await eventually(problemKinds).toEqual([]);
  const [command, reply] = await Promise.all([statusCommand(), fromConsole("/api/v1/status", READER)]);
  expect(command.code, command.stdout).toBe(0);
  expect(command.stdout).toMatch(/is healthy.*Solvers +1, with 0 of 1 thread busy.*Free disk +\d/s);
  expect(await reply.json()).toMatchObject({
    healthy: true,
    version: JSON.parse(readFileSync("package.json", "utf8")).version,
    queue: { waitingWork: 0, oldestSeconds: 0 },
    events: { unpublished: 0 },
  });
  expect(await Promise.all(["/health", "/metrics"].map((path) => httpStatus(path)))).toEqual([200, 401]);
  expect(await (await fromConsole("/api/v1/queue", READER)).json()).toMatchObject({ waitingWork: 0 });
  // The autoscaler reads it here.
  expect(await scrape("results")).toMatchObject({ jusante_waiting_work: 0 });
});

test("every metric that the alerts and the dashboard name is served, and every gauge by the console", async () => {
  const namesIn = (text) => new Set(text.match(/jusante_\w+/g));
  const files = ["alerts.yaml", "dashboard.json"].map((name) => readFileSync(`deploy/monitoring/${name}`, "utf8"));
  const [ofConsole, ...ofProcesses] = await Promise.all([undefined, ...SERVICE_NAMES].map(scrape));
  const named = [...namesIn(files.join())];
  const lackedBy = (...scrapes) => named.filter((name) => !namesIn(JSON.stringify(scrapes)).has(name));
  expect(named.length).toBeGreaterThan(15);
  expect(lackedBy(...ofProcesses)).toEqual([]);
  expect(lackedBy(ofConsole)).toEqual(named.filter((name) => /_(total|bucket)$/.test(name)));
  expect(ofProcesses[SERVICE_NAMES.indexOf("results")]).toMatchObject({
    'jusante_run_outcomes_total{outcome="optimal"}': 1,
    'jusante_run_outcomes_total{outcome="failed"}': 0,
  });
});

test("a frozen MongoDB is named, and makes its users unready but leaves them alive", async () => {
  await cluster.mongo.freeze();
  onTestFinished(() => cluster.mongo.thaw());
  const [command, ofConsole, ofIngestion] = await Promise.all([statusCommand(), scrape(), scrape("ingestion")]);
  expect(command.code).toBe(1);
  expect(command.stdout).toMatch(
    /1 problem.*\[StoreDown\] The store \(MongoDB\) is down: no answer.*Waiting +unknown/s,
  );
  for (const samples of [ofConsole, ofIngestion]) {
    expect(samples).toMatchObject({ jusante_store_up: expect.any(Number), jusante_bus_up: 1 });
    expect(samples).not.toHaveProperty("jusante_waiting_work");
  }
  expect(ofConsole.jusante_store_up).toBe(0);
  expect([await httpStatus("/health"), await httpStatus("/health/live")]).toEqual([503, 200]);
  for (const name of ["ingestion", "assembly", "results", "scheduler"]) {
    await eventually(() => health(name)).toBe("NOT_SERVING");
    expect(await health(name, "liveness")).toBe("SERVING");
  }
  expect(await health("solver")).toBe("SERVING");
});

test("a frozen NATS is named, with the queue still known and no solver taken for dead", async () => {
  await cluster.nats.freeze();
  onTestFinished(() => cluster.nats.thaw());
  const { code, stdout } = await statusCommand("--json");
  const found = JSON.parse(stdout);
  expect(found).toMatchObject({ healthy: false, problems: [{ kind: "BusDown" }], queue: { waitingWork: 0 } });
  expect([code, found.solvers, await httpStatus("/health")]).toEqual([1, undefined, 503]);
  await eventually(() => health("solver")).toBe("NOT_SERVING");
  expect(await scrape("solver")).toMatchObject({ jusante_bus_up: 0 });
});

test("it recovers by itself, and then names the services that die", async () => {
  await eventually(problemKinds).toEqual([]);
  expect(await httpStatus("/health")).toBe(200);
  await Promise.all([cluster.services.solver[0].kill(), cluster.services.scheduler[0].kill()]);
  const { id } = await client.submitRun({ caseId: "thesis" });
  expect(await client.getStatus()).toMatchObject({
    problems: [{ kind: "ServiceDown", message: expect.stringContaining("scheduler") }, { kind: "NoSolver" }],
    queue: { waitingWork: 1, oldestRunId: id },
  });
  await cluster.services.ingestion[0].kill();
  expect(await scrape()).toEqual({ 'jusante_service_up{name="ingestion"}': 0 });
  expect([await httpStatus("/health"), await httpStatus("/health/live")]).toEqual([503, 200]);
});
