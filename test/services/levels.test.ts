import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Client } from "../../lib/client/client.js";
import { ScheduleDefinition } from "../../lib/contracts/generated/jusante/v1/scheduler.js";
import { loadCase, solve, withOrigin } from "../../lib/index.js";
import { withCase } from "../../lib/plan/plan.js";
import { batchesOf } from "../../services/assembly/batching.js";
import { monthAt } from "../../services/scheduler/times.js";
import { smallDeck } from "../formats/newave/small-deck.js";
import { folderWith } from "../support/command-line.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { startCluster } from "../support/servers/cluster.js";
import { example, examplePath, generatedCase, timeless } from "./support.js";

const LEVELS = examplePath("levels-didactic");
const sha256 = (content) => createHash("sha256").update(content).digest("hex");
const table = (name, text) => ({ name, bytes: Buffer.from(text) });
let [cluster, client, api] = [];

beforeAll(async () => {
  cluster = await startCluster({ copies: { console: 1 } });
  client = new Client({ server: cluster.address });
  api = async (path, init) =>
    (await fetch(`http://${cluster.services.console[0].address}/api/v1/${path}`, init)).json();
});
afterAll(async () => {
  client?.close();
  await cluster?.stop();
});

async function finished(request) {
  const run = await client.waitForRun((await client.submitRun(request)).id);
  expect(run.reason).toBe("");
  return run;
}

async function localPlan(path, options) {
  const { case: input, origin } = await loadCase(path, options);
  return withCase(withOrigin(await solve(input), origin, { method: "default" }), input);
}

test("a case with levels, group limits and a future cost gets the plan of `solve` through gRPC", async () => {
  const { caseId } = await client.uploadFile(LEVELS);
  const plan = await client.getPlan((await finished({ caseId })).id);
  expect(timeless(withCase(plan, await client.getCase(caseId)))).toEqual(timeless(await localPlan(LEVELS)));
  expect(plan.groupLimits[0].byLevel.peak.price).toHaveLength(12);
  expect(plan.origin.source).toEqual({ name: "levels-didactic.json", sha256: sha256(readFileSync(LEVELS)) });
});

test("and through HTTP, with levels in its first months alone", async () => {
  const upload = (fields) => {
    const body = new FormData();
    body.set("file", new File([readFileSync(LEVELS)], "levels-didactic.json"));
    for (const [name, value] of Object.entries(fields)) body.set(name, value);
    return api("cases", { method: "POST", body });
  };
  const { caseVersion } = await upload({ levelMonths: "2", physicalOnly: "false" });
  const { id } = await finished({ caseId: caseVersion.caseId });
  const plan = await api(`runs/${id}/result`);
  expect(plan.error).toBeUndefined();
  expect(timeless(plan)).toEqual(timeless(await localPlan(LEVELS, { levelMonths: 2 })));
  expect(plan.subsystems[0].byLevel.peak.marginalCost).toHaveLength(2);
  expect((await api(`runs/${id}`)).run.origin.options).toEqual({ levelMonths: 2, method: "default" });
  expect((await upload({ physicalOnly: "true" })).error.problems[0].place).toBe("physical only");
});

test("a deck's options, updates and notes reach its runs and each kind of result", async () => {
  const deck = scratchFolder();
  for (const [name, content] of Object.entries(smallDeck())) writeFileSync(join(deck, name), content);
  const options = { inflowYear: 1932, months: 3, physicalOnly: true };
  const { caseId, notes } = await client.uploadFile(deck, "deck", options);
  const local = await loadCase(deck, options);
  expect(notes).toEqual(local.notes);
  const demand = table("load.csv", "subsystem,month,demand\nSUL,2024-11,432\n");
  await client.updateCase(caseId, { demand });
  const told = {
    source: local.origin.source,
    options,
    tables: [{ role: "demand", name: "load.csv", sha256: sha256(demand.bytes) }],
  };
  const orders = [
    undefined,
    { kind: "study", scenarios: [{ name: "dry", inflowYear: 1931 }], options: {} },
    { kind: "backtest", years: [1931], options: { lookAheadMonths: 2 } },
  ];
  for (const order of orders) {
    const run = await finished({ caseId, order });
    const { origin } = await (order ? client.getEnsemble(run.id) : client.getPlan(run.id));
    expect(run.origin).toMatchObject(told);
    expect(origin).toMatchObject({ ...told, options: { ...options, ...order?.options } });
    expect(origin.notes.leftOut).toEqual(notes.leftOut);
    expect(origin.notes.summary).toEqual(expect.arrayContaining([...notes.summary, expect.stringMatching(/load.csv/)]));
  }
});

test("equal content stays one version, and each run keeps the origin that it was submitted with", async () => {
  const path = join(folderWith(example("thesis-didactic-free")), "case.json");
  await client.uploadFile(path, "same");
  const before = await finished({ caseId: "same" });
  expect((await client.uploadFile(path, "same", { levelMonths: 0 })).version).toBe(1);
  expect((await finished({ caseId: "same" })).origin.options.levelMonths).toBe(0);
  const { origin } = await client.getPlan(before.id);
  expect(origin.options).toEqual({ method: "default" });
});

test("a client's own origin is kept within bounds, or refused", async () => {
  const { case: input, origin } = await loadCase(examplePath("thesis-didactic-free"));
  const { caseId, origin: stored } = await client.createCase(input, "own", origin);
  expect(stored.source).toEqual(origin.source);
  const tables = Array.from({ length: 1000 }, (_, day) => ({ role: "demand", name: `${day}.csv`, sha256: sha256("") }));
  const summary = tables.map(({ name }) => name);
  const run = await finished({ caseId, origin: { ...origin, tables, notes: { ...origin.notes, summary } } });
  expect(run.origin.tables).toEqual(tables.slice(-6));
  const whole = (await client.getPlan(run.id)).origin;
  expect(whole.tables).toEqual(tables.slice(-300));
  expect([whole.notes.summary.length, whole.notes.summary[0], whole.notes.summary.at(-1)]).toEqual([
    400,
    "0.csv",
    "999.csv",
  ]);
  for (const options of [{ "a.b": 1 }, { months: [1] }]) {
    await expect(client.submitRun({ caseId, origin: { ...origin, options } })).rejects.toThrow("origin, options");
  }
});

test("a replan tells of its case's origin and of the tables whose figures stand", async () => {
  const start = monthAt(new Date(), "UTC");
  const folder = folderWith({ ...example("levels-didactic"), horizon: { start, months: 12 } });
  await client.uploadFile(join(folder, "case.json"), "rolling", { levelMonths: 2 });
  const definition = { name: "nightly", caseId: "rolling", cron: "0 0 29 2 *", timeZone: "UTC", months: 6 };
  await client.schedules.create(ScheduleDefinition.create(definition));
  for (const [name, row] of [
    ["replaced.csv", `sul,${start},900`],
    ["north.csv", `norte,${start},1000`],
    ["south.csv", `sul,${start},950`],
  ]) {
    await client.schedules.sendData("rolling", { demand: table(name, `subsystem,month,demand\n${row}\n`) });
  }
  const { id } = await client.schedules.waitForReplan("nightly", await client.schedules.trigger("nightly"));
  expect((await client.waitForRun(id)).origin.options).toMatchObject({ levelMonths: 2, months: 6 });
  const { origin, status } = await client.getPlan(id);
  expect([status, origin.source.name]).toEqual(["optimal", "case.json"]);
  expect(origin.tables.map(({ name }) => name)).toEqual(["north.csv", "south.csv"]);
  expect(origin.notes.warnings).toEqual([expect.stringMatching(/future cost/)]);
});

test("a study's batches are smaller for each month with levels", () => {
  const input = { ...generatedCase(40, 100), loadLevels: ["a", "b", "c"].map((id) => ({ id, share: 1 / 3 })) };
  const order = { kind: "study", scenarios: Array(16).fill({ name: "any", inflowYear: 1931 }), options: {} };
  const sizes = [0, 20, undefined].map(
    (loadLevelMonths) => batchesOf({ ...input, loadLevelMonths }, order)[0].scenarios.length,
  );
  expect(sizes).toEqual([8, 4, 2]);
});
