import { randomUUID } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Environment, ManagedProcess, StartFailure } from "../../../lib/local/managed-process.js";
import { LOOPBACK } from "../../../lib/local/ports.js";
import { addressVariables, SERVICE_NAMES, type ServiceName, serviceProgram } from "../../../lib/local/services.js";
import { freePort } from "./ports.js";
import type { Server } from "./server.js";
import { mongoServer, natsServer } from "./servers.js";

export interface ClusterOptions {
  /** How many processes of each service to start: 1 unless given, but no console; 0 leaves it for `add`. */
  copies?: Partial<Record<ServiceName, number>>;
  /** For every service. Undefined unsets a variable. */
  env?: Environment;
  /** More of nats-server's configuration, such as `{ tls: { cert_file, key_file } }`. */
  natsSettings?: object;
  mongoFlags?: string[];
  /** What follows the "?" in MongoDB's URL. */
  mongoQuery?: string;
}

/** One process of a service. It stays dead until it is started again. */
export class ServiceProcess extends ManagedProcess {
  /** Every line that it has written, over all its starts. */
  readonly logs: string[];
  readonly address: string;

  constructor(name: ServiceName, env: Environment) {
    const logs: string[] = [];
    super(serviceProgram(name, env), (line) => logs.push(line));
    this.logs = logs;
    this.address = `${LOOPBACK}:${env.JUSANTE_PORT}`;
  }

  /** Kills it, as kill -9 does, and starts it again. */
  async restart(): Promise<void> {
    await this.kill();
    await this.start();
  }

  freeze(): void {
    this.signal("SIGSTOP");
  }

  thaw(): void {
    this.signal("SIGCONT");
  }
}

export interface Cluster {
  /** The one address that clients need. */
  address: string;
  natsUrl: string;
  natsToken: string;
  mongoUrl: string;
  serviceToken: string;
  /** What every service is given, but for its port. */
  env: Environment;
  nats: Server;
  mongo: Server;
  /** The first copy of a service is the one that the others call. */
  services: Record<ServiceName, ServiceProcess[]>;
  /** Starts one more copy of a service. */
  add(name: ServiceName, env?: Environment): Promise<ServiceProcess>;
  /** Every line that the services have written. */
  logs(): string[];
  stop(): Promise<void>;
}

/** Real NATS and MongoDB servers and the built services, as separate processes on loopback. */
export async function startCluster(options: ClusterOptions = {}): Promise<Cluster> {
  const folder = await mkdtemp(join(tmpdir(), "jusante-cluster-"));
  const [natsToken, serviceToken] = [`nats-${randomUUID()}`, `service-${randomUUID()}`];
  const nats = await natsServer(folder, natsToken, options.natsSettings);
  const mongo = await mongoServer(folder, options.mongoFlags);
  const natsUrl = `nats://${LOOPBACK}:${nats.port}`;
  const mongoUrl = `mongodb://${LOOPBACK}:${mongo.port}/jusante${options.mongoQuery ? `?${options.mongoQuery}` : ""}`;

  const firstPorts = {} as Record<ServiceName, number>;
  const services = {} as Cluster["services"];
  for (const name of SERVICE_NAMES) [firstPorts[name], services[name]] = [await freePort(), []];
  const env = {
    ...neutralEnvironment(),
    ...addressVariables((name) => `${LOOPBACK}:${firstPorts[name]}`),
    JUSANTE_NATS_URL: natsUrl,
    JUSANTE_NATS_TOKEN: natsToken,
    JUSANTE_MONGO_URL: mongoUrl,
    JUSANTE_SERVICE_TOKEN: serviceToken,
    ...options.env,
  };
  const processes = () => Object.values(services).flat();

  async function create(name: ServiceName, extra?: Environment) {
    const port = services[name].length === 0 ? firstPorts[name] : await freePort();
    const service = new ServiceProcess(name, { ...env, JUSANTE_PORT: String(port), ...extra });
    services[name].push(service);
    return service;
  }

  async function add(name: ServiceName, extra?: Environment) {
    const service = await create(name, extra);
    await service.start();
    return service;
  }

  async function stop() {
    await Promise.all([...processes(), nats, mongo].map((part) => part.kill()));
    await rm(folder, { recursive: true, force: true });
  }

  try {
    await Promise.all([nats.start(), mongo.start()]);
    for (const name of SERVICE_NAMES) {
      while (services[name].length < (options.copies?.[name] ?? (name === "console" ? 0 : 1))) await create(name);
    }
    await Promise.all(processes().map((service) => service.start()));
  } catch (error) {
    await stop();
    throw error instanceof StartFailure ? new Error([error.message, ...error.lastLines].join("\n")) : error;
  }
  const address = `${LOOPBACK}:${firstPorts.ingestion}`;
  const logs = () => processes().flatMap((service) => service.logs);
  return { address, natsUrl, natsToken, mongoUrl, serviceToken, env, nats, mongo, services, add, logs, stop };
}

/** This process's environment, less whatever would point a service at the developer's own servers. */
export function neutralEnvironment(): Environment {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(JUSANTE|OTEL)_/.test(name)));
}
