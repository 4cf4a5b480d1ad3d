import { setMaxListeners } from "node:events";
import { setTimeout } from "node:timers/promises";
import type { Db } from "mongodb";
import { Bus } from "./bus/bus.js";
import { type Config, ConfigError, readConfig } from "./config.js";
import { type Connection, connect, openChannel } from "./grpc/client.js";
import { forward } from "./grpc/forward.js";
import type { Definition } from "./grpc/method.js";
import { GrpcServer, type Routes } from "./grpc/server.js";
import { Readiness } from "./health/readiness.js";
import { createLog, type Log } from "./telemetry/log.js";
import { runMetrics } from "./telemetry/metrics.js";
import { startTelemetry } from "./telemetry/telemetry.js";

type Cleanup = () => unknown;

/** What answers on a service's port. */
export interface Listener {
  /** @returns the port. */
  listen(): Promise<number>;
  close(): Promise<void>;
}

/** What a service is built from. Whatever it opens here is closed for it. */
export class Service {
  private readonly server: GrpcServer;
  private readonly stopRequest = new AbortController();
  private readonly cleanups: Cleanup[] = [];
  private listener: Listener;
  private openBus?: Bus;
  private openDatabase?: Db;

  readonly readiness: Readiness;

  /** Aborts on SIGTERM or SIGINT. Events and calls in hand then have `config.stopSeconds` to end. */
  readonly stopping: AbortSignal;

  constructor(
    private readonly name: string,
    readonly config: Config,
    readonly log: Log,
  ) {
    this.server = new GrpcServer(config, log);
    this.listener = this.server;
    this.readiness = new Readiness(log, (isReady) => this.server.health.report(isReady && !this.stopping.aborted));
    this.stopping = this.stopRequest.signal;
    setMaxListeners(0, this.stopping);
  }

  serve<D extends Definition>(definition: D, routes: Routes<D>): void {
    this.server.serve(definition, routes);
  }

  /** Gives the port to a server that does not speak gRPC. */
  serveInstead(listener: Listener): void {
    this.listener = listener;
  }

  /** Offers clients another service's routes at this service's address. */
  forward(definition: Definition, address: string): void {
    const channel = openChannel({ address, tls: this.config.tls });
    this.onStop(() => channel.close());
    forward(this.server, definition, channel);
  }

  /** A client of another service's internal routes. */
  connect<D extends Definition>(definition: D, address: string): Connection<D> {
    const connection = connect(definition, { address, token: this.config.serviceToken, tls: this.config.tls });
    this.onStop(() => connection.close());
    return connection;
  }

  async bus(): Promise<Bus> {
    if (this.openBus) return this.openBus;
    const opening = this.waitFor("NATS", () => Bus.open(this.name, this.config, this.log));
    const bus = await this.readiness.dependOn("bus", opening, async (opened) => {
      const { isWritable, cause } = await opened.health();
      if (!isWritable) throw new Error(cause);
    });
    this.onStop(() => bus.close());
    this.openBus = bus;
    return bus;
  }

  async database(): Promise<Db> {
    if (this.openDatabase) return this.openDatabase;
    const url = this.config.mongoUrl;
    // Loaded here, so that a solver never pays for the driver.
    const { connectMongo, databaseName, probeMongo } = await import("./database.js");
    const opening = this.waitFor("MongoDB", () => connectMongo(url));
    const client = await this.readiness.dependOn("store", opening, (opened) =>
      probeMongo(opened.db(databaseName(url))),
    );
    this.onStop(() => client.close());
    this.openDatabase = client.db(databaseName(url));
    return this.openDatabase;
  }

  /** Cleanups run once events and calls have ended, the last registered first. */
  onStop(cleanup: Cleanup): void {
    this.cleanups.unshift(cleanup);
  }

  /** The port opens even while a server is down, so that liveness and the status can be asked for. */
  async listen(): Promise<void> {
    await this.readiness.watch(this.stopping);
    if (this.stopping.aborted) return;
    this.log.info({ host: this.config.host, port: await this.listener.listen() }, "ready");
  }

  async stop(): Promise<void> {
    this.stopRequest.abort();
    await Promise.all([this.openBus?.stopConsuming(), this.listener.close()]);
    for (const cleanup of this.cleanups) await cleanup();
  }

  /** Services and servers may start in any order. */
  private async waitFor<Opened>(server: string, open: () => Promise<Opened>): Promise<Opened> {
    for (let attempt = 0; ; attempt++) {
      try {
        return await open();
      } catch (error) {
        if (error instanceof ConfigError) throw error;
        this.log.warn({ cause: String(error) }, `waiting for ${server}`);
        await setTimeout(Math.min(100 * 2 ** attempt, 2000));
      }
    }
  }
}

/** Runs a service's process. It exits with 0 on a signal, 2 on a bad setting and 1 on any other failure. */
export async function runService(name: string, setUp: (service: Service) => void | Promise<void>): Promise<void> {
  const log = createLog(name, process.env);
  const fail = (error: unknown): never => {
    if (error instanceof ConfigError) log.fatal(error.message);
    else log.fatal({ err: error }, "crashed");
    process.exit(error instanceof ConfigError ? 2 : 1);
  };
  // Node's own reports would be neither JSON nor redacted.
  process.on("uncaughtException", fail);
  process.removeAllListeners("warning").on("warning", ({ name, message }) => log.warn({ type: name }, message));
  try {
    const config = readConfig(process.env);
    log.level = config.logLevel;
    const service = new Service(name, config, log);
    const flushTelemetry = await startTelemetry(name);
    const stop = async (signal: string) => {
      if (service.stopping.aborted) return;
      log.info({ signal }, "stopping");
      const hasStopped = await Promise.race([
        service.stop().then(() => true),
        setTimeout(config.stopSeconds * 1000, false),
      ]);
      log.info(hasStopped ? "stopped" : "stopped with work in hand, which will be delivered again");
      await flushTelemetry();
      process.exit(0);
    };
    process.on("SIGTERM", stop).on("SIGINT", stop);
    if (config.metricsPort) {
      const { serveMetrics } = await import("./telemetry/prometheus.js");
      runMetrics.startAtZero(await serveMetrics(config.metricsHost, config.metricsPort));
    }
    await setUp(service);
    if (!service.stopping.aborted) await service.listen();
  } catch (error) {
    fail(error);
  }
}
