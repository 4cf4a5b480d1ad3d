import { once } from "node:events";
import { isIPv6 } from "node:net";
import { join } from "node:path";
import { InputError } from "../case/input-error.js";
import { loadCredentials, lockFolder } from "./data-folder.js";
import type { Environment } from "./managed-process.js";
import { startOwnMongo, startOwnNats } from "./own-servers.js";
import { freePort, LOOPBACK, listeningFault } from "./ports.js";
import { addressVariables, SERVICE_NAMES, type ServiceName, serviceProgram } from "./services.js";
import { checkSettings } from "./settings.js";
import { Supervisor } from "./supervisor.js";

export interface StackOptions {
  folder: string;
  /** Where clients connect. Everything else stays on loopback. */
  host: string;
  /** 0 takes a free one. */
  port: number;
  /** The one after `port` if absent. */
  consolePort?: number;
  solvers: number;
  natsPort?: number;
  /** Servers to use in place of the stack's own. */
  natsUrl?: string;
  mongoUrl?: string;
  /** Stops the stack. */
  signal: AbortSignal;
  notify(notice: string): void;
  onReady(address: string): void;
}

const WILDCARDS = ["0.0.0.0", "::"];

/** Runs NATS, MongoDB and the services on this machine until the signal comes. Nothing is left running after it. */
export async function runStack(options: StackOptions): Promise<void> {
  checkSettings(options.host, process.env);
  const lockLost = new AbortController();
  const stop = AbortSignal.any([options.signal, lockLost.signal]);
  const stopped = stop.aborted ? Promise.resolve() : once(stop, "abort");
  const unlock = await lockFolder(options.folder, (error) => lockLost.abort(error));
  const supervisor = new Supervisor(join(options.folder, "logs"), options.notify);
  try {
    const address = await Promise.race([stopped.then(() => undefined), startAll(supervisor, options)]);
    if (address) options.onReady(address);
    await stopped;
    lockLost.signal.throwIfAborted();
  } finally {
    await supervisor.stop();
    if (!lockLost.signal.aborted) await unlock();
  }
}

async function startAll(supervisor: Supervisor, options: StackOptions): Promise<string> {
  const { folder, host, natsUrl, mongoUrl, signal, notify } = options;
  const clientPort = await claimPort("--port", host, options.port);
  const consolePort = await claimPort(
    "--console-port",
    host,
    options.consolePort ?? (options.port && options.port + 1),
  );
  const credentials = await loadCredentials(folder);
  const setting = { folder, credentials, supervisor, signal, notify };
  const nats = natsUrl
    ? { JUSANTE_NATS_URL: natsUrl }
    : await startOwnNats(setting, await claimPort("--nats-port", LOOPBACK, options.natsPort));
  const mongo = mongoUrl ? { JUSANTE_MONGO_URL: mongoUrl } : await startOwnMongo(setting);
  if (!natsUrl) notify(`Events are on ${nats.JUSANTE_NATS_URL}, with the natsToken of credentials.json`);

  const publicPorts: Partial<Record<ServiceName, number>> = { ingestion: clientPort, console: consolePort };
  const hostOf = (name: ServiceName) => (name in publicPorts ? host : LOOPBACK);
  const ports = {} as Record<ServiceName, number>;
  for (const name of SERVICE_NAMES) ports[name] = publicPorts[name] ?? (await freePort());
  const reach = (name: ServiceName) =>
    addressOf(WILDCARDS.includes(hostOf(name)) ? LOOPBACK : hostOf(name), ports[name]);
  const env: Environment = {
    ...process.env,
    ...nats,
    ...mongo,
    ...addressVariables(reach),
    JUSANTE_SERVICE_TOKEN: process.env.JUSANTE_SERVICE_TOKEN || credentials.serviceToken,
  };
  // Processes cannot share a port for their metrics, so each takes the next.
  let metricsPort = Number(env.JUSANTE_METRICS_PORT);
  const metrics = () =>
    metricsPort
      ? { JUSANTE_METRICS_HOST: env.JUSANTE_METRICS_HOST || LOOPBACK, JUSANTE_METRICS_PORT: String(metricsPort++) }
      : {};
  const program = (name: ServiceName, port = ports[name]) =>
    serviceProgram(name, { ...env, ...metrics(), JUSANTE_HOST: hostOf(name), JUSANTE_PORT: String(port) });

  // Solvers come last so that they stop first, while results can still take their plans.
  await supervisor.start(SERVICE_NAMES.filter((name) => name !== "solver").map((name) => program(name)));
  const solvers = [];
  for (let copy = 1; copy <= options.solvers; copy++) {
    solvers.push({ ...program("solver", await freePort()), name: `solver-${copy}` });
  }
  await supervisor.start(solvers);
  notify(`The console is at ${env.JUSANTE_TLS_CERT ? "https" : "http"}://${reach("console")}`);
  return addressOf(host, clientPort);
}

function addressOf(host: string, port: number): string {
  return `${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

async function claimPort(flag: string, host: string, port?: number): Promise<number> {
  if (!port) return freePort();
  const fault = await listeningFault(host, port);
  if (!fault) return port;
  const cause = fault === "EADDRINUSE" ? "is in use" : `cannot be opened (${fault})`;
  throw new InputError([{ place: flag, cause: `port ${port} of ${host} ${cause}` }]);
}
