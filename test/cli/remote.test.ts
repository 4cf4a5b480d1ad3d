import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { Client } from "../../lib/client/client.js";
import { solve } from "../../lib/index.js";
import { valley } from "../planning/recorded-valley.js";
import { eventually } from "../services/support.js";
import { smallCase } from "../support/cases/small-case.js";
import { folderWith, jusante, start } from "../support/command-line.js";
import { type Cluster, startCluster } from "../support/servers/cluster.js";
import { freePort } from "../support/servers/ports.js";

let cluster: Cluster;
beforeAll(async () => {
  cluster = await startCluster({ env: { JUSANTE_WRITE_TOKENS: "writer", JUSANTE_MAX_UPLOAD_MB: "1" } });
  vi.stubEnv("JUSANTE_SERVER", cluster.address).stubEnv("JUSANTE_TOKEN", "writer");
});
afterAll(() => cluster?.stop());

const readJson = (folder, file) => JSON.parse(readFileSync(join(folder, file), "utf8"));
const jsonOf = async (...words) => JSON.parse((await jusante(".", ...words, "--json")).stdout);
const timeless = (text) => text.replace(/ after .*/, "");
const withDemand = (demand) => ({
  ...smallCase(),
  subsystems: smallCase().subsystems.with(0, { id: "south", demand }),
});

async function submit(input, ...words) {
  const { code, stdout, stderr } = await jusante(folderWith(input), "submit", "case.json", ...words);
  expect(code, stderr).toBe(0);
  return stdout.trim();
}

test.each([
  ["optimal", 0, smallCase(), []],
  ["infeasible", 3, withDemand(9000), []],
  ["iterationLimit", 1, smallCase(), ["--iteration-limit", "2"]],
])("submit --wait ends as solve does when the plan is %s", async (status, code, input, flags) => {
  const [here, there] = [folderWith(input), folderWith(input)];
  const local = await jusante(here, "solve", "case.json", "--out", "plan.json", ...flags);
  const remote = await jusante(there, "submit", "case.json", "--wait", "--out", "plan.json", ...flags);
  expect(remote.code, remote.stderr).toBe(code);
  expect(timeless(remote.stdout)).toBe(timeless(local.stdout));
  const plan = { ...readJson(here, "plan.json"), status, solveSeconds: expect.any(Number) };
  expect(readJson(there, "plan.json")).toEqual(plan);
});

test("a bad case gets the very problems that solve gives", async () => {
  const folder = folderWith({ ...smallCase(), name: undefined, "\u001b[31mação": 1 });
  const remote = await jusante(folder, "submit", "case.json");
  expect(remote.code).toBe(2);
  expect(remote).toEqual(await jusante(folder, "solve", "case.json"));
});

test("a run can be watched, shown, listed and fetched, and its case got back", async () => {
  const input = withDemand(610);
  const id = await submit(input, "--case-id", "south", "--label", "desk=a=\u001b[31m");
  const watched = await jusante(".", "runs", "watch", id);
  expect(watched).toMatchObject({ code: 0, stderr: expect.stringContaining(`Run ${id}: finished`) });
  const shown = (await jusante(".", "runs", "show", id)).stdout;
  expect(shown).toMatch(/State +finished \(optimal\)\n.*Case +south version 1\n.*desk=a=\\u001b\[31m\n.*Attempt 1/s);
  const { runs } = await jsonOf("runs", "list", "--label", "desk=a=\u001b[31m", "--state", "finished");
  expect(runs).toMatchObject([{ id, state: "RUN_STATE_FINISHED" }]);
  expect((await jusante(".", "runs", "list", "--limit", "1")).stdout).toMatch(new RegExp(`^Run .*\n${id} .*\n$`));
  const fetched = await jusante(".", "runs", "fetch", id, "--out", "-");
  expect(JSON.parse(fetched.stdout).cost).toBe((await solve(input)).cost);
  expect(await jusante(".", "runs", "cancel", id)).toMatchObject({ code: 1, stderr: expect.stringMatching(/ended/) });

  expect((await jusante(".", "cases", "list", "--case-id", "south")).stdout).toMatch(/\nsouth +1 .*Paraná\n$/);
  input.hydroPlants[1].inflow = 10;
  expect(JSON.parse((await jusante(".", "cases", "get", "south", "1")).stdout)).toEqual(input);
});

test("repeating a command with its idempotency key gives the same run", async () => {
  const id = await submit(withDemand(620), "--idempotency-key", "nightly");
  expect(await submit(withDemand(620), "--idempotency-key", "nightly")).toBe(id);
  const other = await jusante(folderWith(withDemand(630)), "submit", "case.json", "--idempotency-key", "nightly");
  expect(other).toMatchObject({ code: 2, stdout: "" });
});

test("a wait outlasts restarts, an interrupt leaves the run, and a cancel ends it", async () => {
  const { ingestion, results, solver } = cluster.services;
  await solver[0].kill();
  const [kept, cancelled] = [await submit(smallCase()), await submit(smallCase())];
  const [waiting, interrupted] = [kept, cancelled].map((id) => start(".", "runs", "watch", id));
  await Promise.all([waiting, interrupted].map(({ child }) => once(child.stderr, "data")));
  interrupted.child.kill("SIGINT");
  expect(await interrupted.result).toMatchObject({ code: 130, stderr: expect.stringContaining("the run goes on") });
  expect(await jusante(".", "runs", "cancel", cancelled)).toMatchObject({ code: 0 });
  const fetched = await jusante(".", "runs", "fetch", cancelled);
  expect(fetched).toMatchObject({ code: 1, stdout: "", stderr: expect.stringContaining("cancelled") });
  await Promise.all([ingestion[0].restart(), results[0].restart()]);
  await solver[0].start();
  expect(await waiting.result).toMatchObject({ code: 0 });
});

test.each([
  [["runs", "show", "absent"], "absent"],
  [["cases", "get", "absent"], "absent"],
  [["submit", "absent.json"], "absent.json: cannot be read"],
  [["submit", "case.json", "--out", "case.json"], "would overwrite the case"],
  [["submit", "case.json", "--label", "desk"], "KEY=VALUE"],
  [["submit", "case.json", "--server", "127.0.0.1"], "HOST:PORT"],
])("%j exits 2", async (words, message) => {
  const result = await jusante(folderWith(smallCase()), ...words);
  expect(result).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("a typed case is stored as the same case as its file", async () => {
  const client = new Client({ server: cluster.address, token: "writer" });
  onTestFinished(() => client.close());
  const typed = await client.createCase(smallCase(), "typed");
  const uploaded = await client.uploadFile(join(folderWith(smallCase()), "case.json"), "uploaded");
  expect(await client.getCase(typed.caseId)).toEqual(await client.getCase(uploaded.caseId));
  await expect(client.createCase(withDemand([1, 2]))).rejects.toMatchObject({
    problems: [{ place: expect.stringContaining("demand") }],
  });
});

test("a file over the server's limit is bad input", async () => {
  const result = await jusante(folderWith({ name: "x".repeat(5e6) }), "submit", "case.json");
  expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(/case.json: .*limit/) });
});

test("a wrong token or address exits 1 with advice", async () => {
  vi.stubEnv("JUSANTE_TOKEN", "mistaken");
  const refused = await jusante(".", "runs", "list");
  vi.stubEnv("JUSANTE_TOKEN", "writer");
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining("JUSANTE_TOKEN") });
  const unreached = await jusante(".", "runs", "list", "--server", `127.0.0.1:${await freePort()}`);
  expect(unreached).toMatchObject({ code: 1, stderr: expect.stringContaining("Check that the services are up") });
});

test("the subscriber in the API guide replays a published plan", async () => {
  const input = withDemand(640);
  const id = await submit(input);
  const program = readFileSync("docs/api.md", "utf8").split("```js\n")[1].split("```")[0];
  const env = { ...process.env, JUSANTE_NATS_URL: cluster.natsUrl, JUSANTE_NATS_TOKEN: cluster.natsToken };
  const replay = () => promisify(execFile)(process.execPath, ["--input-type=module", "--eval", program], { env });
  const line = `${id} south ${(await solve(input)).subsystems[0].marginalCost.join(" ")}\n`;
  await vi.waitFor(async () => expect((await replay()).stdout).toContain(line), { timeout: 30_000, interval: 200 });
});

test("a stored case is run by its id in each way, and a run is known by its name and short id", async () => {
  const folder = folderWith(valley());
  await jusante(folder, "cases", "add", "case.json", "--case-id", "valley");
  await jusante(folder, "cases", "update", "valley", "--months", "4");
  const first = ["--server", cluster.address, "--case-id", "valley", "--case-version", "1"];
  const commands = {
    plan: ["submit", "--case-id", "valley"],
    hedge: ["hedge", ...first, "--months", "2", "--scenario-count", "2", "--ending", "case"],
    study: ["study", ...first, "--inflow-years", "1980"],
    backtest: ["backtest", ...first, "--months", "2", "--inflow-years", "1980", "--forecaster", "mean"],
  };
  const results = await Promise.all(
    Object.entries(commands).map(([kind, words]) => jusante(folder, ...words, "--name", `Dry ${kind}`, "--out", "-")),
  );
  expect(results.map(({ stderr }) => /of case (.*)\./.exec(stderr)?.[1] ?? stderr)).toEqual([
    "valley version 2",
    expect.stringMatching(/^adjusted\/valley version/),
    "valley version 1",
    expect.stringMatching(/^adjusted\/valley version/),
  ]);
  for (const { stdout } of results) expect(JSON.parse(stdout).origin.source.name).toBe("case.json");
  const { stdout } = await jusante(folder, "runs", "list", "--kind", "study", "--case-id", "valley");
  expect(stdout).toMatch(/^Run .*\n\w{24} .* Dry study +valley version 1\n$/);
  const watched = await jusante(folder, "runs", "watch", /\w{24}/.exec(stdout)[0].slice(-8), "--out", "-");
  expect(JSON.parse(watched.stdout)).toEqual(JSON.parse(results[2].stdout));
});

test("a rule is tried by hand, and a service that has one deletes all but the pinned run", async () => {
  const client = new Client({ server: cluster.address, token: "writer" });
  onTestFinished(() => client.close());
  const { caseId } = await client.createCase(smallCase(), "aged");
  const [kept, gone] = [await client.submitRun({ caseId }), await client.submitRun({ caseId })];
  const plan = await client.waitForRun(kept.id).then(() => client.getPlan(kept.id));
  await client.waitForRun(gone.id);
  const said = async (words) => (await jusante(".", ...words.split(" "))).stdout;
  expect(await said(`runs pin ${kept.id}`)).toBe(`Run ${kept.id} is pinned.\n`);
  expect(await said("retention apply --days 1e-9 --dry-run")).toMatch(/Would delete [1-9].*Would keep [1-9]/s);
  expect((await client.listRuns({ caseId })).runs).toHaveLength(2);

  const results = await cluster.add("results", {
    JUSANTE_RETENTION_DAYS: "1e-9",
    JUSANTE_RETENTION_PERIOD_SECONDS: "0.1",
    JUSANTE_RETENTION_GRACE_SECONDS: "0.3",
  });
  await eventually(() => results.logs.join()).toMatch(/"freedBytes":[1-9]/);
  await results.stop();
  expect((await client.listRuns({ caseId })).runs).toMatchObject([{ id: kept.id, pinned: true }]);
  expect(await client.getPlan(kept.id)).toEqual(plan);
  await client.retention.unpinRun(kept.id);
  expect(await said(`runs delete ${kept.id}`)).toBe(`Run ${kept.id} is deleted.\n`);
  expect(await said("cases delete aged")).toBe("Case aged is deleted, with 1 version.\n");
});
