import { readdirSync } from "node:fs";
import { join } from "node:path";
import { status } from "@grpc/grpc-js";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { Calls } from "../../lib/client/calls.js";
import { Client } from "../../lib/client/client.js";
import { uploadMessages } from "../../lib/client/upload.js";
import {
  IngestionServiceService,
  LoadOptions,
  SubmitRunRequest,
} from "../../lib/contracts/generated/jusante/v1/ingestion.js";
import {
  ScheduleDefinition,
  SchedulerServiceService,
  SendDataRequest,
} from "../../lib/contracts/generated/jusante/v1/scheduler.js";
import { connect } from "../../lib/platform/grpc/client.js";
import { repeatKeyOf } from "../../lib/platform/grpc/writes.js";
import { smallCase } from "../support/cases/small-case.js";
import { folderWith, jusante, start } from "../support/command-line.js";
import { startCluster } from "../support/servers/cluster.js";
import { eventually, storeAt } from "./support.js";

let [cluster, client, store, ingestion, scheduler] = [];

beforeAll(async () => {
  const env = { JUSANTE_WRITE_TOKENS: "ana: first-secret, bia: second-secret, old:token" };
  cluster = await startCluster({ copies: { assembly: 0, solver: 0 }, env });
  const target = { address: cluster.address, token: "first-secret" };
  [ingestion, scheduler] = [connect(IngestionServiceService, target), connect(SchedulerServiceService, target)];
  client = new Client({ server: cluster.address, token: "first-secret" });
  store = await storeAt(cluster.mongoUrl);
  await client.createCase(future(), "grid");
  vi.stubEnv("JUSANTE_SERVER", cluster.address).stubEnv("JUSANTE_TOKEN", "first-secret");
});

afterAll(async () => {
  for (const each of [client, store, ingestion, scheduler]) await each?.close();
  await cluster?.stop();
});

const future = (name = "Paraná") => ({ ...smallCase(), name, horizon: { start: "2090-01", months: 3 } });
const definitionOf = (name) => ScheduleDefinition.create({ name, caseId: "grid", cron: "@yearly", timeZone: "UTC" });
const demand = (figure) => ({ name: "demand.csv", bytes: Buffer.from(`subsystem,2090-01\nsouth,${figure}\n`) });
const runsNamed = (name) => store.database.collection("runs").find({ name }).toArray();

async function whileFrozen(work) {
  await cluster.mongo.freeze();
  try {
    return await work();
  } finally {
    await cluster.mongo.thaw();
  }
}

test("with MongoDB frozen, each write says that it may be stored, and its repeat undoes no later one", async () => {
  await Promise.all([client.createCase(future(), "updated"), client.schedules.create(definitionOf("triggered"))]);
  const file = { name: "case.json", bytes: Buffer.from(JSON.stringify(future())) };
  const sending = SendDataRequest.create({ caseId: "grid", demand: { fileName: "d.csv", content: demand(610).bytes } });
  const writes = {
    submit: (how) => ingestion.submitRun(SubmitRunRequest.create({ caseId: "grid", name: "frozen" }), how),
    upload: (how) => ingestion.uploadCase(uploadMessages(file, "uploaded", LoadOptions.create()), how),
    update: (how) =>
      ingestion.updateCase({ caseId: "updated", version: 0, options: LoadOptions.create({ months: 2 }) }, how),
    trigger: (how) => scheduler.triggerSchedule({ name: "triggered" }, how),
    send: (how) => scheduler.sendData(sending, how),
    create: (how) => scheduler.createSchedule({ definition: definitionOf("created") }, how),
  };
  const each = (call) => Promise.all(Object.values(writes).map(call));
  const failures = await whileFrozen(() => each((write) => write({ timeoutSeconds: 2 }).catch((error) => error)));
  for (const failure of failures) {
    expect(failure).toMatchObject({
      code: status.DEADLINE_EXCEEDED,
      details: expect.stringContaining("may have been"),
    });
    expect(failure.details).toContain(repeatKeyOf(failure));
  }
  await eventually(() => runsNamed("frozen")).toHaveLength(1);
  const repeat = () => each((write, index) => write({ idempotencyKey: repeatKeyOf(failures[index]) }));
  await repeat();

  await client.createCase(future("later"), "uploaded");
  await client.updateCase("updated", { months: 1 });
  await client.schedules.sendData("grid", { demand: demand(620) });
  await client.cancelRun((await client.schedules.waitForReplan("triggered", 1)).id);
  const { runs } = await client.listRuns({ idempotencyKey: repeatKeyOf(failures[0]) });
  expect(await repeat()).toMatchObject([
    { run: { id: runs[0].id, submittedBy: "ana" } },
    { caseVersion: { version: 1 } },
    { caseVersion: { version: 2 } },
    { replanNumber: 1 },
    { dataRevision: 1 },
    { schedule: { definition: { name: "created" } } },
  ]);
  expect(await runsNamed("frozen")).toHaveLength(1);
  expect(await store.cases.find("uploaded")).toMatchObject({ version: 2, name: "later" });
  expect(await store.cases.find("updated")).toMatchObject({ version: 3 });
  expect(await store.feeds.of("grid")).toMatchObject({ revision: 2 });
  expect(await store.schedules.find("triggered")).toMatchObject({ isTriggered: false, lastFiring: { number: 1 } });
});

test("the client repeats a write under one key, and tells that key when it gives up", async () => {
  const request = SubmitRunRequest.create({ caseId: "grid", name: "repeated" });
  const submit = vi.fn((key) => ingestion.submitRun(request, { ...key, timeoutSeconds: 0.1 }));
  const failure = await whileFrozen(() => new Calls(0.3).write(submit).catch((error) => error));
  expect(submit.mock.calls.length).toBeGreaterThan(1);
  const run = await client.submitRun({ caseId: "grid", name: "repeated", idempotencyKey: repeatKeyOf(failure) });
  expect(await runsNamed("repeated")).toMatchObject([{ _id: run.id }]);
});

test("over HTTP the answer holds the key, which the header takes", async () => {
  const impatient = await cluster.add("ingestion", { JUSANTE_MONGO_URL: `${cluster.mongoUrl}?socketTimeoutMS=1500` });
  const web = await cluster.add("console", { JUSANTE_INGESTION_ADDRESS: impatient.address });
  onTestFinished(() => Promise.all([impatient.kill(), web.kill()]));
  const call = async (path, headers, body) => {
    const response = await fetch(`http://${web.address}/api/v1/${path}`, {
      ...(body && { method: "POST", body: JSON.stringify(body) }),
      headers: { authorization: "Bearer second-secret", "content-type": "application/json", ...headers },
    });
    return { status: response.status, ...(await response.json()) };
  };
  const submit = (headers) => call("runs", headers, { caseId: "grid", name: "by HTTP" });
  const failure = await whileFrozen(submit);
  expect(failure).toMatchObject({ status: 503, error: { message: expect.stringContaining("may have been stored") } });
  const header = { "idempotency-key": failure.error.idempotencyKey };
  await eventually(async () => (await submit(header)).status).toBe(200);
  const { run } = await submit(header);
  expect(await call("runs?submittedBy=bia&kind=plan")).toMatchObject({ runs: [{ id: run.id, name: "by HTTP" }] });
  expect(await call(`runs/${run.id.slice(-8)}`)).toMatchObject({ run: { id: run.id } });
  expect(await submit({ "idempotency-key": "two words" })).toMatchObject({ status: 400 });
});

test("a command that is killed unanswered and given again makes one run, and given once more, another", async () => {
  const folder = folderWith(future());
  vi.stubEnv("XDG_STATE_HOME", folder);
  const words = ["submit", "case.json", "--name", "rerun"];
  const pending = () => readdirSync(folder, { recursive: true }).filter((path) => /unanswered./.test(path));
  await whileFrozen(async () => {
    const { child, result } = start(folder, ...words);
    await eventually(pending).toHaveLength(1);
    child.kill("SIGKILL");
    await result;
  });
  // As if the first try had got as far as its run.
  const idempotencyKey = pending()[0].split(".").at(-1);
  const { caseId, version } = await client.uploadFile(join(folder, "case.json"), "", {}, { idempotencyKey });
  const options = { method: "default" };
  const { id } = await client.submitRun({ caseId, caseVersion: version, options, name: "rerun", idempotencyKey });
  expect(await jusante(folder, ...words)).toMatchObject({ code: 0, stdout: `${id}\n` });
  expect(pending()).toEqual([]);
  await jusante(folder, ...words);
  expect(await runsNamed("rerun")).toHaveLength(2);
});

test("a replan names whoever triggered it, or else the schedule's creator, and a token with no name no one", async () => {
  const [bia, nameless] = ["second-secret", "old:token"].map((token) => new Client({ server: cluster.address, token }));
  onTestFinished(() => [bia, nameless].forEach((each) => void each.close()));
  await client.schedules.create({ ...definitionOf("named"), replanOnData: true });
  const causes = [
    () => bia.schedules.trigger("named"),
    () => nameless.schedules.trigger("named"),
    () => bia.createCase(future("new"), "grid"),
  ];
  for (const [index, cause] of causes.entries()) {
    await cause();
    await client.cancelRun((await client.schedules.waitForReplan("named", index + 1)).id.slice(-8));
  }
  const { runs } = await client.listRuns({ schedule: "named" });
  expect(runs.map(({ submittedBy }) => submittedBy)).toEqual(["ana", "", "bia"]);
});
