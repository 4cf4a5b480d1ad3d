import { join } from "node:path";
import { MongoClient } from "mongodb";
import { findBinary } from "../../../lib/local/binaries.js";
import { LOOPBACK } from "../../../lib/local/ports.js";
import { mongoProgram, natsProgram } from "../../../lib/local/servers.js";
import { WORK_STREAM } from "../../../lib/platform/bus/streams.js";
import { freePort } from "../../../test/support/servers/ports.js";
import { until } from "../waiting.js";
import type { Disk } from "./disk.js";
import { type Logger, Member, type ServerGroup } from "./member.js";
import type { Network } from "./network.js";

export interface Site {
  readonly folder: string;
  readonly network: Network;
  readonly log: Logger;
  /** Gives undefined where nothing can be mounted. */
  mount(folder: string, megabytes: number): Promise<Disk | undefined>;
}

interface JetStreamReport {
  account_details?: { stream_detail?: { name: string; cluster?: { leader?: string } }[] }[];
}

const threePorts = () => Promise.all([freePort(), freePort(), freePort()]);
const addressOf = (port: number) => `${LOOPBACK}:${port}`;
const PROBE_MILLISECONDS = 2000;

/** Three NATS nodes, which clients and peers reach only through relays. The leader is that of the stream of work. */
export async function natsCluster({ folder, network, log, mount }: Site): Promise<ServerGroup> {
  const binary = await findBinary("nats-server");
  const [clientRelays, routeRelays, monitors] = [await threePorts(), await threePorts(), await threePorts()];
  const members: Member[] = [];
  for (const index of clientRelays.keys()) {
    const [name, port, routePort] = [`nats-${index + 1}`, await freePort(), await freePort()];
    const routes = routeRelays.filter((_, other) => other !== index).map((relay) => `nats://${addressOf(relay)}`);
    const program = await natsProgram(
      { binary, folder: join(folder, name), port },
      {
        server_name: name,
        http: addressOf(monitors[index]),
        client_advertise: addressOf(clientRelays[index]),
        cluster: { name: "soak", listen: addressOf(routePort), advertise: addressOf(routeRelays[index]), routes },
      },
    );
    members.push(new Member(name, program, log, await mount(join(folder, name, "jetstream"), 400)));
    await network.relay(clientRelays[index], members[index], port);
    await network.relay(routeRelays[index], members[index], routePort);
  }
  const ask = (member: Member, path: string) =>
    fetch(`http://${addressOf(monitors[members.indexOf(member)])}/${path}`, {
      signal: AbortSignal.timeout(PROBE_MILLISECONDS),
    }).then((reply) => reply.json());
  const passes = async (member: Member, path: string) =>
    ((await ask(member, path)) as { status: string }).status === "ok";

  return {
    name: "NATS",
    url: clientRelays.map((port) => `nats://${addressOf(port)}`).join(","),
    members,
    async start() {
      await Promise.all(members.map((member) => member.start()));
    },
    async leads(member) {
      const { account_details: accounts = [] } = (await ask(member, "jsz?streams=true")) as JetStreamReport;
      const streams = accounts.flatMap((account) => account.stream_detail ?? []);
      return streams.some(({ name, cluster }) => name === WORK_STREAM && cluster?.leader === member.name);
    },
    isHealthy: (member) => passes(member, "healthz"),
    // The probe of deploy/kubernetes/nats.yaml.
    isStalled: async (member) => !(await passes(member, "healthz?js-enabled-only=true")),
  };
}

/** Three mongods, which know each other, and are known to clients, by their relays. */
export async function replicaSet({ folder, network, log, mount }: Site): Promise<ServerGroup> {
  const binary = await findBinary("mongod");
  const [relays, ports] = [await threePorts(), await threePorts()];
  // The journal's room is reserved, so it takes a checkpoint to meet a full disk, and the usual ones are a minute apart.
  const flags = ["--replSet", "soak", "--oplogSize", "1000", "--syncdelay", "3"];
  const members: Member[] = [];
  for (const [index, port] of ports.entries()) {
    const name = `mongodb-${index + 1}`;
    const program = await mongoProgram({ binary, folder: join(folder, name), port }, flags);
    members.push(new Member(name, program, log, await mount(join(folder, name), 1000)));
    await network.relay(relays[index], members[index], port);
  }
  const limits = { serverSelectionTimeoutMS: PROBE_MILLISECONDS, socketTimeoutMS: 5 * PROBE_MILLISECONDS };
  const probes = ports.map((port) => new MongoClient(`mongodb://${addressOf(port)}/?directConnection=true`, limits));
  const command = async (member: Member, words: object) =>
    (await probes[members.indexOf(member)].connect()).db("admin").command(words);
  const leads = async (member: Member) => (await command(member, { hello: 1 })).isWritablePrimary === true;

  return {
    name: "MongoDB",
    url: `mongodb://${relays.map(addressOf).join(",")}/jusante?replicaSet=soak`,
    members,
    async start(signal) {
      await Promise.all(members.map((member) => member.start()));
      const hosts = relays.map((port, _id) => ({ _id, host: addressOf(port) }));
      // A fifth of the usual times, to fit more elections in.
      const settings = { electionTimeoutMillis: 2000, heartbeatIntervalMillis: 400 };
      const replSetInitiate = { _id: "soak", members: hosts, settings };
      const isFormed = async () =>
        (await command(members[0], { hello: 1 })).setName ?? command(members[0], { replSetInitiate });
      await until("the replica set to form", isFormed, signal);
      await until("a first primary", async () => (await Promise.all(members.map(leads))).includes(true), signal);
    },
    leads,
    async isHealthy(member) {
      const { isWritablePrimary, secondary } = await command(member, { hello: 1 });
      return isWritablePrimary || secondary;
    },
    close: () => Promise.all(probes.map((probe) => probe.close())),
  };
}
