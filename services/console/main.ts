import { openChannel } from "../../lib/platform/grpc/client.js";
import { runService } from "../../lib/platform/service.js";
import { apiRoutes } from "./routes/api.js";
import { httpServer } from "./server.js";

await runService("console", async (service) => {
  const { config } = service;
  const channel = openChannel({ address: config.ingestionAddress, tls: config.tls });
  service.onStop(() => channel.close());
  service.serveInstead(await httpServer(service, channel, apiRoutes(config.maxUploadBytes)));
});
