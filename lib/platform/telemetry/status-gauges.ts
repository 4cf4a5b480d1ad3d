import type { Meter } from "@opentelemetry/api";
import type { GetStatusResponse } from "../../contracts/generated/jusante/v1/status.js";
import { meters } from "./meters.js";

export type ServerName = "store" | "bus";
type Status = Partial<GetStatusResponse>;

/** A unit is part of the name, since the Prometheus exporter does not add it. */
const GAUGES: readonly [name: string, description: string, value: (status: Status) => number | undefined][] = [
  ["jusante.queue.depth", "Runs waiting for a solver", ({ queue }) => queue?.waitingRuns],
  ["jusante.waiting.batches", "Batches that no solver holds", ({ queue }) => queue?.waitingBatches],
  ["jusante.waiting.work", "Waiting single runs and batches", ({ queue }) => queue?.waitingWork],
  ["jusante.waiting.oldest_seconds", "Age of the oldest waiting run", ({ queue }) => queue?.oldestSeconds],
  ["jusante.unpublished.events", "Ended runs with no event yet", ({ events }) => events?.unpublished],
  ["jusante.unpublished.oldest_seconds", "Age of the oldest unpublished event", ({ events }) => events?.oldestSeconds],
  ["jusante.missed.replans", "Schedules whose replan is late or gave no plan", (status) => status.missedReplans?.count],
  ["jusante.refused.data", "Cases whose latest data was refused", (status) => status.refusedData?.count],
  ["jusante.disk.free_bytes", "Free room on MongoDB's disk", ({ disk }) => disk?.freeBytes],
  ["jusante.disk.size_bytes", "Size of MongoDB's disk", ({ disk }) => disk?.sizeBytes],
  ["jusante.solver.threads", "Threads of the running solvers", ({ solvers }) => solvers?.threads],
  ["jusante.solver.busy_threads", "Solvers' threads that are at work", ({ solvers }) => solvers?.busyThreads],
];

/** Gauges of the whole system. `read` is called only when they are collected, and what it lacks is left out. */
export function observeStatus(read: () => Promise<Status>, into: Meter[] = meters()): void {
  for (const meter of into) {
    const gauges = GAUGES.map(([name, description]) => meter.createObservableGauge(name, { description }));
    const serviceUp = meter.createObservableGauge("jusante.service.up", { description: "1 if the service is up" });
    meter.addBatchObservableCallback(
      async (result) => {
        const status = await read().catch((): Status => ({}));
        for (const [index, [, , figureOf]] of GAUGES.entries()) {
          const figure = figureOf(status);
          if (figure !== undefined) result.observe(gauges[index], figure);
        }
        for (const { name, up } of status.services ?? []) result.observe(serviceUp, up ? 1 : 0, { name });
      },
      [...gauges, serviceUp],
    );
  }
}

export function observeServer(name: ServerName, isUp: () => boolean, into: Meter[] = meters()): void {
  for (const meter of into) {
    meter
      .createObservableGauge(`jusante.${name}.up`, { description: `1 if the ${name} takes writes` })
      .addCallback((gauge) => gauge.observe(isUp() ? 1 : 0));
  }
}
