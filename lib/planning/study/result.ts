import { z } from "zod";
import { originSchema } from "../../plan/origin.js";

export const STUDY_FORMAT_VERSION = 1;

export const failure = z.enum(["infeasible", "iterationLimit", "timeLimit", "cancelled", "stalled", "failed"]);

export const monthly = (meaning: string) => z.array(z.number()).describe(`${meaning}; one value a month`);

/** The same figures describe one plan and, as distributions, all of them. */
const figures = <Figure extends z.ZodType>(figure: (meaning: string) => Figure) => ({
  marginalCost: figure("R$/MWh, undiscounted"),
  storedEnergy: figure("MW-month at the month's end"),
  hydroGeneration: figure("MW"),
  thermalGeneration: figure("MW"),
  deficit: figure("MW"),
});

const distribution = <Value extends z.ZodType>(value: Value) =>
  z.object({ mean: value, min: value, p5: value, p25: value, p50: value, p75: value, p95: value, max: value });

const scenario = z.string().describe("The scenario's name: an inflow year, or its name in the table");

const probability = z.number().describe("The scenario's, if it has one; the statistics are weighed by it").optional();

const optimalMember = z.object({
  scenario,
  probability,
  status: z.literal("optimal"),
  cost: z.number().describe("R$, discounted to the first month"),
  penalties: z.number().describe("R$ of that cost that pay for soft limits missed"),
  subsystems: z.array(z.object({ id: z.string(), ...figures(monthly) })),
});

const failedMember = z.object({
  scenario,
  probability,
  status: failure.describe("The plan's status, or `failed` where there was no plan"),
  reason: z.string(),
});

const fans = z.object({
  ...figures((meaning) => distribution(z.array(z.number())).describe(`${meaning}; one value a month`)),
  deficitRisk: z.number().describe("Share of the optimal members with a deficit in any month, from 0 to 1"),
  monthlyDeficitRisk: monthly("Share of the optimal members with a deficit in the month"),
  demand: monthly("MW"),
  maxStoredEnergy: monthly("MW-month with every reservoir at the month's maximum volume"),
});

const statistics = z.object({
  members: z.number().int().describe("How many members the statistics cover"),
  cost: distribution(z.number()).describe("R$, discounted to the first month"),
  system: fans.describe("The subsystems' sum in each member; marginal costs are weighted by demand"),
  subsystems: z.array(z.object({ id: z.string(), name: z.string().optional(), ...fans.shape })),
});

export const studySchema = z.object({
  formatVersion: z.literal(STUDY_FORMAT_VERSION),
  kind: z.literal("study"),
  name: z.string().describe("The case's name"),
  horizon: z.object({ start: z.string().describe("YYYY-MM"), months: z.number().int() }),
  statistics: statistics.describe("Over the optimal members alone; absent if there is none").optional(),
  members: z.array(z.union([optimalMember, failedMember])).describe("One for each scenario, in their order"),
  origin: originSchema.optional(),
});

/** One plan for each scenario of inflows, and their statistics. Each plan knows its own future. */
export type Study = z.infer<typeof studySchema>;
export type StudyMember = Study["members"][number];
export type OptimalMember = z.infer<typeof optimalMember>;
export type Fans = z.infer<typeof fans>;
export type Distribution = z.infer<typeof statistics>["cost"];
