import { z } from "zod";
import { caseSchema } from "../lib/case/case.js";
import { planSchema } from "../lib/plan/plan.js";
import { backtestSchema } from "../lib/planning/backtest/result.js";
import { hedgeSchema } from "../lib/planning/hedge/result.js";
import { studySchema } from "../lib/planning/study/result.js";

/** What schema/ publishes, by file name. Results may gain fields, so their schemas are the open ones. */
export const SCHEMAS = {
  "case.schema.json": z.toJSONSchema(caseSchema.meta({ title: "Jusante case" })),
  "plan.schema.json": z.toJSONSchema(planSchema.meta({ title: "Jusante plan" }), { io: "input" }),
  "hedge.schema.json": z.toJSONSchema(hedgeSchema.meta({ title: "Jusante hedge" }), { io: "input" }),
  "study.schema.json": z.toJSONSchema(studySchema.meta({ title: "Jusante study" }), { io: "input" }),
  "backtest.schema.json": z.toJSONSchema(backtestSchema.meta({ title: "Jusante backtest" }), { io: "input" }),
};
