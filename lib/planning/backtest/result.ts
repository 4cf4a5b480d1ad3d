import { z } from "zod";
import { originSchema } from "../../plan/origin.js";
import { planSchema } from "../../plan/plan.js";
import { failure, monthly, studySchema } from "../study/result.js";

const month = z.string().describe("YYYY-MM");
const year = z.number().int().describe("The year on record whose inflows come in the first month");

export const FORECASTERS = ["mean", "autoregressive", "perfect"] as const;

const completedMember = z.object({
  year,
  status: z.literal("completed").describe("Every month was planned to an optimum, and then simulated"),
  cost: z.number().describe("R$, discounted to the first month: what the simulated months cost"),
  costBreakdown: planSchema.shape.costBreakdown,
  fittedTo: z
    .enum(["past", "otherYears"])
    .describe("The record before the first month, or all of it but the months tested; absent with perfect foresight")
    .optional(),
  hardLimitsMissed: z.array(month).describe("Months in which the water broke a hard limit, which has no price"),
  subsystems: z.array(
    z.object({
      id: z.string(),
      marginalCost: monthly("R$/MWh, undiscounted, in the plan made at the month's start"),
      storedEnergy: monthly("MW-month at the month's end"),
      plannedStoredEnergy: monthly("MW-month that the plan expected at the month's end"),
      hydroGeneration: monthly("MW"),
      thermalGeneration: monthly("MW"),
      deficit: monthly("MW"),
    }),
  ),
});

const failedMember = z.object({
  year,
  status: failure.describe(
    "The status of the plan or simulation that stopped the loop, or `failed` where there was none",
  ),
  reason: z.string().describe("Where the loop stopped, and why"),
});

const member = z.discriminatedUnion("status", [completedMember, failedMember]);

export const backtestSchema = z.object({
  formatVersion: z.literal(1),
  kind: z.literal("backtest"),
  name: z.string().describe("The case's name"),
  horizon: planSchema.shape.horizon,
  forecaster: z.enum(FORECASTERS),
  lookAheadMonths: z.number().int().describe("The months in each plan, the one to be applied included"),
  statistics: studySchema.shape.statistics.describe(
    "As in a study, over the completed years alone; absent if there is none",
  ),
  members: z.array(member).describe("By year, the failed ones included"),
  origin: originSchema.optional(),
});

/** What replanning every month would have cost, had the inflows of past years come again. */
export type Backtest = z.infer<typeof backtestSchema>;
export type BacktestMember = z.infer<typeof member>;
export type CompletedYear = z.infer<typeof completedMember>;
export type FailedYear = z.infer<typeof failedMember>;
export type ForecasterName = (typeof FORECASTERS)[number];
