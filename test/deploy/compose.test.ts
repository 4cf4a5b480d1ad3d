import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test, vi } from "vitest";
import { Client } from "../../lib/client/client.js";
import { findBinary } from "../../lib/local/binaries.js";
import { setUpMongo } from "../../lib/local/mongo-set-up.js";
import { startOwnMongo } from "../../lib/local/own-servers.js";
import { LOOPBACK } from "../../lib/local/ports.js";
import { SERVICE_NAMES } from "../../lib/local/services.js";
import { Supervisor } from "../../lib/local/supervisor.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { freePort } from "../support/servers/ports.js";
import { compose, manifest, SECRETS, underCompose, underKubernetes } from "./deployments.js";

/** Stands where the trace viewer would, and notes the paths that it is sent to. */
async function traceViewer() {
  const paths = new Set();
  const server = createServer((request, response) => {
    paths.add(request.url);
    request.resume().on("end", () => response.end());
  }).listen(0, LOOPBACK);
  onTestFinished(() => server.close());
  await once(server, "listening");
  return { port: server.address().port, paths };
}

// The containers' names and ports become ports of loopback, and their volumes a scratch folder. Nothing else changes.
test("the compose file's own commands and environment make a system that solves, with two solvers", async () => {
  const folder = scratchFolder();
  const viewer = await traceViewer();
  const supervisor = new Supervisor(folder, () => {});
  onTestFinished(() => supervisor.stop());

  const root = underCompose("mongodb").env;
  const credentials = { mongoPassword: root.MONGO_INITDB_ROOT_PASSWORD };
  const mongo = new URL((await startOwnMongo({ folder, credentials, supervisor, notify() {} })).JUSANTE_MONGO_URL);
  expect(root.MONGO_INITDB_ROOT_USERNAME).toBe(mongo.username);
  // As in Kubernetes, so that all below is done with the least rights.
  await setUpMongo({ address: mongo.host, rootPassword: "for-people", password: mongo.password }, expect.fail);

  const [natsPort, monitoringPort] = [await freePort(), await freePort()];
  const nats = underCompose("nats");
  expect(underKubernetes("nats")).toMatchObject(nats);
  const mounted = nats.command.map((word) =>
    word.replace("/etc/jusante", "deploy/kubernetes").replace("/data", folder),
  );
  const parameters = [...mounted, "--addr", LOOPBACK, "--port", `${natsPort}`, "--http_port", `${monitoringPort}`];
  const command = await findBinary("nats-server");
  await supervisor.start([{ name: "nats", command, parameters, env: nats.env, readyLine: /Server is ready/ }]);

  const ports = { "nats:4222": natsPort, "mongodb:27017": mongo.port, "jaeger:4318": viewer.port };
  const addressOf = (name) => `${name}:${underCompose(name).env.JUSANTE_PORT}`;
  for (const name of SERVICE_NAMES) ports[addressOf(name)] = await freePort();
  const metricsPort = await freePort();
  const local = (value) =>
    value.replace(/\b[a-z]+:\d+(?=\/|$)/g, (address) => `${LOOPBACK}:${ports[address] ?? expect.fail(address)}`);
  function program(name, port = ports[addressOf(name)]) {
    const { command, env } = underCompose(name);
    const settings = Object.fromEntries(Object.entries(env).map(([key, value]) => [key, local(value)]));
    const place = { PATH: process.env.PATH, JUSANTE_HOST: LOOPBACK, JUSANTE_PORT: `${port}` };
    settings.JUSANTE_METRICS_PORT = name === "results" ? `${metricsPort}` : "";
    const [executable, ...parameters] = command;
    return { name, command: executable, parameters, env: { ...settings, ...place }, readyLine: /"msg":"ready"/ };
  }
  await supervisor.start([...SERVICE_NAMES.map((name) => program(name)), program("solver", await freePort())]);

  const server = local(`ingestion:${compose.services.ingestion.ports[0].split(":").at(-1)}`);
  const [client, stranger] = [new Client({ server, token: SECRETS.JUSANTE_WRITE_TOKENS }), new Client({ server })];
  onTestFinished(() => [client.close(), stranger.close()]);
  const { caseId } = await client.uploadFile("examples/thesis-real.json");
  const { id } = await client.submitRun({ caseId });
  await client.waitForRun(id);
  expect((await client.getPlan(id)).status).toBe("optimal");
  await expect(stranger.getPlan(id)).rejects.toThrow(/token/);
  const site = local(`console:${compose.services.console.ports[0].split(":").at(-1)}`);
  const headers = { authorization: `Bearer ${SECRETS.JUSANTE_WRITE_TOKENS}` };
  expect((await (await fetch(`http://${site}/api/v1/runs/${id}/result`, { headers })).json()).status).toBe("optimal");
  await vi.waitFor(() => expect([...viewer.paths]).toEqual(["/v1/traces"]), { timeout: 30_000 });

  const [, probe, ...probeParameters] = compose.services.solver.healthcheck.test;
  const health = (env) => spawnSync(probe, probeParameters, { env }).status;
  expect([health(program("solver").env), health(program("solver", await freePort()).env)]).toEqual([0, 1]);

  const { config } = await (await fetch(`http://${LOOPBACK}:${monitoringPort}/jsz`)).json();
  expect(config).toMatchObject({ sync_always: true, store_dir: expect.stringContaining(folder) });

  const { url, valueLocation } = manifest(["ScaledObject"], "solver").spec.triggers[0].metadata;
  const { host, pathname } = new URL(url);
  expect(host).toBe(`results.jusante.svc.cluster.local:${underKubernetes("results").env.JUSANTE_METRICS_PORT}`);
  const metrics = await (await fetch(`http://${LOOPBACK}:${metricsPort}${pathname}`)).text();
  expect(metrics, "what the autoscaler reads").toMatch(new RegExp(`^${valueLocation}(\\{.*\\})? 0$`, "m"));
});
