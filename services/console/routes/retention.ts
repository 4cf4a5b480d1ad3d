import { RETENTION_SECONDS } from "../../../lib/client/retention.js";
import {
  ApplyRetentionRequest,
  ApplyRetentionResponse,
  DeleteCaseResponse,
  DeleteRunResponse,
  PinRunResponse,
  UnpinRunResponse,
} from "../../../lib/contracts/generated/jusante/v1/retention.js";
import { message } from "./content.js";
import { wholeNumber } from "./input.js";
import { type Routes, route } from "./route.js";

export const retentionRoutes: Routes = {
  "DELETE /runs/:id": route({
    name: "deleteRun",
    summary: "Delete a run that has ended",
    description: "Refused with 409 and the reason if the run is pinned, or a schedule needs it.",
    // So that a dryRun, which only a rule takes, is refused and not ignored.
    query: {},
    gives: message({ DeleteRunResponse }),
    handle: ({ id, retention }) => retention.deleteRun({ runId: id }),
  }),

  "POST /runs/:id/pin": route({
    name: "pinRun",
    summary: "Keep a run from being deleted",
    gives: message({ PinRunResponse }),
    handle: ({ id, retention }) => retention.pinRun({ runId: id }),
  }),

  "POST /runs/:id/unpin": route({
    name: "unpinRun",
    summary: "Let a run be deleted again",
    gives: message({ UnpinRunResponse }),
    handle: ({ id, retention }) => retention.unpinRun({ runId: id }),
  }),

  "DELETE /cases/:id": route({
    name: "deleteCase",
    summary: "Delete a case, or one version of it",
    description: "Refused with 409 and the reason while a run or a schedule needs it.",
    query: { version: wholeNumber.optional().describe("Every version by default") },
    gives: message({ DeleteCaseResponse }),
    handle: ({ id, query, retention, transfer }) =>
      retention.deleteCase({ caseId: id, version: query.version }, transfer),
  }),

  "POST /retention/apply": route({
    name: "applyRetention",
    summary: "Delete old runs and unused blobs, or tell what would be deleted",
    query: {},
    takes: message({ ApplyRetentionRequest }),
    gives: message({ ApplyRetentionResponse }),
    handle: ({ body, retention, transfer }) =>
      retention.applyRetention(body, { ...transfer, timeoutSeconds: RETENTION_SECONDS }),
  }),
};
