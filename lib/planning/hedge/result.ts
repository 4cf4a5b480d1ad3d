import { z } from "zod";
import { caseSchema } from "../../case/case.js";
import { originSchema } from "../../plan/origin.js";
import { planSchema } from "../../plan/plan.js";
import { treePlanSchema } from "../../plan/tree-plan.js";
import { SCENARIO_MODELS } from "../inflows/model.js";
import { studySchema } from "../study/result.js";

export const ENDINGS = ["computed", "case"] as const;

const assumptions = z.object({
  scenarios: z
    .enum([...SCENARIO_MODELS, "given"])
    .describe("Drawn from PAR(p)-A, rescaled from the years on record, or given by the user"),
  seed: z.number().int().describe("Of scenarios that were drawn").optional(),
  drawn: z.number().int().describe("How many were drawn before the reduction").optional(),
  recentInflow: z
    .number()
    .describe("The inflow energy of the months before the horizon, over its long-term mean; absent if unknown")
    .optional(),
  firstMonth: z
    .enum(["forecast", "conditionedMean", "mixed"])
    .describe(
      "For scenarios that were drawn: where the first month's inflows come from; mixed if only some have a forecast",
    )
    .optional(),
  ending: z
    .enum(ENDINGS)
    .describe("What the water left is worth: cuts computed from plans of the following years, or as the case has it"),
  endingPlans: z
    .object({
      until: z.string().describe("Their last month, as YYYY-MM"),
      count: z.number().int(),
      failed: z.number().int().describe("Those that did not end optimal, for which a neighbouring plan stood in"),
    })
    .describe("The plans that a computed ending comes from")
    .optional(),
});

export const hedgeSchema = z.object({
  formatVersion: z.literal(1),
  kind: z.literal("hedge"),
  name: z.string().describe("The case's name"),
  horizon: planSchema.shape.horizon,
  ...treePlanSchema.shape,
  totalSeconds: z
    .number()
    .describe("The whole time: `solveSeconds`, the drawing of scenarios, and the other plans that were made")
    .optional(),
  assumptions: assumptions.describe("The choices that `case` does not show, whether given or defaults"),
  statistics: studySchema.shape.statistics.describe("When optimal: as in a study, weighted by the probabilities"),
  meanPlan: treePlanSchema.shape.scenarios.element.shape.plan
    .describe("When optimal: the same case planned for the scenarios' mean inflows alone")
    .optional(),
  case: caseSchema.describe("As solved, with its risk, level months and future cost, and without its inflow record"),
  origin: originSchema.optional(),
});

/** One decision for the months that all the scenarios share, and each scenario's plan after them. */
export type Hedge = z.infer<typeof hedgeSchema>;
