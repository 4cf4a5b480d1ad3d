import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { promisify } from "node:util";
import SwaggerParser from "@apidevtools/swagger-parser";
import { unzipSync, zipSync } from "fflate";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { solve } from "../../../lib/index.js";
import { withCase } from "../../../lib/plan/plan.js";
import { verifyBackup } from "../../../lib/store/backup/verify.js";
import { apiRoutes } from "../../../services/console/routes/api.js";
import { fileSetOf, smallDeck } from "../../formats/newave/small-deck.js";
import { valley } from "../../planning/recorded-valley.js";
import { scratchFolder } from "../../support/scratch-folder.js";
import { startCluster } from "../../support/servers/cluster.js";
import { eventually, example, timeless } from "../support.js";
import { generatedClient, replyChecker } from "./openapi.js";

const tokens = { read: "read-52c1e0aa", write: "write-7be40d19" };
const deck = zipSync(Object.fromEntries(fileSetOf(smallDeck())));
const thesis = example("thesis-real");
const ROUTES = Object.keys(apiRoutes(0)).filter((route) => route !== "GET /openapi.json");
let [cluster, site, runId, document, checkReply] = [];

/** Every reply in this file is held to the OpenAPI document. */
async function checkedFetch(url, request) {
  const response = await fetch(url, request);
  checkReply(request.method ?? "GET", url, response, await response.clone().text());
  return response;
}

async function api(route, body, { token = tokens.write, headers, at = site } = {}) {
  const [method, path] = route.split(" ");
  const isJson = body !== undefined && !(body instanceof FormData);
  const response = await checkedFetch(`${at}/api/v1${path}`, {
    method,
    headers: {
      ...(token && { authorization: `Bearer ${token}` }),
      ...(isJson && { "content-type": "application/json" }),
      ...headers,
    },
    body: isJson && typeof body !== "string" ? JSON.stringify(body) : body,
  });
  const bytes = Buffer.from(await response.arrayBuffer());
  const json = response.headers.get("content-type").startsWith("application/json") ? JSON.parse(bytes) : {};
  return { ...json, http: response.status, headers: response.headers, bytes, text: bytes.toString() };
}

function form(fields) {
  const data = new FormData();
  for (const [name, value] of Object.entries(fields)) data.set(name, value);
  return data;
}

const caseFile = (input) => new File([JSON.stringify(input)], "case.json");

async function finishedRun(request) {
  const { run } = await api("POST /runs", request);
  const lines = (await api(`GET /runs/${run.id}/watch`)).text.trim().split("\n");
  expect(JSON.parse(lines.at(-1)).run.state, lines.at(-1)).toBe("RUN_STATE_FINISHED");
  return run.id;
}

beforeAll(async () => {
  const env = { JUSANTE_READ_TOKENS: tokens.read, JUSANTE_WRITE_TOKENS: tokens.write, JUSANTE_MAX_UPLOAD_MB: "2" };
  cluster = await startCluster({ copies: { console: 1 }, env });
  site = `http://${cluster.services.console[0].address}`;
  document = await (await fetch(`${site}/api/v1/openapi.json`)).json();
  checkReply = replyChecker(document);
  await api("POST /cases", form({ file: caseFile(thesis), caseId: "tese/ç", months: "" }));
  runId = await finishedRun({ caseId: "tese/ç", labels: { desk: "a=b" } });
});
afterAll(() => cluster?.stop());

describe("a pipeline", () => {
  test("the documented curl lines take a deck to a report and a workbook", async () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, "deck.zip"), deck);
    const [, lines] = readFileSync("docs/api.md", "utf8").match(/^## HTTP$.*?```sh\n(.*?)```/ms);
    const env = { PATH: process.env.PATH, CONSOLE: site, TOKEN: tokens.write };
    const { stdout } = await promisify(execFile)("bash", ["-eo", "pipefail", "-c", lines], { cwd, env });
    expect(JSON.parse(stdout.replace(/true\n$/, "")).notes.summary).not.toHaveLength(0);
    expect(readFileSync(join(cwd, "plan.html"), "utf8")).toMatch(/^<!doctype html>/);
    expect(Object.keys(unzipSync(readFileSync(join(cwd, "plan.xlsx"))))).toContain("xl/workbook.xml");
  });

  test("a run's result is the plan that solve saves, and its case gives the same cost", async () => {
    const plan = JSON.parse((await api(`GET /runs/${runId}/result`)).text);
    expect(timeless({ ...plan, case: undefined, origin: undefined })).toEqual(timeless(await solve(thesis)));
    const stored = JSON.parse((await api(`GET /cases/${encodeURIComponent("tese/ç")}`)).text);
    expect((await solve(stored)).cost).toEqual(plan.cost);
    expect(plan.case).toEqual(withCase(plan, stored).case);
  });

  test("runs are found by state and label", async () => {
    expect((await api("GET /runs?state=finished&label=desk=a=b")).runs.map(({ id }) => id)).toEqual([runId]);
    expect((await api("GET /runs?label=desk=a")).runs).toBeUndefined();
  });

  test("two runs are compared, as data and as a page", async () => {
    const hydroPlants = thesis.hydroPlants.map((plant) => ({ ...plant, productivity: 0.99 * plant.productivity }));
    await api("POST /cases", form({ file: caseFile({ ...thesis, hydroPlants }), caseId: "weaker" }));
    const pair = `before=${runId}&after=${await finishedRun({ caseId: "weaker" })}`;
    const { costBefore, costAfter, moves } = await api(`GET /comparison?${pair}`);
    expect(costAfter).toBeGreaterThan(costBefore);
    expect(moves).not.toHaveLength(0);
    expect((await api(`GET /comparison/report?${pair}&language=pt-BR`)).text).toContain('<html lang="pt-BR">');
  });

  test("every table is exported, alone or zipped, in the dialect asked for", async () => {
    const { tables } = await api(`GET /runs/${runId}/tables`);
    const files = unzipSync((await api(`GET /runs/${runId}/export?format=zip&dialect=brazil`)).bytes);
    expect(Object.keys(files)).toEqual(tables.map((name) => `${name}.csv`));
    const { bytes, text, headers } = await api(`GET /runs/${runId}/export?format=csv&table=subsystems&dialect=brazil`);
    expect(bytes).toEqual(Buffer.from(files["subsystems.csv"]));
    expect(text).toMatch(/;\d+,\d+;/);
    expect(headers.get("content-disposition")).toBe(`attachment; filename="${runId}-subsystems.csv"`);
    const parquet = unzipSync((await api(`GET /runs/${runId}/export?format=parquet`)).bytes);
    expect(Object.keys(parquet)).toEqual(tables.map((name) => `${name}.parquet`));
    const one = await api(`GET /runs/${runId}/export?format=parquet&table=subsystems`);
    expect(one.bytes).toEqual(Buffer.from(parquet["subsystems.parquet"]));
  });

  test("a study has a result and a report, and no plan to compare", async () => {
    const inflows = thesis.hydroPlants.map(({ inflow }) => ({
      values: Array.from({ length: thesis.horizon.months }, (_, month) => inflow[month % inflow.length]),
    }));
    const id = await finishedRun({ caseId: "tese/ç", study: { scenarios: [{ name: "as given", inflows }] } });
    expect((await api(`GET /runs/${id}/result`)).members).toMatchObject([{ status: "optimal" }]);
    expect((await api(`GET /runs/${id}/report`)).text).toContain("as given");
    expect((await api(`GET /comparison?before=${runId}&after=${id}`)).http).toBe(409);
  });

  test("a schedule is made, fed, paused, resumed, triggered and deleted", async () => {
    const definition = { name: "nightly", caseId: "tese/ç", cron: "0 3 1 1 *", timeZone: "America/Sao_Paulo" };
    expect((await api("POST /schedules", definition)).schedule.definition).toMatchObject(definition);
    expect((await api("POST /schedules", { ...definition, cron: "@daily" })).http).toBe(409);
    const inflows = new File([`plant,${thesis.horizon.start}\n${thesis.hydroPlants[0].id},100\n`], "inflows.csv");
    const sent = await api(
      `POST /cases/${encodeURIComponent("tese/ç")}/data`,
      form({ inflows, inflowKind: "incremental" }),
    );
    expect(sent.dataRevision, sent.text).toBe(1);
    expect((await api("POST /schedules/nightly/pause")).schedule.paused).toBe(true);
    expect((await api("POST /schedules/nightly/resume")).schedule).toHaveProperty("nextAt");
    expect((await api("POST /schedules/nightly/trigger")).replanNumber).toBe(1);
    expect((await api("GET /schedules")).schedules).toHaveLength(1);
    expect((await api("DELETE /schedules/nightly")).text).toBe("{}");
    expect((await api("GET /schedules/nightly")).http).toBe(404);
  });
});

describe("the OpenAPI document", () => {
  test("is valid, has every route under a name of its own, and tells what the contracts' comments tell", async () => {
    await SwaggerParser.validate(structuredClone(document));
    const operations = Object.entries(document.paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, { operationId }]) => [
        `${method.toUpperCase()} ${path.replace("{id}", ":id")}`,
        operationId,
      ]),
    );
    expect(operations.map(([route]) => route).sort()).toEqual([...ROUTES, "GET /openapi.json"].sort());
    expect(new Set(operations.map(([, name]) => name)).size).toBe(operations.length);
    const { Move, DelayCause, ReplanDelay } = document.components.schemas;
    expect(Move).toMatchObject({
      description: expect.stringContaining("moved most"),
      properties: { month: { description: "YYYY-MM." } },
    });
    expect(DelayCause.description).toContain("`DELAY_CAUSE_FULL_QUEUE`: The queue");
    expect(ReplanDelay.properties.since).toMatchObject({ type: "string", format: "date-time" });
    expect(document.paths["/comparison"].get.parameters).toMatchObject([
      { name: "before", required: true },
      { name: "after" },
    ]);
  });

  test.each([{ run: { caseVersion: "1" } }, { run: { state: "FINISHED" } }, { run: { surprise: 1 } }])(
    "does not admit %j",
    (reply) => {
      const check = () => checkReply("GET", `${site}/api/v1/runs/any`, Response.json(reply), JSON.stringify(reply));
      expect(check).toThrow(/runs\/\{id\}/);
    },
  );

  test("gives a client that uploads, plans, hedges, backtests, schedules and is told of its errors", async () => {
    const client = await generatedClient(document);
    Object.assign(client.defaults, {
      baseUrl: site + client.defaults.baseUrl,
      headers: { authorization: `Bearer ${tokens.write}` },
      fetch: checkedFetch,
    });
    const caseId = "vale/ç";
    const stored = await client.uploadCase({ body: { file: caseFile(valley()), caseId, months: 3 } });
    expect((await client.listCases({ caseId, pageSize: 1 })).caseVersions).toMatchObject([
      { caseId, version: stored.caseVersion.version },
    ]);

    async function ended(request) {
      const { id } = (await client.submitRun({ submitRunRequest: { caseId, labels: { by: "client" }, ...request } }))
        .run;
      await eventually(async () => (await client.getRun({ id })).run).toHaveProperty("endedAt");
      const { run } = await client.getRun({ id });
      expect(run.state, JSON.stringify(run)).toBe("RUN_STATE_FINISHED");
      return { id, run, result: await client.getResult({ id }) };
    }
    const plan = await ended({});
    expect(plan.result).toMatchObject({ status: "optimal", cost: plan.run.plan.cost, horizon: { months: 3 } });
    const hedge = await ended({ hedge: { scenarioCount: 2, ending: "ENDING_CASE" } });
    expect((await client.getDecision({ id: hedge.id })).decision.reservoirs).toMatchObject([{ id: "dam" }]);
    const backtest = await ended({ backtest: { inflowYears: [1990] } });
    expect(backtest.result.members).toHaveLength(1);
    expect((await client.listRuns({ label: ["by=client"], state: "finished" })).runs).toHaveLength(3);
    const table = await client.exportResult({ id: plan.id, format: "csv", table: "subsystems" });
    expect(table).toContain("city");

    const scheduleDefinition = { name: "generated", caseId, cron: "@yearly", timeZone: "UTC" };
    await client.createSchedule({ scheduleDefinition });
    const { replanNumber } = await client.triggerSchedule({ id: "generated" });
    await eventually(async () => (await client.getSchedule({ id: "generated" })).schedule.lastRun?.replan.number).toBe(
      replanNumber,
    );
    await client.deleteSchedule({ id: "generated" });

    const refusal = client.createSchedule({ scheduleDefinition: { ...scheduleDefinition, cron: "often" } });
    await expect(refusal).rejects.toMatchObject({ status: 400, data: { error: { problems: [{ place: "cron" }] } } });
  });
});

describe("bad input", () => {
  test.each([
    ["POST /cases", form({ file: caseFile(thesis), month: "3" }), "month", "is not one of"],
    ["POST /cases", form({ file: caseFile(thesis), months: "three" }), "months", "whole number"],
    ["POST /cases", form({ file: "case.json" }), "file", "as a file"],
    [
      "POST /cases",
      form({ file: caseFile({ ...thesis, annualDiscountRate: "high" }) }),
      "annualDiscountRate",
      "number",
    ],
    ["POST /cases", {}, "body", "multipart"],
    ["POST /runs", { caseId: "weaker", option: {} }, "body", '"option" is unknown'],
    ["POST /runs", { caseId: "weaker", caseVersion: -1 }, "body", "case_version"],
    ["POST /runs", "{", "request", "JSON"],
    ["GET /runs?state=done", undefined, "state", "finished"],
    ["GET /runs/%ff", undefined, "request", "url"],
    ["GET /runs/any/export?format=csv", undefined, "table", "must be given"],
  ])("%s has its place and cause (%#)", async (route, body, place, cause) => {
    const problems = [{ place: expect.stringContaining(place), cause: expect.stringContaining(cause) }];
    expect(await api(route, body)).toMatchObject({ http: 400, error: { code: "INVALID_ARGUMENT", problems } });
  });

  test("a file over the limit is refused, and an unknown run is not watched", async () => {
    const { http, error } = await api("POST /cases", form({ file: new File([Buffer.alloc(3 * 2 ** 20)], "big.zip") }));
    expect([http, error.message]).toEqual([413, expect.stringContaining("2 MiB")]);
    expect((await api("GET /runs/none/watch")).http).toBe(404);
  });
});

test("a backup is downloaded whole", async () => {
  const path = join(scratchFolder(), "download");
  writeFileSync(path, (await api("GET /backup")).bytes);
  expect((await verifyBackup(path)).counts.runs).toBeGreaterThan(0);
});

test("a run is pinned and deleted by its short id, and then its case", async () => {
  await api("POST /cases", form({ file: caseFile(example("thesis-didactic-free")), caseId: "brief/ç" }));
  const request = { caseId: "brief/ç", idempotencyKey: "brief" };
  const id = await finishedRun(request);
  const [run, ofCase] = [`/runs/${id.slice(-8)}`, `/cases/${encodeURIComponent("brief/ç")}`];
  expect((await api(`POST ${run}/pin`)).run).toMatchObject({ id, pinned: true });
  expect(await api(`DELETE ${run}`)).toMatchObject({ http: 409, error: { message: expect.stringMatching("pinned") } });
  expect(await api(`DELETE ${ofCase}`)).toMatchObject({ http: 409, error: { message: expect.stringMatching(id) } });
  await api(`POST ${run}/unpin`);
  expect((await api("POST /retention/apply", { days: 1e-9, dryRun: true })).runIds).toContain(id);
  for (const days of [0, -1, "NaN"]) expect((await api("POST /retention/apply", { days })).http).toBe(400);
  for (const mistake of [`${run}?dryRun=true`, `${ofCase}?version=0`, `${ofCase}?version=`]) {
    expect((await api(`DELETE ${mistake}`)).http).toBe(400);
  }
  expect([(await api(`DELETE ${run}`)).http, (await api(`DELETE ${run}`)).http]).toEqual([200, 404]);
  expect((await api("POST /runs", request)).error.code).toBe("ALREADY_EXISTS");
  expect((await api(`DELETE ${ofCase}`)).versions).toEqual([1]);
  expect((await api(`GET ${ofCase}`)).http).toBe(404);
});

describe("access", () => {
  test.each(ROUTES)("%s admits only its roles, and no other site", async (route) => {
    const statusWith = async (options) => (await api(route, undefined, options)).http;
    for (const token of ["", "unknown"]) expect(await statusWith({ token })).toBe(401);
    expect(await statusWith({ token: cluster.serviceToken })).toBe(403);
    const forReader = route.startsWith("GET") && route !== "GET /backup" ? [200, 400, 404] : [403];
    expect(forReader).toContain(await statusWith({ token: tokens.read }));
    expect(await statusWith({ headers: { origin: "http://127.0.0.1:1" } })).toBe(403);
    expect(await statusWith({ headers: { "sec-fetch-site": "same-site" } })).toBe(403);
    expect([200, 400, 404]).toContain(await statusWith({ headers: { origin: site } }));
  });

  test("the page's files need no token", async () => {
    const paths = ["", "console.js", "console.css", "icon.svg"];
    expect(await Promise.all(paths.map(async (path) => (await fetch(`${site}/${path}`)).status))).toEqual([
      200, 200, 200, 200,
    ]);
  });

  test("no reply grants CORS or framing, and no token reaches a log", async () => {
    for (const { headers } of [await api("OPTIONS /runs"), await api("GET /runs"), await fetch(site)]) {
      expect([...headers.keys()].join()).not.toMatch(/access-control|cookie/);
      expect(headers.get("content-security-policy")).toContain("frame-ancestors 'none'");
    }
    expect(cluster.logs().join()).toContain("request refused");
    expect(cluster.logs().join()).not.toMatch(new RegExp(Object.values(tokens).join("|")));
  });

  test("with no tokens of its own it answers only to loopback names, and lends no one its rights", async () => {
    const { address } = await cluster.add("console", { JUSANTE_READ_TOKENS: "", JUSANTE_WRITE_TOKENS: "" });
    const statusAs = (host) =>
      new Promise((resolve) =>
        get(`http://${address}/health`, { headers: { host } }, (reply) => resolve(reply.resume().statusCode)),
      );
    const hosts = [address, "localhost:7421", "[::1]:7421", "rebound.example", "127.0.0.1.example"];
    expect(await Promise.all(hosts.map(statusAs))).toEqual([200, 200, 200, 403, 403]);
    expect((await api("GET /runs", undefined, { at: `http://${address}`, token: "" })).http).toBe(401);
  });
});

test("the queue shows who is there and what waits, and a watch says when the services are lost", async () => {
  const [solver] = cluster.services.solver;
  const solvers = async () => (await api("GET /queue")).solvers;
  await eventually(solvers).toMatchObject([{ name: expect.stringContaining(`:${solver.pid}`), threads: 1 }]);
  await eventually(async () => (await api("GET /runs")).runs.every(({ endedAt }) => endedAt)).toBe(true);
  await solver.stop();
  const { run } = await api("POST /runs", { caseId: "tese/ç" });
  const queue = await api("GET /queue");
  expect([queue.solvers, queue.waitingRuns > 0]).toEqual([undefined, true]);
  expect((await api(`GET /runs/${run.id}/report`)).error.code).toBe("FAILED_PRECONDITION");
  const other = (await api("POST /runs", { caseId: "tese/ç" })).run;
  expect((await api(`POST /runs/${other.id}/cancel`)).run.state).toBe("RUN_STATE_CANCELLED");

  // With no model to be had, the solver keeps the run in hand.
  await eventually(async () => (await api(`GET /runs/${run.id}`)).run.state).toBe("RUN_STATE_QUEUED");
  cluster.services.assembly[0].freeze();
  await solver.start();
  await eventually(solvers).toMatchObject([{ runIds: [run.id] }]);

  const watch = await fetch(`${site}/api/v1/runs/${run.id}/watch`, {
    headers: { authorization: `Bearer ${tokens.read}` },
  });
  await cluster.services.ingestion[0].kill();
  expect(JSON.parse((await watch.text()).trim().split("\n").at(-1))).toHaveProperty("error.code");
  expect((await api("GET /runs")).http).toBe(503);
});
