import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { MongoClient } from "mongodb";
import { connect } from "nats";
import { expect, onTestFinished, test, vi } from "vitest";
import { Client } from "../../lib/client/client.js";
import { SERVICE_NAMES } from "../../lib/local/services.js";
import { Bus } from "../../lib/platform/bus/bus.js";
import { readConfig } from "../../lib/platform/config.js";
import { createLog } from "../../lib/platform/telemetry/log.js";
import { publishedRuns } from "../services/support.js";
import { jusante, MAIN } from "../support/command-line.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { neutralEnvironment, startCluster } from "../support/servers/cluster.js";
import { childrenOf, survivorsOf } from "../support/servers/processes.js";

const CASE = resolve("examples/thesis-didactic-free.json");
const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 });

function up(folder, words = [], env = {}, launcher = []) {
  const [program, ...command] = [
    ...launcher,
    process.execPath,
    MAIN,
    "up",
    "--data-dir",
    folder,
    "--port",
    "0",
    ...words,
  ];
  const child = spawn(program, command, { env: { ...neutralEnvironment(), ...env } });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (text) => (output[name] += text));
  const result = once(child, "close").then(([code]) => ({ code, ...output }));
  const stop = (signal = "SIGTERM") => {
    child.kill(signal);
    return result;
  };
  onTestFinished(() => stop());
  async function ready() {
    await Promise.race([once(child.stdout, "data"), result]);
    expect(output.stdout, output.stderr).toMatch(/^Jusante is ready at 127\.0\.0\.1:\d+\n$/);
    return output.stdout.trim().split(" ").at(-1);
  }
  return { pid: child.pid, output, result, ready, stop, children: () => childrenOf(child.pid) };
}

function clientOf(server, token) {
  const client = new Client({ server, token });
  onTestFinished(() => client.close());
  return client;
}

async function solvedRun(client) {
  const { id } = await client.submitRun({ caseId: (await client.uploadFile(CASE)).caseId });
  await client.waitForRun(id);
  const plan = await client.getPlan(id);
  expect(plan.status).toBe("optimal");
  return { id, plan };
}

test("it solves, restarts whatever dies, stops on Ctrl-C, and has the plan at its next start", async () => {
  const folder = scratchFolder();
  const first = up(join(folder, "dados de operação"), ["--solvers", "2"]);
  const server = await first.ready();
  const submitted = await jusante(folder, "submit", CASE, "--server", server, "--wait", "--out", "plan.json");
  expect(submitted.code, submitted.stderr).toBe(0);
  expect(JSON.parse(readFileSync(join(folder, "plan.json"), "utf8")).status).toBe("optimal");

  const programs = first.children().filter(({ command }) => !command.includes("jusante-watchdog"));
  expect(programs).toHaveLength(SERVICE_NAMES.length + 3);
  for (const { pid } of programs) process.kill(pid, "SIGKILL");
  await eventually(() => expect(first.output.stderr.match(/is serving again/g)).toHaveLength(programs.length));
  const { id, plan } = await solvedRun(clientOf(server));

  const children = first.children();
  expect((await first.stop("SIGINT")).code).toBe(0);
  expect(survivorsOf(children)).toEqual([]);

  const second = up(join(folder, "dados de operação"));
  expect(await clientOf(await second.ready()).getPlan(id)).toEqual(plan);
});

test("its servers need their secrets, its folder is its own, and kill -9 leaves neither orphan nor lock", async () => {
  const folder = scratchFolder();
  const first = up(folder, [], { JUSANTE_WRITE_TOKENS: "let-me-write" });
  const server = await first.ready();
  const intruder = up(folder);
  await expect(clientOf(server).listRuns()).rejects.toThrow(/token/);
  const { id } = await solvedRun(clientOf(server, "let-me-write"));

  const [site] = first.output.stderr.match(/(?<=The console is at )\S+/);
  const askConsole = async (headers) => (await fetch(`${site}/api/v1/runs/${id}`, { headers })).status;
  expect([await askConsole({}), await askConsole({ authorization: "Bearer let-me-write" })]).toEqual([401, 200]);

  const file = join(folder, "credentials.json");
  const { natsToken, mongoPassword, serviceToken } = JSON.parse(readFileSync(file, "utf8"));
  expect(statSync(file).mode & 0o077).toBe(0);
  const [servers] = first.output.stderr.match(/nats:\/\/[\d.:]+/);
  await expect(connect({ servers })).rejects.toThrow(/Authorization/);
  await (await connect({ servers, token: natsToken })).close();
  const children = first.children();
  const commands = children.map(({ command }) => command).join("\n");
  const mongo = new MongoClient(`mongodb://127.0.0.1:${commands.match(/--port (\d+)/)[1]}`);
  await expect(mongo.db("jusante").collection("runs").findOne()).rejects.toThrow(/authentication/);
  await mongo.close();
  const logs = readdirSync(join(folder, "logs")).map((name) => readFileSync(join(folder, "logs", name), "utf8"));
  for (const secret of [natsToken, mongoPassword, serviceToken, "let-me-write"]) {
    expect([commands, first.output.stderr, ...logs].join()).not.toContain(secret);
  }

  expect(await intruder.result).toMatchObject({ code: 1, stderr: expect.stringContaining("is in use by another") });
  await first.stop("SIGKILL");
  await eventually(() => expect(survivorsOf(children)).toEqual([]));
  expect((await clientOf(await up(folder).ready()).getPlan(id)).status).toBe("optimal");
});

/** Runs a command with a small disk at the folder, which only that command sees. Mounting needs root. */
const onSmallDisk = (folder) => [
  "unshare",
  "-m",
  "sh",
  "-c",
  'mount -t tmpfs -o size=450m disk "$0" && exec "$@"',
  folder,
];
const canMount = spawnSync("unshare", [...onSmallDisk(tmpdir()).slice(1), "true"]).status === 0;

test.runIf(canMount)("after a full disk, runs and events get through and sent data is kept (needs root)", async () => {
  const folder = scratchFolder();
  const stack = up(folder, ["--solvers", "1"], { JUSANTE_SWEEP_SECONDS: "0.5" }, onSmallDisk(folder));
  const client = clientOf(await stack.ready());
  const disk = `/proc/${stack.pid}/root${folder}`;
  const { natsToken } = JSON.parse(readFileSync(join(disk, "credentials.json"), "utf8"));
  const [natsUrl] = stack.output.stderr.match(/nats:\/\/[\d.:]+/);
  const config = readConfig({ JUSANTE_NATS_URL: natsUrl, JUSANTE_NATS_TOKEN: natsToken });
  const bus = await Bus.open("test", config, createLog("test", {}, { write() {} }));
  onTestFinished(() => bus.close());
  const { caseId } = await client.uploadFile(CASE);
  const scheduler = stack.children().find(({ command }) => command.includes("scheduler"));
  process.kill(scheduler.pid, "SIGSTOP");
  await bus.publish("jusante.data.sent", Buffer.from("forecast"));

  expect(spawnSync("cp", ["/dev/zero", join(disk, "filler")]).stderr.toString()).toContain("No space");
  // More than fits in what is left of a stream's last page.
  void bus.publish("jusante.run.solved", Buffer.alloc(2 ** 16)).catch(() => {});
  const runs = await Promise.all(Array.from({ length: 30 }, () => client.submitRun({ caseId })));
  expect(await bus.health()).toEqual({
    isWritable: false,
    cause: "the stream JUSANTE_WORK refuses writes until NATS restarts: no space left on device",
  });
  expect(stack.output.stderr).toMatch(/nats could not write/);
  expect(stack.output.stderr).not.toMatch(/nats ended/);

  rmSync(join(disk, "filler"));
  await eventually(async () => {
    const events = await publishedRuns({ natsUrl, natsToken });
    expect(new Set(events.map(({ id }) => id))).toEqual(new Set(runs.map(({ id }) => id)));
  });
  for (const { id } of runs) expect((await client.getPlan(id)).status).toBe("optimal");
  expect(await bus.health()).toEqual({ isWritable: true });
  const kept = await bus.manager.streams.getMessage("JUSANTE_WORK", { last_by_subj: "jusante.data.sent" });
  expect(kept.string()).toBe("forecast");
});

test("given servers by URL, it starts none of its own", async () => {
  const servers = await startCluster({ copies: Object.fromEntries(SERVICE_NAMES.map((name) => [name, 0])) });
  onTestFinished(() => servers.stop());
  const folder = scratchFolder();
  const env = { JUSANTE_NATS_TOKEN: servers.natsToken, JUSANTE_MONGO_URL: servers.mongoUrl };
  await solvedRun(clientOf(await up(folder, ["--nats-url", servers.natsUrl], env).ready()));
  expect(readdirSync(folder).sort()).toEqual(["credentials.json", "lock", "logs"]);
});

test("a stop in the middle of the start leaves nothing running", async () => {
  const starting = up(scratchFolder());
  await eventually(() => expect(starting.children().some(({ command }) => command.includes("mongod"))).toBe(true));
  const children = starting.children();
  expect(await starting.stop()).toMatchObject({ code: 0, stdout: "" });
  expect(survivorsOf(children)).toEqual([]);
});

test.each([
  [["--solvers", "0"], {}, "from 1 to 256"],
  [["--port", "70000"], {}, "from 0 to 65535"],
  [[], { JUSANTE_LEASE_SECONDS: "soon" }, "JUSANTE_LEASE_SECONDS: must be a number"],
])("%j with %j is refused before anything starts", async (words, env, cause) => {
  const folder = scratchFolder();
  expect(await up(folder, words, env).result).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
  expect(readdirSync(folder)).toEqual([]);
});

test("a port in use is named", async () => {
  const holder = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => holder.close());
  await once(holder, "listening");
  const { port } = holder.address();
  const { code, stderr } = await up(scratchFolder(), ["--port", String(port)]).result;
  expect(stderr).toContain(`--port: port ${port} of 127.0.0.1 is in use`);
  expect(code).toBe(2);
});

test("damaged credentials are neither replaced nor shown", async () => {
  const folder = scratchFolder();
  const file = join(folder, "credentials.json");
  writeFileSync(file, '{ "natsToken": hush');
  const { code, stderr } = await up(folder).result;
  expect(stderr).toContain("credentials.json is damaged");
  expect(stderr).not.toContain("hush");
  expect([code, readFileSync(file, "utf8")]).toEqual([1, '{ "natsToken": hush']);
});
