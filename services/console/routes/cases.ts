import { status } from "@grpc/grpc-js";
import { uploadMessages } from "../../../lib/client/upload.js";
import { ListCasesResponse, UploadCaseResponse } from "../../../lib/contracts/generated/jusante/v1/ingestion.js";
import { SendDataRequest, SendDataResponse } from "../../../lib/contracts/generated/jusante/v1/scheduler.js";
import { loadOptionsToMessage } from "../../../lib/contracts/load-options.js";
import { RpcError } from "../../../lib/platform/grpc/rpc-error.js";
import { TooLarge } from "../failure.js";
import { downloadCase } from "./downloads.js";
import { file, readForm } from "./form.js";
import { oneOf, PAGE, readFields, text, wholeNumber } from "./input.js";
import type { Routes } from "./route.js";

const TABLES = {
  inflows: file.optional(),
  inflowKind: oneOf(["natural", "incremental"]).optional(),
  volumes: file.optional(),
  demand: file.optional(),
};
const UPLOAD = {
  file,
  caseId: text.default(""),
  months: wholeNumber.optional(),
  levelMonths: wholeNumber.optional(),
  physicalOnly: oneOf(["true", "false"])
    .transform((word) => word === "true")
    .optional(),
  inflowYear: text.optional(),
  finalStorage: text.optional(),
  deck: text.optional(),
  ...TABLES,
};

export function caseRoutes(maxUploadBytes: number): Routes {
  return {
    async "POST /cases"({ request, ingestion, transfer }) {
      const { file, caseId, inflowYear, finalStorage, ...rest } = await readForm(request, UPLOAD, maxUploadBytes);
      const options = { ...loadOptionsToMessage(rest), inflowYear, finalStorage };
      const stored = await ingestion.uploadCase(uploadMessages(file, caseId, options), transfer).catch((error) => {
        throw error instanceof RpcError && error.code === status.RESOURCE_EXHAUSTED
          ? new TooLarge(error.details)
          : error;
      });
      return UploadCaseResponse.toJSON(stored);
    },

    "GET /cases": async ({ request, ingestion }) =>
      ListCasesResponse.toJSON(await ingestion.listCases(readFields(request.query, PAGE))),

    "GET /cases/:id": (call) =>
      downloadCase(call, call.id, readFields(call.request.query, { version: wholeNumber.default(0) }).version),

    async "POST /cases/:id/data"({ request, id, scheduler, transfer }) {
      const tables = loadOptionsToMessage(await readForm(request, TABLES, maxUploadBytes));
      return SendDataResponse.toJSON(
        await scheduler.sendData(SendDataRequest.create({ caseId: id, ...tables }), transfer),
      );
    },
  };
}
