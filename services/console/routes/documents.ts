import { status } from "@grpc/grpc-js";
import { InputError } from "../../../lib/case/input-error.js";
import { DIALECTS, tablesToZip, tableToCsv } from "../../../lib/formats/exports/csv.js";
import { tableNamed, tablesOf } from "../../../lib/formats/exports/tables.js";
import { tablesToXlsx } from "../../../lib/formats/exports/xlsx.js";
import { comparePlans } from "../../../lib/planning/comparison.js";
import { isHedge } from "../../../lib/planning/expected-plan.js";
import { RpcError } from "../../../lib/platform/grpc/rpc-error.js";
import { renderComparison } from "../../../lib/report/comparison.js";
import { decisionView } from "../../../lib/report/decision-view.js";
import { LANGUAGES } from "../../../lib/report/language.js";
import { renderReport } from "../../../lib/report/report.js";
import { downloadPlanOrHedge, downloadResult } from "./downloads.js";
import { oneOf, readFields, text } from "./input.js";
import type { Call, Routes } from "./route.js";

const HTML = "text/html; charset=utf-8";
const MEDIA_TYPES = {
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  zip: "application/zip",
  parquet: "application/vnd.apache.parquet",
  csv: "text/csv; charset=utf-8",
};
const LANGUAGE = { language: oneOf(LANGUAGES).optional() };
const PAIR = { before: text, after: text };
const EXPORT = {
  format: oneOf(["xlsx", "zip", "csv", "parquet"]).default("xlsx"),
  table: text.optional(),
  dialect: oneOf(DIALECTS).optional(),
};

/** What is made from finished runs: files, reports, comparisons and exports. */
export const documentRoutes: Routes = {
  "GET /runs/:id/result": (call) => downloadResult(call, call.id),

  async "GET /runs/:id/decision"(call) {
    const result = await downloadPlanOrHedge(call, call.id);
    if (!isHedge(result)) throw new RpcError(status.FAILED_PRECONDITION, `run ${call.id} is not a hedge`);
    return { decision: decisionView(result), origin: result.origin };
  },

  async "GET /runs/:id/report"(call) {
    const options = readFields(call.request.query, LANGUAGE);
    const report = renderReport(await downloadResult(call, call.id), options);
    call.reply.type(HTML);
    return report;
  },

  "GET /runs/:id/tables": async (call) => ({
    tables: tablesOf(await downloadResult(call, call.id)).map(({ name }) => name),
  }),

  async "GET /runs/:id/export"(call) {
    const { format, table, dialect } = readFields(call.request.query, EXPORT);
    if (format === "csv" && table === undefined)
      throw new InputError([{ place: "table", cause: "must be given for format=csv" }]);
    const all = tablesOf(await downloadResult(call, call.id));
    const tables = table === undefined ? all : [tableNamed(all, table)];
    const write = {
      xlsx: () => tablesToXlsx(tables),
      zip: () => tablesToZip(tables, dialect),
      csv: () => tableToCsv(tables[0], dialect),
      async parquet() {
        const { tablesToParquetZip, tableToParquet } = await import("../../../lib/formats/exports/parquet.js");
        return table === undefined ? tablesToParquetZip(tables) : tableToParquet(tables[0]);
      },
    };
    const extension = format === "parquet" && table === undefined ? "zip" : format;
    const content = await write[format]();
    const name = [call.id, table]
      .filter(Boolean)
      .join("-")
      .replace(/[^\w-]/g, "_");
    call.reply
      .type(MEDIA_TYPES[extension])
      .header("content-disposition", `attachment; filename="${name}.${extension}"`);
    return content;
  },

  "GET /comparison": async (call) => comparePlans(...(await plansOf(call, readFields(call.request.query, PAIR)))),

  async "GET /comparison/report"(call) {
    const { language, ...pair } = readFields(call.request.query, { ...PAIR, ...LANGUAGE });
    const report = renderComparison(...(await plansOf(call, pair)), { language, sources: [pair.before, pair.after] });
    call.reply.type(HTML);
    return report;
  },
};

function plansOf(call: Call, { before, after }: Record<keyof typeof PAIR, string>) {
  return Promise.all([downloadPlanOrHedge(call, before), downloadPlanOrHedge(call, after)]);
}
