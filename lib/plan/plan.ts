import { z } from "zod";
import { type Case, caseSchema, levelMonthsOf } from "../case/case.js";
import { LIMIT_NAMES, PENALTY_NAMES, UNITS } from "./limits.js";
import { originSchema } from "./origin.js";

export const PLAN_FORMAT_VERSION = 1;

const monthly = (meaning: string) => z.array(z.number()).describe(`${meaning}; one value a month`);
type Figures = z.ZodArray<z.ZodNumber>;
const month = z.string().describe("YYYY-MM");

const status = z
  .enum(["optimal", "infeasible", "iterationLimit", "timeLimit", "cancelled", "stalled", "simulated"])
  .describe("Why the solver stopped, or `simulated` for a given schedule. Only an optimal plan is fit to operate by");

const limitMiss = z.object({
  limit: z.enum(LIMIT_NAMES).describe("`water` is withdrawal or negative inflow that the river cannot supply"),
  id: z.string().describe("The hydro plant, subsystem, line or group limit"),
  month,
  level: z.string().describe("The load level's id, for a limit that holds in each level").optional(),
  amount: z.number().describe("By how much the limit is missed, in `unit`"),
  unit: z.enum(UNITS),
  message: z.string().describe("The same in words"),
});

const paidPenalty = limitMiss.pick({ limit: true, id: true }).extend({
  cost: z.number().describe("R$, discounted, over all months and levels"),
  unavoidable: z.number().describe("R$ of that cost that no schedule could avoid. It is a lower bound"),
});

const adjustment = z.object({
  cause: z
    .enum(["overflow", "shortage", "turbines", "curtailment"])
    .describe("A shortage cuts the release, an overflow adds spill, and the others turn turbined flow into spill"),
  id: z.string().describe("The hydro plant"),
  month,
  amount: z.number().describe("m³/s"),
  message: z.string().describe("The same in words"),
});

const iteration = z.object({
  iteration: z.number().int(),
  phase: z
    .enum(["adaptive", "monotone", "restoration", "diagnosis"])
    .describe("How the barrier is driven, or what is minimised in place of the cost"),
  objective: z.number().describe("R$ in the adaptive and monotone phases; a weighted violation in the others"),
  primalInfeasibility: z.number().describe("Largest equation error, in the solver's scaled units"),
  dualInfeasibility: z.number().describe("Largest gradient of the Lagrangian, in the solver's scaled units"),
  barrier: z.number().describe("The barrier parameter of the step that led here"),
  primalStep: z.number(),
  dualStep: z.number(),
  hessianShift: z.number().describe("What inertia correction added to the Hessian's diagonal"),
});

/** The same fields in each load level. The element's own are then their means, weighted by the levels' shares. */
const byLevel = <Field extends string>(...fields: Field[]) =>
  z
    .record(
      z.string(),
      z.object(Object.fromEntries(fields.map((field) => [field, z.array(z.number())])) as Record<Field, Figures>),
    )
    .describe("By load level's id: the same figures, in each of the first months that have levels")
    .optional();

const hydroPlant = z.object({
  id: z.string(),
  volume: monthly("hm³ at the month's end"),
  turbined: monthly("m³/s"),
  spilled: monthly("m³/s"),
  generation: monthly("MW"),
  waterShortfall: monthly("m³/s of withdrawal or negative inflow that the river could not supply"),
  waterValue: monthly("R$/hm³, undiscounted: what one more hm³ arriving in the month would save"),
  byLevel: byLevel("turbined", "spilled", "generation"),
});

const line = z.object({
  id: z.string(),
  flow: monthly("MW, negative when it runs backwards"),
  congestionPrice: monthly("R$/MWh, undiscounted: what one more MW of the binding limit would save"),
  byLevel: byLevel("flow", "congestionPrice"),
});

const thermalPlant = z.object({ id: z.string(), generation: monthly("MW"), byLevel: byLevel("generation") });

const groupLimit = z.object({
  id: z.string(),
  value: monthly("The weighted sum"),
  price: monthly("R$, undiscounted: what easing the limit by one unit would save in an hour, or for volumes in all"),
  byLevel: byLevel("value", "price"),
});

const subsystem = z.object({
  id: z.string(),
  marginalCost: monthly("R$/MWh, undiscounted"),
  deficit: monthly("MW"),
  surplus: monthly("MW"),
  storedEnergy: monthly("MW-month at the month's end"),
  maxStoredEnergy: monthly("MW-month with every reservoir at the month's maximum volume"),
  byLevel: byLevel("marginalCost", "deficit", "surplus"),
});

export const planSchema = z.object({
  formatVersion: z.literal(PLAN_FORMAT_VERSION),
  name: z.string().describe("The case's name"),
  horizon: z.object({ start: month, months: z.number().int() }),
  status,
  cost: z.number().describe("R$, discounted to the first month"),
  costBreakdown: z
    .object({
      thermal: z.number(),
      deficit: z.number(),
      surplus: z.number(),
      water: z.number(),
      outflow: z.number(),
      finalVolume: z.number(),
      groupLimits: z.number().describe("Penalties, where the case has group limits").optional(),
      futureCost: z.number().describe("Where the case has one").optional(),
    })
    .describe("R$, discounted; surplus, water, outflow and finalVolume are penalties"),
  iterations: z.number().int(),
  solveSeconds: z.number().describe("From the parsed case to the plan"),
  residuals: z
    .object({
      waterBalance: z.number().describe("m³/s"),
      powerBalance: z.number().describe("MW"),
      loopLaw: z.number().describe("MW × p.u."),
      limits: z.number().describe("Hard limits, each in its own unit"),
    })
    .describe("The largest errors, recomputed from the plan's own figures"),
  missedLimits: z.array(limitMiss).describe("Soft limits that the plan pays to miss, dearest first"),
  penalties: z.array(paidPenalty).describe("What each of those limits costs, dearest first; absent if none").optional(),
  conflicts: z
    .array(limitMiss)
    .describe("When infeasible: the hard limits that must give way, worst first. When simulated: those broken"),
  opposingLimits: z
    .array(limitMiss.pick({ limit: true, id: true, month: true, level: true, message: true }))
    .describe("When infeasible: limits that hold and stand in the way of those, most telling first"),
  adjustments: z.array(adjustment).describe("From a simulation: where it left the schedule, largest first").optional(),
  convergence: z.array(iteration),
  hydroPlants: z.array(hydroPlant),
  thermalPlants: z.array(thermalPlant),
  lines: z.array(line),
  subsystems: z.array(subsystem),
  groupLimits: z.array(groupLimit).describe("Where the case has any").optional(),
  origin: originSchema.optional(),
  case: caseSchema.describe("In a saved plan: the case that was solved, without its inflow record").optional(),
});

/** How every plant and line runs in every month, what that costs, and the prices that follow. */
export type Plan = z.infer<typeof planSchema>;
/** One iteration of the solver. */
export type Progress = z.infer<typeof iteration>;
export type PlanStatus = z.infer<typeof status>;
export type Adjustment = z.infer<typeof adjustment>;
export type LimitMiss = z.infer<typeof limitMiss>;
/** What a plan pays for missing one soft limit of one plant, subsystem or group. */
export type PaidPenalty = z.infer<typeof paidPenalty>;

/** The lists that a plan has in common with its case, element for element. */
export const PLAN_LISTS = ["subsystems", "hydroPlants", "thermalPlants", "lines", "groupLimits"] as const;

const UNSAVED_FIELDS = [
  "$schema",
  "inflowRecordStart",
  "inflowRecord",
  "provisionalInflows",
  "recentInflows",
  "forecastMonths",
  "addedDemand",
];
const OPTIONAL_LISTS = ["lines", "thermalPlants", "deficitTiers", "areaPolynomial", "groupLimits", "futureCost"];

/** The plan as it is saved: with the demand, limits and names that a reader needs beside its figures. */
export function withCase(plan: Plan, input: Case): Plan {
  return { ...plan, case: savedCase(input) };
}

export const savedCase = (input: Case): Case => JSON.parse(JSON.stringify(input, savedField));

/** A case has one saved form, whether it came from a file or from the services: no empty list, no series of one. */
function savedField(this: object, field: string, value: unknown): unknown {
  // "post" may also be the id of a plant or a level, as a key.
  if (field === "post" && "forebayPolynomial" in this) return undefined;
  if (UNSAVED_FIELDS.includes(field)) return undefined;
  if (!Array.isArray(value)) return value;
  if (value.length === 0 && OPTIONAL_LISTS.includes(field)) return undefined;
  return value.length === 1 && typeof value[0] === "number" && !field.endsWith("Polynomial") ? value[0] : value;
}

/** What shows that a case is not the one that a plan was made from, if anything does. */
export function caseMismatch(plan: Plan, input: Case): string | undefined {
  const { start, months } = plan.horizon;
  if (input.horizon.start !== start || input.horizon.months !== months) {
    return `its horizon is not the plan's ${months} months from ${start}`;
  }
  for (const list of PLAN_LISTS) {
    const [given, planned] = [input[list] ?? [], plan[list] ?? []];
    const isSame = given.length === planned.length && given.every(({ id }, index) => id === planned[index].id);
    if (!isSame) return `its ${list} are not the plan's, in the plan's order`;
  }
  const byLevel = plan.subsystems[0]?.byLevel ?? {};
  const levelMonths = levelMonthsOf(input);
  const levels = levelMonths > 0 ? (input.loadLevels ?? []) : [];
  const hasSameLevels =
    levels.length === Object.keys(byLevel).length &&
    levels.every(({ id }) => byLevel[id]?.marginalCost?.length === levelMonths);
  if (!hasSameLevels) return "its load levels, or the months that have them, are not the plan's";
  return undefined;
}

/** R$ of a cost that pay for soft limits missed. */
export function penaltyCostOf(costBreakdown: Plan["costBreakdown"]): number {
  return PENALTY_NAMES.reduce((sum, penalty) => sum + costBreakdown[penalty], costBreakdown.groupLimits ?? 0);
}
