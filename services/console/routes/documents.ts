import { status } from "@grpc/grpc-js";
import { z } from "zod";
import { InputError } from "../../../lib/case/input-error.js";
import { DIALECTS, tablesToZip, tableToCsv } from "../../../lib/formats/exports/csv.js";
import { tableNamed, tablesOf } from "../../../lib/formats/exports/tables.js";
import { tablesToXlsx } from "../../../lib/formats/exports/xlsx.js";
import { planSchema } from "../../../lib/plan/plan.js";
import { backtestSchema } from "../../../lib/planning/backtest/result.js";
import { comparePlans } from "../../../lib/planning/comparison.js";
import { isHedge } from "../../../lib/planning/expected-plan.js";
import { hedgeSchema } from "../../../lib/planning/hedge/result.js";
import { studySchema } from "../../../lib/planning/study/result.js";
import { RpcError } from "../../../lib/platform/grpc/rpc-error.js";
import { renderComparison } from "../../../lib/report/comparison.js";
import { decisionView } from "../../../lib/report/decision-view.js";
import { LANGUAGES } from "../../../lib/report/language.js";
import { renderReport } from "../../../lib/report/report.js";
import { attachment, json, page } from "./content.js";
import { downloadPlanOrHedge, downloadResult } from "./downloads.js";
import { oneOf, text } from "./input.js";
import { type Call, type Routes, route } from "./route.js";
import { comparisonSchema, decisionSchema } from "./views.js";

const MEDIA_TYPES = {
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  zip: "application/zip",
  parquet: "application/vnd.apache.parquet",
  csv: "text/csv; charset=utf-8",
};
const LANGUAGE = { language: oneOf(LANGUAGES).optional() };
const PAIR = {
  before: text.describe("The id of a plan's or a hedge's run"),
  after: text.describe("The id of another"),
};
const EXPORT = {
  format: oneOf(["xlsx", "zip", "csv", "parquet"])
    .default("xlsx")
    .describe(
      "`zip` holds CSV files. `csv` needs a `table`, and `parquet` without one gives a zip with a file for each",
    ),
  table: text.optional().describe("Only this table"),
  dialect: oneOf(DIALECTS).optional().describe("Of CSV"),
};

/** What is made from finished runs: files, reports, comparisons and exports. */
export const documentRoutes: Routes = {
  "GET /runs/:id/result": route({
    name: "getResult",
    summary: "Get a finished run's file",
    description: "Check its `status`: a run that has finished need not be optimal.",
    gives: json({ PlanFile: planSchema, HedgeFile: hedgeSchema, StudyFile: studySchema, BacktestFile: backtestSchema }),
    handle: (call) => downloadResult(call, call.id),
  }),

  "GET /runs/:id/decision": route({
    name: "getDecision",
    summary: "Get what a hedge decides for its first month",
    gives: json({ DecisionView: decisionSchema }),
    async handle(call) {
      const result = await downloadPlanOrHedge(call, call.id);
      if (!isHedge(result)) throw new RpcError(status.FAILED_PRECONDITION, `run ${call.id} is not a hedge`);
      return { decision: decisionView(result), origin: result.origin };
    },
  }),

  "GET /runs/:id/report": route({
    name: "getReport",
    summary: "Get a result's report",
    query: LANGUAGE,
    gives: page,
    handle: async (call) => renderReport(await downloadResult(call, call.id), call.query),
  }),

  "GET /runs/:id/tables": route({
    name: "listTables",
    summary: "List the tables that a result exports",
    gives: json({ TableNames: z.object({ tables: z.array(z.string()) }) }),
    handle: async (call) => ({ tables: tablesOf(await downloadResult(call, call.id)).map(({ name }) => name) }),
  }),

  "GET /runs/:id/export": route({
    name: "exportResult",
    summary: "Export a result's tables",
    query: EXPORT,
    gives: attachment(MEDIA_TYPES),
    async handle(call) {
      const { format, table, dialect } = call.query;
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
      return { name: [call.id, table].filter(Boolean).join("-"), extension, content: await write[format]() };
    },
  }),

  "GET /comparison": route({
    name: "compareRuns",
    summary: "See what moved between two plans",
    query: PAIR,
    gives: json({ Comparison: comparisonSchema }),
    handle: async (call) => comparePlans(...(await plansOf(call, call.query))),
  }),

  "GET /comparison/report": route({
    name: "getComparisonReport",
    summary: "Get the report that compares two plans",
    query: { ...PAIR, ...LANGUAGE },
    gives: page,
    async handle(call) {
      const { language, before, after } = call.query;
      return renderComparison(...(await plansOf(call, call.query)), { language, sources: [before, after] });
    },
  }),
};

function plansOf(call: Call, { before, after }: Record<keyof typeof PAIR, string>) {
  return Promise.all([downloadPlanOrHedge(call, before), downloadPlanOrHedge(call, after)]);
}
