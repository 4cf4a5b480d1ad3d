import { randomUUID } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Environment } from "../../../lib/local/managed-process.js";
import { LOOPBACK } from "../../../lib/local/ports.js";
import { addressVariables, type ServiceName, serviceProgram } from "../../../lib/local/services.js";
import { neutralEnvironment } from "../../../test/support/servers/cluster.js";
import { freePort } from "../../../test/support/servers/ports.js";
import { Disk } from "./disk.js";
import { type Logger, Member, type ServerGroup } from "./member.js";
import { Network } from "./network.js";
import { natsCluster, replicaSet, type Site } from "./servers.js";

/** The services that a run passes through. Each has two copies. */
export const SOAKED_SERVICES = ["ingestion", "assembly", "solver", "results"] as const satisfies ServiceName[];

export interface ReplicatedCluster {
  /** Removed with the cluster. */
  readonly folder: string;
  readonly network: Network;
  readonly nats: ServerGroup;
  readonly mongo: ServerGroup;
  readonly services: readonly Member[];
  /** Those of ingestion's copies. */
  readonly addresses: readonly string[];
}

interface ClusterOptions {
  readonly env: Environment;
  /** Whether each server gets a small disk of its own. */
  readonly hasDisks: boolean;
  readonly log: Logger;
  readonly signal: AbortSignal;
}

/** Starts the servers and services, restarts any that ends or stalls, and leaves nothing behind. */
export async function withCluster<Result>(
  { env, hasDisks, log, signal }: ClusterOptions,
  use: (cluster: ReplicatedCluster) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), "jusante-soak-"));
  const [groups, services, disks]: [ServerGroup[], Member[], Disk[]] = [[], [], []];
  const members = () => [...groups.flatMap((group) => group.members), ...services];
  const network = new Network(members);
  const mount: Site["mount"] = async (path, megabytes) => {
    if (!hasDisks) return undefined;
    const disk = new Disk(path, megabytes);
    disks.push(disk);
    await disk.mount();
    return disk;
  };
  let supervision: NodeJS.Timeout | undefined;
  try {
    for (const create of [natsCluster, replicaSet]) groups.push(await create({ folder, network, log, mount }));
    const [nats, mongo] = groups;
    const ports: Partial<Record<ServiceName, number[]>> = { scheduler: [await freePort()] };
    for (const name of SOAKED_SERVICES) ports[name] = [await freePort(), await freePort()];
    const addressesOf = (name: ServiceName) => ports[name]?.map((port) => `${LOOPBACK}:${port}`) ?? [];
    const shared = {
      ...neutralEnvironment(),
      ...addressVariables((name) => `ipv4:${addressesOf(name).join(",")}`),
      JUSANTE_NATS_URL: nats.url,
      JUSANTE_NATS_REPLICAS: "3",
      JUSANTE_MONGO_URL: mongo.url,
      JUSANTE_SERVICE_TOKEN: randomUUID(),
      ...env,
    };
    for (const [name, copies] of Object.entries(ports)) {
      for (const [index, port] of copies.entries()) {
        const program = serviceProgram(name as ServiceName, { ...shared, JUSANTE_PORT: String(port) });
        services.push(new Member(`${name}-${index + 1}`, program, log));
      }
    }
    await Promise.all(groups.map((group) => group.start(signal)));
    await Promise.all(services.map((service) => service.start()));
    supervision = setInterval(() => {
      for (const member of members()) member.restartIfEnded();
      for (const member of nats.members) void member.killIfStalled(nats.isStalled?.(member));
    }, 1000);
    return await use({ folder, network, nats, mongo, services, addresses: addressesOf("ingestion") });
  } finally {
    clearInterval(supervision);
    await Promise.all(members().map((member) => member.kill()));
    network.close();
    await Promise.all([...groups.map((group) => group.close?.()), ...disks.map((disk) => disk.unmount())]);
    await rm(folder, { recursive: true, force: true });
  }
}
