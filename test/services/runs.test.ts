import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { status } from "@grpc/grpc-js";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { Client } from "../../lib/client/client.js";
import { caseToParts } from "../../lib/contracts/case.js";
import { IngestionServiceService } from "../../lib/contracts/generated/jusante/v1/ingestion.js";
import { PlanStatus } from "../../lib/contracts/generated/jusante/v1/plan.js";
import { RunState } from "../../lib/contracts/generated/jusante/v1/run.js";
import { type Connection, connect } from "../../lib/platform/grpc/client.js";
import { jusante } from "../support/command-line.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { type Cluster, startCluster } from "../support/servers/cluster.js";
import { eventually, example, examplePath, generatedCase, publishedRun, timeless } from "./support.js";

const small = example("thesis-didactic-free");
let cluster: Cluster;
/** Two ways in, through different copies of ingestion and of results. */
let client: Client;
let other: Client;
let routes: Connection<IngestionServiceService>;

beforeAll(async () => {
  cluster = await startCluster({ copies: { assembly: 2, results: 2 } });
  const second = await cluster.add("ingestion", { JUSANTE_RESULTS_ADDRESS: cluster.services.results[1].address });
  [client, other] = [new Client({ server: cluster.address }), new Client({ server: second.address })];
  routes = connect(IngestionServiceService, { address: cluster.address });
  await client.createCase(small, "small");
});

afterAll(async () => {
  for (const open of [client, other, routes]) open?.close();
  await cluster?.stop();
});

async function expectPlanOfSolve(path) {
  const folder = scratchFolder();
  expect((await jusante(folder, "solve", path, "--out", "plan.json")).code).toBe(0);
  const { caseId } = await client.uploadFile(path);
  const iterations = [];
  const { id } = await client.submitRun({ caseId });
  const run = await other.waitForRun(id, { onProgress: (progress) => iterations.push(progress) });
  const plan = await other.getPlan(id);
  // A saved plan also carries its case, which the services keep apart.
  const { case: solvedCase, ...saved } = JSON.parse(readFileSync(join(folder, "plan.json"), "utf8"));
  expect(timeless({ ...plan, origin: undefined })).toEqual(timeless({ ...saved, origin: undefined }));
  expect(solvedCase.name).toBe((await client.getCase(caseId)).name);
  expect(iterations).toEqual(plan.convergence);
  expect(run).toMatchObject({ caseId, caseVersion: 1, plan: { status: PlanStatus.OPTIMAL, cost: plan.cost } });
  await eventually(() => publishedRun(cluster, id)).toEqual(run);
  return run;
}

test("the thesis's real case gets the plan of `jusante solve`, and its run says how", async () => {
  const run = await expectPlanOfSolve(examplePath("thesis-real"));
  expect(run.attempts).toHaveLength(1);
  expect(run.solverVersion).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
  expect(run.traceId).toMatch(/^[0-9a-f]{32}$/);
  const times = [run.acceptedAt, run.queuedAt, run.attempts[0].startedAt, run.attempts[0].endedAt, run.endedAt];
  expect(times.map((time) => time.getTime())).toEqual(times.map(Number).sort((a, b) => a - b));
});

test("so does a generated case of 60 months", async () => {
  const path = join(scratchFolder(), "case.json");
  writeFileSync(path, JSON.stringify(generatedCase(60, 150)));
  await expectPlanOfSolve(path);
});

test.skipIf(!process.env.JUSANTE_SHARED)(
  "so does the Brazilian grid over 60 months (needs JUSANTE_SHARED)",
  async () => {
    await expectPlanOfSolve(resolve(process.env.JUSANTE_SHARED, "cases/sin-2025-02-60m-1951.json"));
  },
);

test("an infeasible case is a result, reached in one attempt", async () => {
  const subsystems = small.subsystems.map(({ id }) => ({ id, demand: 1e6 }));
  await client.createCase({ ...small, subsystems }, "infeasible");
  const run = await client.waitForRun((await client.submitRun({ caseId: "infeasible" })).id);
  expect(run).toMatchObject({ state: RunState.FINISHED, plan: { status: PlanStatus.INFEASIBLE }, attempts: [{}] });
  expect((await client.getPlan(run.id)).conflicts).not.toEqual([]);
});

test.each([
  [{ timeLimitSeconds: 1e-6 }, { status: PlanStatus.TIME_LIMIT, iterations: 1 }],
  [
    { iterationLimit: 3, method: "thesis" },
    { status: PlanStatus.ITERATION_LIMIT, iterations: 3 },
  ],
])("the solver obeys %o", async (options, plan) => {
  const { id } = await client.submitRun({ caseId: "small", options });
  expect(await client.waitForRun(id)).toMatchObject({ plan });
});

test("one key makes one run, however many copies are asked at once and whatever is uploaded later", async () => {
  await client.createCase(small, "keyed");
  const request = { caseId: "keyed", idempotencyKey: "nightly", labels: { a: "1", b: "2" } };
  const runs = await Promise.all(Array.from({ length: 12 }, (_, n) => [client, other][n % 2].submitRun(request)));
  await client.createCase({ ...small, name: "changed" }, "keyed");
  runs.push(await other.submitRun({ ...request, labels: { b: "2", a: "1" } }));
  expect(new Set(runs.map(({ id }) => id)).size).toBe(1);
  expect((await client.listRuns({ caseId: "keyed" })).runs).toMatchObject([{ caseVersion: 1 }]);
  const changed = { caseId: "keyed", caseVersion: 2, idempotencyKey: "nightly", labels: request.labels };
  await expect(routes.submitRun(changed)).rejects.toMatchObject({ code: status.ALREADY_EXISTS });
});

test("uploads at once get a version each, none changes, and a repeat of the latest adds none", async () => {
  const names = ["a", "b", "c", "d", "e"];
  const stored = await Promise.all(names.map((name, n) => [client, other][n % 2].createCase({ ...small, name }, "v")));
  expect(stored.map(({ version }) => version).sort()).toEqual([1, 2, 3, 4, 5]);
  for (const { version, name } of stored) expect((await client.getCase("v", version)).name).toBe(name);
  const { name } = stored.find(({ version }) => version === 5);
  expect((await client.createCase({ ...small, name }, "v")).version).toBe(5);

  const first = await client.listCases({ caseId: "v", pageSize: 3 });
  const last = await client.listCases({ caseId: "v", pageSize: 3, pageToken: first.nextPageToken });
  expect([...first.caseVersions, ...last.caseVersions].map(({ version }) => version)).toEqual([5, 4, 3, 2, 1]);
  expect(last.nextPageToken).toBe("");
});

test("pages of runs neither skip nor repeat while runs arrive, and labels stay text", async () => {
  const labels = { "$where.x": '{"$ne": ""}' };
  const ids = [];
  for (let n = 0; n < 4; n++) ids.unshift((await client.submitRun({ caseId: "small", labels })).id);
  const first = await other.listRuns({ labels, pageSize: 2 });
  await client.submitRun({ caseId: "small", labels });
  const last = await other.listRuns({ labels, pageSize: 2, pageToken: first.nextPageToken });
  expect([...first.runs, ...last.runs].map(({ id }) => id)).toEqual(ids);
  expect(last).toMatchObject({ nextPageToken: "", runs: [{ labels }, { labels }] });
  expect((await other.listRuns({ labels: { "$where.x": "other" } })).runs).toEqual([]);
  expect((await other.listRuns({ labels, state: RunState.FAILED })).runs).toEqual([]);
  await expect(other.listRuns({ pageToken: "next" })).rejects.toThrow("pageToken: is not the token");
});

test("a bad request is refused with every problem, and leaves no run", async () => {
  await client.createCase(small, "refused");
  const options = { timeLimitSeconds: Number.NaN, iterationLimit: 0 };
  const refusal = await client
    .submitRun({ caseId: "refused", options, labels: { long: "x".repeat(257) } })
    .catch((e) => e);
  const places = refusal.problems.map(({ place }) => place);
  expect(places).toEqual(["timeLimitSeconds", "iterationLimit", 'labels, the value of "long"']);
  const unknown = { caseId: "refused", caseVersion: 2, labels: {}, idempotencyKey: "" };
  await expect(routes.submitRun(unknown)).rejects.toMatchObject({ code: status.NOT_FOUND });
  await expect(routes.cancelRun({ runId: "none" })).rejects.toMatchObject({ code: status.NOT_FOUND });
  expect((await client.listRuns({ caseId: "refused" })).runs).toEqual([]);
});

test("an upload with no header, or with a part missing, stores nothing", async () => {
  const invalid = { code: status.INVALID_ARGUMENT };
  await expect(routes.uploadCase([{ chunk: Buffer.from(JSON.stringify(small)) }])).rejects.toMatchObject(invalid);
  const [part] = caseToParts(small);
  await expect(routes.createCase([{ caseId: "cut", part, partCount: 2 }])).rejects.toMatchObject(invalid);
  expect((await client.listCases({ caseId: "cut" })).caseVersions).toEqual([]);
});

test("an upload over the limit is refused before it ends", async () => {
  const { address } = await cluster.add("ingestion", { JUSANTE_MAX_UPLOAD_MB: "1" });
  const limited = connect(IngestionServiceService, { address });
  onTestFinished(() => limited.close());
  function* endless() {
    yield { header: { caseId: "endless", fileName: "case.json", byteCount: 0 } };
    for (;;) yield { chunk: Buffer.alloc(2 ** 18, " ") };
  }
  await expect(limited.uploadCase(endless())).rejects.toMatchObject({ code: status.RESOURCE_EXHAUSTED });
});
