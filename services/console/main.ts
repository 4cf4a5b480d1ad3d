import { openChannel } from "../../lib/platform/grpc/client.js";
import { runService } from "../../lib/platform/service.js";
import { caseRoutes } from "./routes/cases.js";
import { documentRoutes } from "./routes/documents.js";
import { runRoutes } from "./routes/runs.js";
import { scheduleRoutes } from "./routes/schedules.js";
import { httpServer } from "./server.js";

await runService("console", async (service) => {
  const { config } = service;
  const channel = openChannel({ address: config.ingestionAddress, tls: config.tls });
  service.onStop(() => channel.close());
  const routes = { ...caseRoutes(config.maxUploadBytes), ...runRoutes, ...documentRoutes, ...scheduleRoutes };
  service.serveInstead(await httpServer(service, channel, routes));
});
