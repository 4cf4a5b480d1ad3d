import type { Db } from "mongodb";
import type { Service } from "../platform/service.js";
import { runMetrics } from "../platform/telemetry/metrics.js";
import { backupOf } from "./backup/copy.js";
import { Batches } from "./batches.js";
import { Blobs } from "./blobs.js";
import { Cases } from "./cases.js";
import { tellOfChange } from "./changes.js";
import { Feeds } from "./feeds.js";
import { Retention } from "./retention/retention.js";
import { hasEnded, type RunDocument } from "./run-document.js";
import { Runs } from "./runs.js";
import { Schedules } from "./schedules.js";
import { Backlog } from "./status/backlog.js";
import { type Timings, Transitions } from "./transitions.js";

/** All that the services keep in MongoDB. */
export interface Store {
  /** The bytes of a backup file. */
  backup(): AsyncIterable<Buffer>;
  readonly backlog: Backlog;
  readonly batches: Batches;
  readonly blobs: Blobs;
  readonly cases: Cases;
  readonly feeds: Feeds;
  readonly retention: Retention;
  readonly runs: Runs;
  readonly schedules: Schedules;
  readonly transitions: Transitions;
}

export async function openStore(
  database: Db,
  timings: Timings,
  onNewState: (run: RunDocument) => void,
): Promise<Store> {
  const blobs = new Blobs(database);
  const [cases, runs] = [new Cases(database, blobs), new Runs(database)];
  const batches = new Batches(database, timings.leaseSeconds);
  const [feeds, schedules] = [new Feeds(database), new Schedules(database)];
  await Promise.all([batches, cases, feeds, runs, schedules].map((part) => part.createIndexes()));
  const backlog = new Backlog(database);
  await backlog.createIndexes();
  const retention = new Retention(database);
  await retention.createIndexes();
  return {
    backup: () => backupOf(database),
    backlog,
    batches,
    blobs,
    cases,
    feeds,
    retention,
    runs,
    schedules,
    transitions: new Transitions(database, timings, onNewState),
  };
}

/** The store of a service, which logs and counts each state that it gives a run, and wakes the run's watchers. */
export async function storeOf(service: Service): Promise<Store> {
  const bus = await service.bus();
  return openStore(await service.database(), service.config, (run) => {
    service.log.info({ runId: run._id, attempt: run.attempt, reason: run.reason }, `run ${run.state}`);
    if (hasEnded(run)) runMetrics.ended(run.plan?.status ?? run.state);
    tellOfChange(bus, run._id);
  });
}
