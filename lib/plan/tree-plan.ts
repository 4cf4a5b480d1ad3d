import { z } from "zod";
import { planSchema } from "./plan.js";

const { status, iterations, solveSeconds, convergence, conflicts, opposingLimits } = planSchema.shape;
const scenario = z.string().describe("The scenario's id: the first, if several share the month").optional();

const scenarioPlan = z.object({
  id: z.string(),
  probability: z.number(),
  riskWeight: z
    .number()
    .describe("Its probability as the CVaR adjusts it: what one more R$ of its own costs adds to `cost`"),
  inflows: z
    .record(z.string(), z.array(z.number()))
    .describe("m³/s, incremental, by hydro plant's id; one value a month"),
  plan: planSchema.omit({ case: true, origin: true }).describe("With its own cost. The solver's effort is the hedge's"),
});

export const treePlanSchema = z.object({
  status,
  cost: z.number().describe("R$, discounted: (1 − lambda) × the mean + lambda × the CVaR of the scenarios' costs"),
  expectedCost: z.number().describe("R$, discounted: the mean of the scenarios' costs"),
  sharedMonths: z.number().int().describe("How many first months have one decision in all the scenarios"),
  iterations,
  solveSeconds,
  conflicts: z.array(conflicts.element.extend({ scenario })).describe("When infeasible: as in a plan"),
  opposingLimits: z.array(opposingLimits.element.extend({ scenario })).describe("When infeasible: as in a plan"),
  convergence,
  scenarios: z.array(scenarioPlan).describe("In the order in which they were given"),
});

/** A plan for each scenario, made together, so that those which cannot yet be told apart decide alike. */
export type TreePlan = z.infer<typeof treePlanSchema>;
