import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { Client } from "../../lib/client/client.js";
import { MAIN } from "../support/command-line.js";
import { neutralEnvironment, startCluster } from "../support/servers/cluster.js";
import { attributesOf, startOtlpReceiver } from "../support/servers/otlp-receiver.js";

const CONSUMER = 5;
const eventually = (check) => vi.waitFor(check, 20_000);
const traceId = randomBytes(16).toString("hex");
const callerSpanId = randomBytes(8).toString("hex");
let [receiver, cluster, run] = [];

beforeAll(async () => {
  receiver = await startOtlpReceiver();
  cluster = await startCluster({ env: receiver.env });
  const env = { ...neutralEnvironment(), ...receiver.env, TRACEPARENT: `00-${traceId}-${callerSpanId}-01` };
  const submit = [MAIN, "submit", "examples/thesis-real.json", "--server", cluster.address, "--wait"];
  await promisify(execFile)(process.execPath, submit, { env });
  const client = new Client({ server: cluster.address });
  [run] = (await client.listRuns()).runs;
  client.close();
});

afterAll(async () => {
  await cluster?.stop();
  receiver.close();
});

test("a run is one tree, from the client's call through all four services to the solver's phases", async () => {
  expect(run.traceId).toBe(traceId);
  await eventually(() => {
    const spans = receiver.spans.filter((span) => span.traceId === traceId);
    const byId = new Map(spans.map((span) => [span.spanId, span]));
    const roots = spans.filter(({ parentSpanId }) => !byId.has(parentSpanId));
    expect(roots).toMatchObject([{ service: "jusante-cli", parentSpanId: callerSpanId }]);

    const lineage = (span) => (span ? [...lineage(byId.get(span.parentSpanId)), `${span.service}: ${span.name}`] : []);
    const lineageOf = (name) => lineage(spans.find((span) => span.name === name));
    const toSolver = [
      "jusante-cli: jusante.v1.IngestionService/SubmitRun",
      "jusante-ingestion: jusante.v1.IngestionService/SubmitRun",
      "jusante-ingestion: publish jusante.run.requested",
      "jusante-assembly: process jusante.run.requested",
      "jusante-assembly: publish jusante.model.assembled",
      "jusante-solver: process jusante.model.assembled",
    ];
    for (const phase of ["assembly", "iterations", "plan"]) {
      expect(lineageOf(`solve ${phase}`)).toEqual(expect.arrayContaining(toSolver));
    }
    expect(lineageOf("publish jusante.plan.published")).toEqual(
      expect.arrayContaining([...toSolver, "jusante-results: process jusante.run.solved"]),
    );
    const names = spans.map((span) => `${span.service}: ${span.name}`);
    expect(names).toContain("jusante-results: jusante.v1.ResultsService/WatchRun");
    expect(names).toContain("jusante-results: jusante.internal.v1.AttemptService/StorePlan");
    expect(attributesOf(spans.find(({ name }) => name.endsWith("/SubmitRun")))).toEqual({
      "rpc.system.name": "grpc",
      "rpc.method": "jusante.v1.IngestionService/SubmitRun",
      "rpc.response.status_code": "OK",
    });
    const databaseUsers = spans.filter((span) => attributesOf(span)["db.system.name"] === "mongodb");
    expect(new Set(databaseUsers.map(({ service }) => service))).toEqual(
      new Set(["jusante-ingestion", "jusante-assembly", "jusante-results"]),
    );
  });
  const strays = receiver.spans.filter((span) => span.kind === CONSUMER && span.traceId !== traceId);
  expect(strays).toEqual([]);
});

test("the metrics that the manual lists count the run", async () => {
  const point = (name) => {
    const metric = receiver.metrics.findLast((entry) => entry.name === name);
    return (metric.histogram ?? metric.sum ?? metric.gauge).dataPoints[0];
  };
  await eventually(() => {
    expect(point("jusante.solve.iterations")).toMatchObject({ count: 1, sum: run.plan.iterations });
    expect(point("jusante.solve.duration")).toMatchObject({ count: 1, sum: run.plan.solveSeconds });
    expect(point("jusante.run.wait.duration").count).toBe(1);
    expect(point("jusante.run.outcomes").asDouble).toBe(1);
    expect(attributesOf(point("jusante.run.outcomes"))).toEqual({ outcome: "optimal" });
    expect(point("jusante.queue.depth").asDouble).toBe(0);
  });
  const listed = [...readFileSync("docs/monitoring.md", "utf8").matchAll(/^\| `(jusante\.[a-z._]+)`/gm)];
  await eventually(() =>
    expect(new Set(receiver.metrics.map(({ name }) => name))).toEqual(new Set(listed.map(([, name]) => name))),
  );
  expect(receiver.paths).toEqual(new Set(["/v1/traces", "/v1/metrics"]));
});

test("every log line is JSON, and the run's lines carry its trace id", () => {
  const lines = cluster.logs().map((line) => JSON.parse(line));
  const ofRun = lines.filter(({ runId }) => runId === run.id);
  expect(new Set(ofRun.map((line) => line.traceId))).toEqual(new Set([traceId]));
});

test("the queue's depth counts the runs that wait for a solver", async () => {
  await cluster.services.solver[0].stop();
  const client = new Client({ server: cluster.address });
  onTestFinished(() => client.close());
  for (const _ of [1, 2, 3]) await client.submitRun({ caseId: run.caseId });
  const depth = () => receiver.metrics.findLast(({ name }) => name === "jusante.queue.depth");
  await eventually(() => expect(depth().gauge.dataPoints[0].asDouble).toBe(3));
});
