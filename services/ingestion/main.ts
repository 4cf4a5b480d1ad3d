import { BackupServiceService } from "../../lib/contracts/generated/jusante/v1/backup.js";
import { IngestionServiceService } from "../../lib/contracts/generated/jusante/v1/ingestion.js";
import { ResultsServiceService } from "../../lib/contracts/generated/jusante/v1/results.js";
import { RetentionServiceService } from "../../lib/contracts/generated/jusante/v1/retention.js";
import { SchedulerServiceService } from "../../lib/contracts/generated/jusante/v1/scheduler.js";
import { runService } from "../../lib/platform/service.js";
import { type Store, storeOf } from "../../lib/store/store.js";
import { backupRoutes } from "./backup-routes.js";
import { caseRoutes } from "./case-routes.js";
import { runRoutes } from "./run-routes.js";
import { serveStatus } from "./status/serve.js";

await runService("ingestion", async (service) => {
  const { config, log } = service;
  service.forward(ResultsServiceService, config.resultsAddress);
  service.forward(RetentionServiceService, config.resultsAddress);
  service.forward(SchedulerServiceService, config.schedulerAddress);
  const store = await storeOf(service);
  service.serve(BackupServiceService, backupRoutes(store));
  completeSearchKeys(store, service.stopping).catch((err) => log.warn({ err }, "search keys left for the next start"));
  service.serve(IngestionServiceService, {
    ...caseRoutes(store, config.maxUploadBytes),
    ...runRoutes(store, await service.bus(), config.maxQueuedRuns, log),
  });
  await serveStatus(service);
});

/** Searches find the runs of an earlier release meanwhile too, only more slowly. */
async function completeSearchKeys({ runs }: Store, stopping: AbortSignal): Promise<void> {
  while (!stopping.aborted && (await runs.addSearchKeys()));
}
