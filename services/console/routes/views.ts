// The replies that are neither messages nor files. The compiler holds them to what the routes give.
import { z } from "zod";
import { originSchema } from "../../../lib/plan/origin.js";
import { planSchema } from "../../../lib/plan/plan.js";

const figure = (meaning: string) => z.number().describe(meaning);
const element = { id: z.string(), name: z.string() };

const balance = z.object({
  marginalCost: figure("R$/MWh"),
  hydroGeneration: figure("MW"),
  thermalGeneration: figure("MW"),
  deficit: figure("MW"),
  storedEnergy: figure("MW-month"),
  maxStoredEnergy: figure("MW-month"),
});
const subsystem = balance.extend({
  ...element,
  demand: figure("MW"),
  levelCosts: z.array(z.number()).describe("R$/MWh, in the order of `levels`"),
});
const thermalPlant = z.object({
  ...element,
  subsystem: z.string(),
  state: z.enum(["dispatched", "inflexible", "off"]),
  generation: figure("MW"),
  minGeneration: figure("MW"),
  maxGeneration: figure("MW"),
  cost: figure("R$/MWh of its last MW"),
});
const reservoir = z.object({
  ...element,
  subsystem: z.string(),
  capacity: figure("MWh that its useful volume gives on the way to the sea"),
  initial: figure("% of the useful volume, at the month's start"),
  target: figure("% of the useful volume, at the month's end"),
  volume: figure("hm³ at the month's end"),
  waterValue: figure("R$/hm³"),
  energyValue: figure("The water value in R$/MWh. Absent if the water passes no turbine").optional(),
});

export const decisionSchema = z.object({
  decision: z
    .object({
      month: z.string().describe("YYYY-MM"),
      levels: z.array(z.string()).describe("The names of the load levels"),
      system: balance,
      subsystems: z.array(subsystem).describe("Without the transit nodes"),
      running: z.array(thermalPlant).describe("Cheapest first"),
      idle: z.array(thermalPlant).describe("Cheapest first"),
      reservoirs: z.array(reservoir).describe("The large ones, largest first"),
      missedLimits: planSchema.shape.missedLimits,
    })
    .describe("Absent unless the hedge is optimal and its scenarios share the first month")
    .optional(),
  origin: originSchema.optional(),
});

const move = z.object({
  list: z.string().describe("The element's list in a plan, such as `hydroPlants`"),
  id: z.string(),
  quantity: z.string().describe("The series, such as `marginalCost`"),
  month: z.string().describe("In which the series moved most, as YYYY-MM"),
  before: z.number(),
  after: z.number(),
  unit: z.string(),
});

export const comparisonSchema = z.object({
  costBefore: figure("R$, over its own horizon"),
  costAfter: figure("R$, over its own horizon"),
  sameHorizon: z.boolean().describe("Only then can the costs be compared"),
  shared: planSchema.shape.horizon.describe("The months that both plans cover, if any").optional(),
  moves: z.array(move).describe("Largest first, as a share of the largest figure in the same unit"),
  warnings: z.array(z.string()).describe("What else makes the plans unlike. They call the first A and the second B"),
});
