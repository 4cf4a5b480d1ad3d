import { z } from "zod";
import { openApiDocument } from "../openapi/document.js";
import { backupRoutes } from "./backup.js";
import { caseRoutes } from "./cases.js";
import { json } from "./content.js";
import { documentRoutes } from "./documents.js";
import { retentionRoutes } from "./retention.js";
import { type Routes, route } from "./route.js";
import { runRoutes } from "./runs.js";
import { scheduleRoutes } from "./schedules.js";
import { statusRoutes } from "./status.js";

/** Every route of the HTTP API. */
export function apiRoutes(maxUploadBytes: number): Routes {
  let document: ReturnType<typeof openApiDocument> | undefined;
  const routes: Routes = {
    ...caseRoutes(maxUploadBytes),
    ...runRoutes,
    ...documentRoutes,
    ...scheduleRoutes,
    ...backupRoutes,
    ...statusRoutes,
    ...retentionRoutes,
    "GET /openapi.json": route({
      name: "getOpenApiDocument",
      summary: "This document",
      role: "anyone",
      gives: json({ OpenApiDocument: z.looseObject({ openapi: z.string() }) }),
      handle: async () => (document ??= openApiDocument(routes)),
    }),
  };
  return routes;
}
