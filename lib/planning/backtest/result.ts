import { z } from "zod";
import { caseSchema } from "../../case/case.js";
import { originSchema } from "../../plan/origin.js";
import { planSchema } from "../../plan/plan.js";
import { SCENARIO_MODELS } from "../inflows/model.js";
import { failure, monthly, studySchema } from "../study/result.js";

const month = z.string().describe("YYYY-MM");
const year = z.number().int().describe("The year on record whose inflows come in the first month");

export const FORECASTERS = ["mean", "autoregressive", "perfect"] as const;

export const POLICIES = ["mean", "conditioned", "hedge", "hedge-cvar", "perfect", "grfr", "grfr-hcbi"] as const;

const policy = z
  .enum(POLICIES)
  .describe("Plans on the long-term mean or the conditioned mean, a hedge, true inflows, or a method of the thesis");
const { costBreakdown } = planSchema.shape;
const finalStoredEnergy = z.number().describe("MW-month in all the subsystems at the last month's end");

/** What operating through one year's inflows came to. */
const operation = z.object({
  cost: z.number().describe("R$, discounted to the first month: what the simulated months cost"),
  costBreakdown,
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

const policyYear = operation.extend({
  policy,
  costBreakdown: costBreakdown.describe(
    "R$, discounted. futureCost is the worth of the final water that it lacks beside the lower bound, and may be negative",
  ),
  finalStoredEnergy,
  fallbackMonths: z
    .array(month)
    .describe("Months whose hedge did not end optimal, and that followed the conditioned mean"),
});

const lowerBound = operation.pick({ cost: true, costBreakdown: true }).extend({ finalStoredEnergy });

const completedMember = operation.extend({
  year,
  status: z.literal("completed").describe("Every month was planned to an optimum, and then simulated"),
  fittedTo: z
    .enum(["past", "otherYears"])
    .describe("The record before the first month, or all of it but the months tested; absent with perfect foresight")
    .optional(),
  provisionalMonths: z.number().int().describe("How many months had provisional inflows, if any").optional(),
  wrappedMonths: z
    .number()
    .int()
    .describe("How many lay past the record's end and came from its start, if any")
    .optional(),
  policies: z.array(policyYear).describe("Each policy's year. The member's own figures are the reference's").optional(),
  lowerBound: lowerBound.describe("With policies: one plan of all the months, which knows their inflows").optional(),
});

const meanFigures = z.object({
  cost: z.number().describe("R$, discounted: the mean over the completed years"),
  costBreakdown: costBreakdown.describe("R$, discounted: the means over those years"),
  finalStoredEnergy: z.number().describe("MW-month: the mean over those years"),
  worstYear: z.object({ year, cost: z.number() }).describe("The dearest of those years, and its cost in R$"),
});

const policyFigures = meanFigures.extend({
  policy,
  deficitRisk: z.number().describe("Share of the years with a deficit in any month, from 0 to 1"),
  difference: z
    .object({
      mean: z.number(),
      interval: z
        .object({ low: z.number(), high: z.number() })
        .describe("Of the mean, at 95 % by Student's t; absent with one year")
        .optional(),
      cheaperYears: z.number().int().describe("In how many years it costs less than the reference"),
    })
    .describe("R$: its cost less the reference's, paired by year; absent for the reference")
    .optional(),
  gapClosed: z
    .number()
    .describe("The share that it saves of the reference's mean cost above the lower bound; absent if there is no gap")
    .optional(),
});

const comparison = z.object({
  reference: policy.describe("What the others are measured against: conditioned if it ran, and else the first"),
  scenarioCount: z.number().int().describe("In each hedge, and in the plans that value the water"),
  scenarioModel: z.enum(SCENARIO_MODELS),
  seed: z.number().int(),
  risk: caseSchema.shape.risk.describe("That of hedge-cvar, if it ran"),
  policies: z.array(policyFigures).describe("In the order asked for; empty if no year was completed"),
  lowerBound: meanFigures.optional(),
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
  forecaster: z.enum(FORECASTERS).describe("With policies, the one nearest to the reference"),
  lookAheadMonths: z
    .number()
    .int()
    .describe("The months in each plan, the one to be applied included. With policies, the least"),
  comparison: comparison.describe("Where policies ran side by side, each following the month's real inflow").optional(),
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
export type OperatedYear = z.infer<typeof operation>;
export type PolicyYear = z.infer<typeof policyYear>;
export type PolicyComparison = z.infer<typeof comparison>;
export type PolicyName = (typeof POLICIES)[number];
export type ForecasterName = (typeof FORECASTERS)[number];
