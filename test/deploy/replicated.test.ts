import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { MongoClient } from "mongodb";
import { connect } from "nats";
import { expect, onTestFinished, test, vi } from "vitest";
import { findBinary } from "../../lib/local/binaries.js";
import { setUpMongo } from "../../lib/local/mongo-set-up.js";
import { LOOPBACK } from "../../lib/local/ports.js";
import { Supervisor } from "../../lib/local/supervisor.js";
import { declareStreams, WORK_STREAM } from "../../lib/platform/bus/streams.js";
import { readConfig } from "../../lib/platform/config.js";
import { openStore } from "../../lib/store/store.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { freePort } from "../support/servers/ports.js";
import { manifest, replicated, SECRETS, underKubernetes } from "./deployments.js";

/** The pods of one of the overlay's stateful sets, with ports of loopback for their addresses. */
async function podsOf(name, ...ports) {
  const folder = scratchFolder();
  const supervisor = new Supervisor(folder, () => {});
  onTestFinished(() => supervisor.stop());
  const copies = [...Array(manifest(["StatefulSet"], name, replicated).spec.replicas).keys()];
  const portOf = {};
  for (const copy of copies) for (const port of ports) portOf[`${name}-${copy}.${name}:${port}`] = await freePort();
  const local = (text) =>
    text.replace(/\w+-\d\.\w+:\d+/g, (address) => `${LOOPBACK}:${portOf[address] ?? expect.fail(address)}`);
  const pods = copies.map((copy) => {
    mkdirSync(join(folder, `${copy}`));
    const port = (inner) => portOf[`${name}-${copy}.${name}:${inner}`];
    return { ...underKubernetes(name, replicated, copy), name: `${name}-${copy}`, data: join(folder, `${copy}`), port };
  });
  return { folder, supervisor, local, pods };
}

const service = underKubernetes("results", replicated).env;

test("the overlay's NATS servers form a cluster that keeps three copies of a stream", async () => {
  const { supervisor, local, pods } = await podsOf("nats", 4222, 6222, 8222);
  const command = await findBinary("nats-server");
  const programs = pods.map(({ name, env, data, port, command: words }) => {
    const parameters = words.map((word) =>
      local(word)
        .replace("/etc/jusante", "deploy/kubernetes")
        .replace(/^\/data$/, data)
        .replace("0.0.0.0:6222", `${LOOPBACK}:${port(6222)}`)
        .replace(/^8222$/, port(8222)),
    );
    parameters.push("--addr", LOOPBACK, "--port", `${port(4222)}`);
    return { name, command, parameters, env, readyLine: /Server is ready/ };
  });
  await supervisor.start(programs);

  const nats = await connect({
    servers: local(service.JUSANTE_NATS_URL).split(","),
    token: service.JUSANTE_NATS_TOKEN,
  });
  onTestFinished(() => nats.close());
  const manager = await nats.jetstreamManager({ checkAPI: false, timeout: 2000 });
  await vi.waitFor(() => declareStreams(manager, readConfig(service)), { timeout: 60_000, interval: 300 });
  const { leader, replicas } = (await manager.streams.info(WORK_STREAM)).cluster;
  expect([leader, ...replicas.map(({ name }) => name)].sort()).toEqual(pods.map(({ name }) => name));
});

test("the overlay's MongoDB servers become a replica set, where the services' user can do its work and no more", async () => {
  const { folder, supervisor, local, pods } = await podsOf("mongodb", 27017);
  writeFileSync(join(folder, "members"), "0123456789abcdef", { mode: 0o600 });
  const command = await findBinary("mongod");
  const programs = pods.map(({ name, data, port, command: words }) => {
    const parameters = words.map((word) => word.replace("0.0.0.0", LOOPBACK).replace("=/key", `=${folder}`));
    parameters.push(
      "--dbpath",
      data,
      "--port",
      `${port(27017)}`,
      "--nounixsocket",
      "--setParameter=shutdownTimeoutMillisForSignaledShutdown=0",
    );
    return { name, command, parameters, env: process.env, readyLine: /Waiting for connections/ };
  });
  await supervisor.start(programs);

  const members = local(service.MONGO_MEMBERS).split(",");
  const passwords = { rootPassword: "for-people", password: SECRETS.JUSANTE_MONGO_PASSWORD };
  const setUpAll = () =>
    Promise.all(
      members.map((address, index) =>
        setUpMongo({ address, ...passwords, members: index ? undefined : members }, () => {}),
      ),
    );
  await setUpAll();
  // A pod that restarts does it again.
  await setUpAll();

  const client = new MongoClient(local(service.JUSANTE_MONGO_URL));
  onTestFinished(() => client.close());
  const { blobs } = await openStore(client.db(), readConfig(service), () => {});
  expect(await blobs.read(await blobs.write({ kept: true }))).toEqual({ kept: true });
  expect((await client.db().command({ hello: 1 })).hosts.sort()).toEqual(members.sort());
  for (const forbidden of [
    () => client.db().dropCollection("runs"),
    () => client.db("other").collection("runs").findOne(),
    () => client.db("admin").command({ createUser: "another", pwd: "another", roles: [] }),
  ]) {
    await expect(forbidden()).rejects.toMatchObject({ codeName: "Unauthorized" });
  }
});
