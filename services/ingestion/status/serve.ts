import { createRequire } from "node:module";
import { status } from "@grpc/grpc-js";
import type { Db } from "mongodb";
import type { Solver } from "../../../lib/contracts/generated/jusante/v1/results.js";
import {
  type Condition,
  type GetStatusResponse,
  type SolverStatus,
  StatusServiceService,
} from "../../../lib/contracts/generated/jusante/v1/status.js";
import { openChannel } from "../../../lib/platform/grpc/client.js";
import type { RpcError } from "../../../lib/platform/grpc/rpc-error.js";
import { bounded, PATIENCE_SECONDS } from "../../../lib/platform/health/bounded.js";
import { isPeerReady } from "../../../lib/platform/health/peer.js";
import { downBecause } from "../../../lib/platform/health/readiness.js";
import type { Service } from "../../../lib/platform/service.js";
import { discoverSolvers } from "../../../lib/platform/solver-discovery.js";
import { observeStatus } from "../../../lib/platform/telemetry/status-gauges.js";
import { Backlog } from "../../../lib/store/status/backlog.js";
import { diskOf, missedReplans, refusedData } from "../../../lib/store/status/findings.js";
import { problemsOf } from "./problems.js";

const { version } = createRequire(import.meta.url)("jusante/package.json");

/** Serves the status and its gauges. Everything is asked at once, so that several outages take no longer than one. */
export async function serveStatus(service: Service): Promise<void> {
  const { readiness } = service;
  const [connection, database] = [await service.bus(), await service.database()];
  const readStore = bounded(() => figuresIn(database, new Date()));
  const callRoll = bounded(() => discoverSolvers(connection));
  const peers = peersOf(service);

  async function read(): Promise<GetStatusResponse> {
    const [written, bus, stored, running, answers] = await Promise.all([
      readiness.check("store"),
      readiness.check("bus"),
      readStore().then(
        (figures) => ({ figures, failure: undefined }),
        (error) => ({ figures: {}, failure: downBecause("store", error) }),
      ),
      callRoll().catch(() => undefined),
      Promise.all(peers.map((ask) => ask())),
    ]);
    const store = (written.up && stored.failure) || written;
    // While a server is down every service is unready, through no fault of its own.
    const services = answers.map(({ hasAnswered, ...peer }) =>
      hasAnswered && !(store.up && bus.up) ? { ...peer, up: true, cause: "" } : peer,
    );
    const found = {
      version,
      checkedAt: new Date(),
      store,
      bus,
      services: [{ name: "ingestion", up: true, cause: "" }, ...services],
      // Silence on a bus that is down says nothing of the solvers.
      solvers: running && (bus.up || running.length > 0) ? solverStatusOf(running) : undefined,
      ...stored.figures,
    };
    const problems = problemsOf(found);
    return { ...found, problems, healthy: problems.length === 0 };
  }

  service.serve(StatusServiceService, { getStatus: { role: "read", handle: read } });
  observeStatus(read);
}

async function figuresIn(database: Db, now: Date): Promise<Partial<GetStatusResponse>> {
  const backlog = new Backlog(database);
  const [waiting, oldest, unpublished, missed, refused, disk] = await Promise.all([
    backlog.waiting(),
    backlog.oldestWaiting(),
    backlog.unpublished(),
    missedReplans(database, now),
    refusedData(database, now),
    // A user who may not ask for it can still do all the work.
    diskOf(database).catch(() => undefined),
  ]);
  const secondsSince = (then = now) => Math.max(now.getTime() - then.getTime(), 0) / 1000;
  return {
    queue: { ...waiting, oldestRunId: oldest?._id ?? "", oldestSeconds: secondsSince(oldest?.acceptedAt) },
    events: { unpublished: unpublished.count, oldestSeconds: secondsSince(unpublished.since) },
    missedReplans: missed,
    refusedData: refused,
    disk,
  };
}

function solverStatusOf(running: Solver[]): SolverStatus {
  const threads = running.reduce((sum, solver) => sum + solver.threads, 0);
  return { running, threads, busyThreads: running.flatMap(({ runIds }) => runIds).length };
}

/** Asks each service whose address ingestion has. It can work without assembly's. */
function peersOf(service: Service): (() => Promise<Condition & { hasAnswered: boolean }>)[] {
  const { config } = service;
  const addresses = {
    ...(config.hasAssemblyAddress && { assembly: config.assemblyAddress }),
    results: config.resultsAddress,
    scheduler: config.schedulerAddress,
  };
  return Object.entries(addresses).map(([name, address]) => {
    const channel = openChannel({ address, tls: config.tls });
    service.onStop(() => channel.close());
    const silence = ({ code }: RpcError) =>
      code === status.DEADLINE_EXCEEDED ? `no answer in ${PATIENCE_SECONDS} s` : `nothing answers at ${address}`;
    return () =>
      isPeerReady(channel).then(
        (up) => ({ name, up, hasAnswered: true, cause: up ? "" : "it cannot use the store or the bus" }),
        (error) => ({ name, up: false, hasAnswered: false, cause: silence(error) }),
      );
  });
}
