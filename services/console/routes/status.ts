import { GetStatusResponse } from "../../../lib/contracts/generated/jusante/v1/status.js";
import { STATUS_CALL } from "../../../lib/platform/health/bounded.js";
import { message } from "./content.js";
import { type Routes, route } from "./route.js";

export const statusRoutes: Routes = {
  "GET /status": route({
    name: "getStatus",
    summary: "See how the whole system is doing",
    description: "The reply is 200 whatever it finds: read `healthy` and `problems`.",
    gives: message({ GetStatusResponse }),
    handle: ({ status }) => status.getStatus({}, STATUS_CALL),
  }),
};
