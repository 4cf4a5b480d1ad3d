import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { findBinary } from "../../../lib/local/binaries.js";
import { ManagedProcess, type Program } from "../../../lib/local/managed-process.js";
import { mongoProgram, natsProgram } from "../../../lib/local/servers.js";
import { containerServer } from "./container-server.js";
import { freePort } from "./ports.js";
import type { Server } from "./server.js";

/** Settings can name local files, such as certificates, so a server that has any runs as a binary. */
export async function natsServer(parent: string, token: string, settings?: object): Promise<Server> {
  const [folder, port] = [join(parent, "nats"), await freePort()];
  if (!settings && (await dockerAnswers())) {
    const command = ["--jetstream", "--store_dir", "/data", "--auth", token];
    return containerServer({ image: "nats:2.15-alpine", command, innerPort: 4222, readyLine: /Server is ready/ }, port);
  }
  const place = { binary: await findBinary("nats-server"), folder, port };
  return binaryServer(place, () => natsProgram(place, { authorization: { token }, ...settings }));
}

export async function mongoServer(parent: string, flags?: string[]): Promise<Server> {
  const [folder, port] = [join(parent, "mongodb"), await freePort()];
  if (!flags && (await dockerAnswers())) {
    const readyLine = /Waiting for connections/;
    return containerServer({ image: "mongo:7.0", command: ["mongod"], innerPort: 27017, readyLine }, port);
  }
  const place = { binary: await findBinary("mongod"), folder, port };
  return binaryServer(place, () => mongoProgram(place, flags ?? []));
}

/** Only an engine on this machine will do, since the servers must listen on loopback. */
async function dockerAnswers(): Promise<boolean> {
  const host = process.env.DOCKER_HOST ?? "unix:///var/run/docker.sock";
  if (!host.startsWith("unix://") || !existsSync(host.slice("unix://".length))) return false;
  const { getContainerRuntimeClient } = await import("testcontainers");
  return getContainerRuntimeClient().then(Boolean, () => false);
}

async function binaryServer(
  { folder, port }: { folder: string; port: number },
  prepare: () => Promise<Program>,
): Promise<Server> {
  const child = new ManagedProcess(await prepare(), () => {});
  return {
    port,
    start: () => child.start(),
    kill: () => child.kill(),
    restart: () => child.kill().then(() => child.start()),
    async wipe() {
      await child.kill();
      await rm(folder, { recursive: true });
      await prepare();
      await child.start();
    },
    freeze: () => child.signal("SIGSTOP"),
    thaw: () => child.signal("SIGCONT"),
  };
}
