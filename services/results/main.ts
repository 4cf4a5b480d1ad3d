import { AttemptServiceService } from "../../lib/contracts/generated/jusante/internal/v1/attempts.js";
import { BatchServiceService } from "../../lib/contracts/generated/jusante/internal/v1/batches.js";
import { RunSolved } from "../../lib/contracts/generated/jusante/v1/events.js";
import { ResultsServiceService } from "../../lib/contracts/generated/jusante/v1/results.js";
import { RetentionServiceService } from "../../lib/contracts/generated/jusante/v1/retention.js";
import { QueueStatus } from "../../lib/contracts/generated/jusante/v1/status.js";
import { bounded } from "../../lib/platform/health/bounded.js";
import { runService } from "../../lib/platform/service.js";
import { observeStatus } from "../../lib/platform/telemetry/status-gauges.js";
import { storeOf } from "../../lib/store/store.js";
import { attemptRoutes } from "./attempt-routes.js";
import { batchRoutes } from "./batch-routes.js";
import { finishEnsemble } from "./ensembles.js";
import { Publisher } from "./publisher.js";
import { resultRoutes } from "./result-routes.js";
import { keepApplying } from "./retention.js";
import { retentionRoutes } from "./retention-routes.js";
import { Sweeper } from "./sweeper.js";
import { Watchers } from "./watchers.js";

await runService("results", async (service) => {
  const { config, log } = service;
  const [bus, store] = [await service.bus(), await storeOf(service)];
  const publisher = new Publisher(store, bus, log);
  service.serve(ResultsServiceService, resultRoutes(store, new Watchers(store.runs, bus), bus));
  service.serve(RetentionServiceService, retentionRoutes(store, config.retention, log));
  service.serve(AttemptServiceService, attemptRoutes(store, bus, config.leaseSeconds));
  service.serve(BatchServiceService, batchRoutes(store, bus, config.leaseSeconds));
  observeStatus(bounded(async () => ({ queue: QueueStatus.create(await store.backlog.waiting()) })));

  const finish = async ({ runId }: RunSolved) => {
    const finished =
      (await store.transitions.finish(runId)) ?? (await finishEnsemble(store, await store.runs.find(runId)));
    if (finished) await publisher.publish(finished);
  };
  bus.consume("jusante.run.solved", RunSolved, finish, { concurrency: 2 });

  const sweeping = new Sweeper(store, bus, publisher, log).run(config.sweepSeconds, service.stopping);
  service.onStop(() => sweeping);
  const retaining = keepApplying(store.retention, config.retention, log, service.stopping);
  service.onStop(() => retaining);
});
