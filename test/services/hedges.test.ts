import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { monthLabel } from "../../lib/case/calendar.js";
import { Client } from "../../lib/client/client.js";
import { PlanStatus } from "../../lib/contracts/generated/jusante/v1/plan.js";
import { RunState } from "../../lib/contracts/generated/jusante/v1/run.js";
import { readScenarios } from "../../lib/formats/updates/read-scenarios.js";
import { hedge } from "../../lib/index.js";
import { comparePlans } from "../../lib/planning/comparison.js";
import { monthAt } from "../../services/scheduler/times.js";
import { operatingFiles } from "../formats/newave/operation/operated-deck.js";
import { smallDeck } from "../formats/newave/small-deck.js";
import { valley } from "../planning/recorded-valley.js";
import { folderWith, jusante } from "../support/command-line.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { startCluster } from "../support/servers/cluster.js";
import { startOtlpReceiver } from "../support/servers/otlp-receiver.js";
import { eventually, example, examplePath, generatedCase, publishedRun } from "./support.js";

const CASE = examplePath("hedge-didactic");
const TABLE = CASE.replace(".json", ".incremental.csv");
const input = example("hedge-didactic");
const { scenarios } = await readScenarios(input, TABLE);
const start = monthAt(new Date(), "UTC");
let [receiver, cluster, client] = [];

/** A hedge as its file would hold it, less its origin and its times. */
const figuresOf = ({ origin: _, ...result }) =>
  JSON.parse(JSON.stringify(result, (field, value) => (field.endsWith("Seconds") ? 0 : value)));
/** A fan, from a little drier than the first scenario to a little wetter. */
const fanOf = (count) =>
  Array.from({ length: count }, (_, index) => ({
    name: `number ${index}`,
    inflows: scenarios[0].inflows.map((flows) => flows.map((flow, month) => flow * (month ? 0.9 + index / count : 1))),
  }));
const http = (path, init) => fetch(`http://${cluster.services.console[0].address}/api/v1/${path}`, init);
const command = (...words) => jusante(".", ...words, "--server", cluster.address);
const ended = async (request) => client.waitForRun((await client.submitRun({ caseId: "didactic", ...request })).id);

/** Submits a hedge, and returns once its iterations have begun. */
async function startHedging(scenarios) {
  const { id } = await client.submitRun({ caseId: "didactic", hedge: { scenarios } });
  let end: Promise<unknown>;
  await new Promise((onProgress) => {
    end = client.waitForRun(id, { onProgress });
  });
  return { id, end };
}

function postTable(request, bytes) {
  const body = new FormData();
  body.set("request", JSON.stringify(request));
  body.set("scenarios", new File([bytes], basename(TABLE)));
  return http("runs", { method: "POST", body }).then((reply) => reply.json());
}

beforeAll(async () => {
  receiver = await startOtlpReceiver();
  const env = { ...receiver.env, JUSANTE_LEASE_SECONDS: "4", JUSANTE_SWEEP_SECONDS: "1" };
  cluster = await startCluster({ copies: { console: 1 }, env });
  client = new Client({ server: cluster.address });
  await client.createCase(input, "didactic");
  await client.createCase(valley({ horizon: { start: monthLabel(start, -2), months: 40 } }), "valley");
});
afterAll(async () => {
  client?.close();
  await cluster?.stop();
  receiver.close();
});

test("a hedge is the library's, and its run, event and trace tell of it", async () => {
  const run = await ended({ hedge: { scenarios } });
  const local = await hedge(input, { scenarios });
  expect(figuresOf(await client.getHedge(run.id))).toEqual(figuresOf(local));

  const { status, cost, expectedCost, prices } = run.hedge.summary;
  expect([status, cost, expectedCost]).toEqual([PlanStatus.OPTIMAL, local.cost, local.expectedCost]);
  expect(prices.map(({ id }) => id)).toEqual(["seco", "sul", "ne", "norte"]);
  const { marginalCost, byLevel } = local.scenarios[0].plan.subsystems[0];
  expect(prices[0].marginalCost).toBe(marginalCost[0]);
  expect(prices[0].levels[0]).toEqual({ id: "peak", marginalCost: byLevel.peak.marginalCost[0] });
  await eventually(() => publishedRun(cluster, run.id)).toEqual(run);

  // A subscriber that knows only plans fetches each that is optimal.
  expect(run.plan).toBeUndefined();
  await expect(client.getPlan(run.id)).rejects.toThrow("has no plan: it is a hedge");
  await vi.waitFor(() => {
    const names = receiver.spans.filter(({ traceId }) => traceId === run.traceId).map(({ name }) => name);
    const steps = ["jusante.v1.IngestionService/SubmitRun", "solve iterations", "publish jusante.plan.published"];
    expect(names).toEqual(expect.arrayContaining(steps));
  }, 20_000);
});

test("a table over HTTP gives the command line's hedge, with its report and exports", async () => {
  await client.uploadFile(CASE, "uploaded");
  const request = { caseId: "uploaded", hedge: { risk: { alpha: 0.5, lambda: 0.2 } }, idempotencyKey: "table" };
  const bytes = readFileSync(TABLE);
  const { id } = (await postTable(request, bytes)).run;
  expect((await postTable(request, bytes)).run.id).toBe(id);
  expect((await postTable(request, `${bytes}\n`)).error.code).toBe("ALREADY_EXISTS");
  expect((await client.waitForRun(id)).hedge.givenScenarios).toBe(12);

  const words = ["hedge", CASE, "--scenarios", TABLE, "--risk", "0.5,0.2", "--out", "-"];
  const outputs = await Promise.all([
    jusante(".", ...words),
    command(...words),
    command("runs", "fetch", id, "-o", "-"),
  ]);
  expect(outputs.map(({ code }) => code)).toEqual([0, 0, 0]);
  const [local, ...remote] = outputs.map(({ stdout }) => JSON.parse(stdout));
  for (const result of [...remote, await (await http(`runs/${id}/result`)).json()]) {
    expect(figuresOf(result)).toEqual(figuresOf(local));
    expect(result.origin).toMatchObject({ tables: local.origin.tables, options: local.origin.options });
  }
  expect(await (await http(`runs/${id}/report`)).text()).toContain('"riskWeight"');
  const exported = await (await http(`runs/${id}/export?format=csv&table=scenarios`)).text();
  expect(exported.trim().split("\n")).toHaveLength(13);
  const shown = (await command("runs", "show", id)).stdout;
  expect(shown).toMatch(/finished \(hedge, optimal\).*Price in seco +[\d.]+ R\$\/MWh \(peak.*12 given.*risk=0.5,0.2/s);
});

test("an uploaded deck takes its horizon, levels and ending from a table as it does on the command line", async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, "deck"));
  for (const [name, content] of Object.entries({ ...smallDeck(), ...operatingFiles() }))
    writeFileSync(join(folder, "deck", name), content);
  const table = "scenario,plant,2024-11,2024-12\ndry,ALTO,90,40\nwet,ALTO,90,200\n";
  writeFileSync(join(folder, "table.csv"), table);
  const { caseId } = await client.uploadFile(join(folder, "deck"));
  const { id } = await client.waitForRun((await postTable({ caseId, hedge: {} }, table)).run.id);
  const { stdout } = await jusante(folder, "hedge", "deck", "--scenarios", "table.csv", "--threads", "1", "-o", "-");
  const result = await client.getHedge(id);
  expect(result).toMatchObject({ horizon: { months: 2 }, case: { loadLevelMonths: 1 } });
  expect(figuresOf(result)).toEqual(figuresOf(JSON.parse(stdout)));
  expect(result.origin.notes.brief).toEqual(JSON.parse(stdout).origin.notes.brief);
});

test("what is wrong whatever the case is refused at once, and the rest ends as rejected", async () => {
  const study = { kind: "study", scenarios, options: {} };
  for (const [request, message] of [
    [{ hedge: {}, options: { method: "thesis" } }, 'method: a hedge cannot use "thesis"'],
    [{ hedge: {}, order: study }, "hedge: cannot be given together with a study"],
    [{ hedge: { scenarios: [] } }, "scenarios: must hold at least one"],
  ]) {
    await expect(ended(request)).rejects.toThrow(message);
  }
  const { error } = await postTable(
    { caseId: "didactic", hedge: {} },
    "scenario,plant,2009-05\ndry,furnas,5\ndry,sobradinho,little\n",
  );
  expect(error.problems[0]).toMatchObject({
    place: expect.stringContaining(basename(TABLE)),
    cause: expect.stringMatching(/little/),
  });

  const large = generatedCase(120, 150);
  const hydroPlants = large.hydroPlants.map((plant) => ({ ...plant, inflowRecord: Array(360).fill(100) }));
  await client.createCase({ ...large, hydroPlants, inflowRecordStart: "1971-01" }, "large");
  for (const [request, place, cause] of [
    [{ hedge: {} }, "scenarios", /inflow record.*has none/],
    [{ hedge: { scenarios, risk: { alpha: 25, lambda: 35 } } }, "risk", /alpha above 0 and up to 1/],
    [{ hedge: { scenarios, months: 13 } }, "months", /from 1 to 12/],
    [{ caseId: "large", hedge: { scenarioCount: 500, months: 120 } }, "scenarios", /has 3.6 GB; these would fit/],
  ]) {
    const problems = [{ place, cause: expect.stringMatching(cause) }];
    expect(await ended(request)).toMatchObject({ state: RunState.REJECTED, problems, attempts: [] });
  }
});

test("watchers hear of the plans that value the water, and the summary's whole time has them", async () => {
  const path = join(folderWith(valley()), "case.json");
  const earlier = (await client.listRuns()).runs[0]?.id;
  const watching = command("hedge", path);
  const { id } = await vi.waitUntil(async () => {
    const [latest] = (await client.listRuns()).runs;
    return latest?.id !== earlier && latest;
  }, 20_000);
  const counts = [];
  const run = await client.waitForRun(id, { onMembers: (...count) => counts.push(count) });
  const watched = await watching;
  expect(counts[0]).toEqual([expect.toSatisfy((ended) => ended < 180), 180]);
  expect(counts.every(([ended], index) => index === 0 || ended > counts[index - 1][0])).toBe(true);
  expect(watched.stderr).toContain("Valuing the water left at the end, with 180 plans.");
  expect(run.hedge.endingPlans).toBeUndefined();
  const { solveSeconds, totalSeconds } = run.hedge.summary;
  expect(totalSeconds).toBeGreaterThan(solveSeconds);
  expect(watched.stdout).toContain(`iterations, ${totalSeconds.toFixed(2)} s`);
});

test("cancelling frees the solver, and a time limit ends a hedge without prices", async () => {
  const { id, end } = await startHedging(fanOf(220));
  await client.cancelRun(id);
  expect(await end).toMatchObject({ state: RunState.CANCELLED, hedge: { summary: undefined } });
  await expect(client.getHedge(id)).rejects.toThrow("has no result: it is cancelled");
  const limited = await ended({ hedge: { scenarios }, options: { timeLimitSeconds: 1e-6 } });
  expect(limited.hedge.summary).toMatchObject({ status: PlanStatus.TIME_LIMIT, prices: [] });
});

test("a hedge outlives its solver, and arrives whole though no message could hold it", async () => {
  const { id, end } = await startHedging(fanOf(220));
  await cluster.services.solver[0].restart();
  expect(await end).toMatchObject({
    attempts: [{ reason: "the solver went silent until its lease ran out" }, { reason: "" }],
    hedge: { summary: { status: PlanStatus.OPTIMAL, scenarios: 220 } },
  });
  const result = await client.getHedge(id);
  expect([result.scenarios.length, result.cost]).toEqual([220, (await end).hedge.summary.cost]);
  expect(JSON.stringify(result).length).toBeGreaterThan(4 * 2 ** 20);
});

test("a schedule hedges from the observed inflows and the forecast, and tells what moved", async () => {
  const create = (...flags) =>
    command("schedules", "create", "nightly", "--cron", "0 0 29 2 *", "--time-zone", "UTC", ...flags);
  expect((await create("--case-id", "valley", "--scenario-count", "5")).stderr).toMatch(/count: needs --hedge/);
  expect((await create("--case-id", "didactic", "--hedge")).stderr).toMatch(/inflow record.*has none/);
  const created = await create("--case-id", "valley", "--hedge", "--scenario-count", "5", "--months", "6");
  expect(created.stdout).toMatch(/hedges case valley 6 months ahead/);

  async function replan(rows) {
    const inflows = { name: "flows.csv", bytes: Buffer.from(`plant,month,inflow\n${rows.join("\n")}\n`) };
    await client.schedules.sendData("valley", { inflows, inflowKind: "incremental" });
    const { id } = await client.schedules.waitForReplan("nightly", await client.schedules.trigger("nightly"));
    const run = await client.waitForRun(id);
    expect(run.problems).toEqual([]);
    return { run, result: await client.getHedge(id) };
  }
  const wet = await replan([`dam,${monthLabel(start, -1)},170`, `dam,${start},160`]);
  const dry = await replan([`dam,${monthLabel(start, -1)},40`, `dam,${start},45`]);
  expect(dry.result).toMatchObject({ horizon: { start, months: 6 }, assumptions: { ending: "computed" } });
  expect(dry.result.scenarios.map(({ inflows }) => inflows.dam[0])).toEqual(Array(5).fill(45));
  expect(dry.result.assumptions.recentInflow).toBeLessThan(wet.result.assumptions.recentInflow);
  expect(dry.run.hedge.summary.prices[0].marginalCost).toBeGreaterThan(wet.run.hedge.summary.prices[0].marginalCost);

  const rolled = await client.getCase(dry.run.caseId, dry.run.caseVersion);
  expect(rolled.horizon).toEqual({ start, months: 38 });
  expect(figuresOf(dry.result)).toEqual(figuresOf(await hedge(rolled, { scenarioCount: 5, months: 6, threads: 1 })));
  const { changes } = await client.schedules.get("nightly");
  const { warnings: _, ...figures } = comparePlans(wet.result, dry.result);
  expect(changes).toMatchObject(figures);
  expect(changes.moves.length).toBeGreaterThan(0);
});
