import { status } from "@grpc/grpc-js";
import { caseSchema } from "../../../lib/case/case.js";
import { uploadMessages } from "../../../lib/client/upload.js";
import { ListCasesResponse, UploadCaseResponse } from "../../../lib/contracts/generated/jusante/v1/ingestion.js";
import { SendDataRequest, SendDataResponse } from "../../../lib/contracts/generated/jusante/v1/scheduler.js";
import { loadOptionsToMessage } from "../../../lib/contracts/load-options.js";
import { RpcError } from "../../../lib/platform/grpc/rpc-error.js";
import { TooLarge } from "../failure.js";
import { json, message } from "./content.js";
import { downloadCase } from "./downloads.js";
import { file, form } from "./form.js";
import { flag, oneOf, PAGE, text, wholeNumber } from "./input.js";
import { type Routes, route } from "./route.js";

const TABLES = {
  inflows: file.optional().describe("A table of inflows, in m³/s"),
  inflowKind: oneOf(["natural", "incremental"]).optional().describe("What the table of inflows holds"),
  volumes: file.optional().describe("A table of observed volumes, in hm³ or % of the useful volume"),
  demand: file.optional().describe("A table of demand, in MW"),
};
const UPLOAD = {
  file: file.describe("A JSON case, a workbook, or a zip of a deck or of CSV files"),
  caseId: text.default("").describe("The case of which this becomes a version"),
  months: wholeNumber.optional().describe("Keeps only the first months"),
  levelMonths: wholeNumber.optional().describe("How many of the first months have load levels"),
  physicalOnly: flag.optional().describe("Takes a deck without its load levels and operating limits"),
  inflowYear: text.optional().describe("The year of the record from which inflows are taken, or `mean`"),
  finalStorage: text
    .optional()
    .describe("How full the reservoirs must end: a percentage of their useful volume, or `initial`"),
  deck: text.optional().describe("A part of the deck's name, where the zip holds several"),
  ...TABLES,
};

export function caseRoutes(maxUploadBytes: number): Routes {
  return {
    "POST /cases": route({
      name: "uploadCase",
      summary: "Store a case",
      description: "Safe to repeat: an upload that equals its case's latest version returns that version.",
      takes: form(UPLOAD, maxUploadBytes),
      gives: message({ UploadCaseResponse }),
      handle({ body: { file, caseId, inflowYear, finalStorage, ...rest }, ingestion, transfer }) {
        const options = { ...loadOptionsToMessage(rest), inflowYear, finalStorage };
        return ingestion.uploadCase(uploadMessages(file, caseId, options), transfer).catch((error) => {
          throw error instanceof RpcError && error.code === status.RESOURCE_EXHAUSTED
            ? new TooLarge(error.details)
            : error;
        });
      },
    }),

    "GET /cases": route({
      name: "listCases",
      summary: "List the stored cases' versions",
      query: PAGE,
      gives: message({ ListCasesResponse }),
      handle: ({ query, ingestion }) => ingestion.listCases(query),
    }),

    "GET /cases/:id": route({
      name: "getCase",
      summary: "Get a case's file",
      query: { version: wholeNumber.default(0).describe("The latest by default") },
      gives: json({ CaseFile: caseSchema }),
      handle: (call) => downloadCase(call, call.id, call.query.version),
    }),

    "POST /cases/:id/data": route({
      name: "sendData",
      summary: "Send a forecast or observations to a case's schedules",
      description: "Give at least one table. If any has a fault, all are refused.",
      takes: form(TABLES, maxUploadBytes),
      gives: message({ SendDataResponse }),
      handle: ({ id, body, scheduler, transfer }) =>
        scheduler.sendData(SendDataRequest.create({ caseId: id, ...loadOptionsToMessage(body) }), transfer),
    }),
  };
}
