import { z } from "zod";
import { byLevel, code, id, month, name, nonNegative, number, polynomial, series, text } from "./fields.js";
import { groupLimit } from "./group-limit.js";
import { SIZE_LIMITS } from "./size-limits.js";

export const CASE_FORMAT_VERSION = 1;

const penalties = z.strictObject({
  surplus: nonNegative("R$/MWh generated above demand").optional(),
  outflow: nonNegative("R$/hm³ short of minOutflow").optional(),
  finalVolume: nonNegative("R$/hm³ short of minFinalVolume").optional(),
  water: nonNegative("R$/hm³ of withdrawal or negative inflow that the river cannot supply").optional(),
});

const deficitTier = z.strictObject({
  depth: series("Share of demand that this tier may leave unserved", z.number().nonnegative()),
  cost: series("R$/MWh"),
});

const subsystemFields = z.strictObject({
  id,
  name,
  demand: series("MW; a subsystem without it is a transit node").optional(),
  addedDemand: series("MW of demand that ONS's load leaves out, as Paraguay's; has no effect on the plan").optional(),
  fixedGeneration: series("MW from sources that are not dispatched").optional(),
  deficitTiers: z.array(deficitTier).describe("Without them, demand must be met in full").optional(),
});

const lineFields = z.strictObject({
  id,
  from: text.describe("A subsystem's id"),
  to: text.describe("A subsystem's id"),
  minFlow: series("MW, negative when it runs backwards; no bound if absent").optional(),
  maxFlow: series("MW; no bound if absent").optional(),
  reactance: number("p.u.; the loop law holds around each loop of lines that all have one").optional(),
});

const thermalPlantFields = z.strictObject({
  id,
  name,
  code,
  subsystem: text.describe("A subsystem's id"),
  minGeneration: series("MW").optional(),
  maxGeneration: series("MW"),
  cost: series("R$/MWh").optional(),
  quadraticCost: series("R$/MWh per MW: the slope of the marginal cost").optional(),
});

const turbineLimit = z.strictObject({
  ratedHead: nonNegative("m: the least head at which maxTurbined can be reached"),
  exponent: z.number().positive().describe("turbined ≤ maxTurbined × (head / ratedHead)^exponent"),
});

const hydroPlantFields = z.strictObject({
  id,
  name,
  code,
  post: z.number().int().min(1).max(999_999).describe("The gauging post of its flows in a deck").optional(),
  subsystem: text.describe("A subsystem's id"),
  downstream: text.describe("The id of the hydro plant that receives this one's outflow").optional(),
  productivity: nonNegative("MW per m³/s per m of head"),
  forebayPolynomial: polynomial("Volume in hm³ to water level in m"),
  tailracePolynomial: polynomial("Outflow in m³/s to tailrace level in m"),
  tailraceValidUpTo: nonNegative("m³/s past which the tailrace follows its tangent").optional(),
  meanTailraceLevel: series("m; used only for stored energy").optional(),
  headLoss: number("m").optional(),
  headLossFraction: z.number().lt(1).describe("Share of the gross head that is lost").optional(),
  spillRaisesTailrace: z.boolean().describe("True if absent").optional(),
  areaPolynomial: polynomial("Water level in m to lake area in km²").optional(),
  turbineLimit: turbineLimit.describe("Lowers the turbines' flow limit when the head is low").optional(),
  deadVolume: number("hm³ at 0 % of the useful volume; the month's minVolume if absent").optional(),
  fullVolume: number("hm³ at 100 % of the useful volume; the month's maxVolume if absent").optional(),
  initialVolume: number("hm³; may lie outside the first month's limits"),
  minFinalVolume: number("hm³ at the end of the last month").optional(),
  minVolume: series("hm³ at the month's end"),
  maxVolume: series("hm³ at the month's end"),
  inflow: series("m³/s, incremental: without what comes from plants upstream; may be negative"),
  withdrawal: series("m³/s taken for other uses").optional(),
  minTurbined: series("m³/s").optional(),
  maxTurbined: series("m³/s"),
  maxSpilled: series("m³/s; no bound if absent", z.number().nonnegative()).optional(),
  minOutflow: series("m³/s, turbined and spilled together").optional(),
  maxGeneration: series("MW; no bound if absent").optional(),
  evaporation: series("mm a month").optional(),
  inflowRecord: z
    .array(z.number())
    .min(12)
    .max(SIZE_LIMITS.recordMonths)
    .describe("m³/s, incremental, in every month from inflowRecordStart; has no effect on the plan")
    .optional(),
  provisionalInflows: z
    .array(z.number())
    .min(1)
    .max(SIZE_LIMITS.recordMonths)
    .describe("m³/s, incremental, in the months after inflowRecord that are not yet official; only backtests use it")
    .optional(),
  recentInflows: z
    .array(z.number().nullable())
    .min(1)
    .max(12)
    .describe(
      "m³/s, incremental, in the months up to the horizon, oldest first; null if unknown. Scenarios follow from it",
    )
    .optional(),
  forecastMonths: z
    .number()
    .int()
    .min(0)
    .max(SIZE_LIMITS.months)
    .describe("This many first months of inflow are a forecast, which drawn scenarios keep")
    .optional(),
});

const subsystem = subsystemFields.extend({
  byLevel: byLevel(subsystemFields.pick({ demand: true, fixedGeneration: true })),
});
const line = lineFields.extend({ byLevel: byLevel(lineFields.pick({ minFlow: true, maxFlow: true })) });
const thermalPlant = thermalPlantFields.extend({
  byLevel: byLevel(thermalPlantFields.pick({ minGeneration: true, maxGeneration: true })),
});
const hydroPlant = hydroPlantFields.extend({
  byLevel: byLevel(
    hydroPlantFields.pick({ minTurbined: true, maxTurbined: true, minOutflow: true, maxGeneration: true }),
  ),
});

const loadLevel = z.strictObject({
  id,
  name,
  share: series("Of the month's hours; the levels' shares add up to 1", z.number().positive()),
});

const cut = z.strictObject({
  constant: number("R$"),
  waterValues: z.record(z.string(), z.number()).describe("R$/hm³, by hydro plant's id"),
});

const risk = z.strictObject({
  alpha: z
    .number()
    .positive()
    .max(1)
    .describe("The share of the scenarios, dearest first, whose mean cost is the CVaR"),
  lambda: z.number().nonnegative().lt(1).describe("The CVaR's weight in the cost; the mean has the rest"),
});

/** The shape of a case. What a shape cannot say, such as lengths of series and known ids, `validateCase` adds. */
export const caseSchema = z.strictObject({
  $schema: text.describe("For editors; has no effect on the plan").optional(),
  formatVersion: z.literal(CASE_FORMAT_VERSION),
  name: text,
  horizon: z.strictObject({
    start: month("The first month"),
    months: z.number().int().min(1).max(SIZE_LIMITS.months),
  }),
  annualDiscountRate: z.number().gt(-1).describe("0.12 is 12 % a year").optional(),
  headAt: z
    .enum(["average", "end"])
    .describe("The volume that sets a month's water level: its average (if absent) or its last")
    .optional(),
  penalties: penalties.describe("A limit is soft where its penalty is given, and hard where it is not").optional(),
  inflowRecordStart: month("The first month of every plant's inflowRecord").optional(),
  subsystems: z.array(subsystem).min(1).max(SIZE_LIMITS.subsystems),
  lines: z.array(line).max(SIZE_LIMITS.lines).optional(),
  thermalPlants: z.array(thermalPlant).max(SIZE_LIMITS.thermalPlants).optional(),
  hydroPlants: z.array(hydroPlant).max(SIZE_LIMITS.hydroPlants),
  loadLevels: z
    .array(loadLevel)
    .min(1)
    .max(SIZE_LIMITS.loadLevels)
    .describe("Parts of a month, such as peak and light load, that are dispatched apart")
    .optional(),
  loadLevelMonths: z
    .number()
    .int()
    .min(0)
    .describe("Only this many first months have levels; all if absent")
    .optional(),
  groupLimits: z.array(groupLimit).max(SIZE_LIMITS.groupLimits).optional(),
  futureCost: z
    .array(cut)
    .max(SIZE_LIMITS.cuts)
    .describe("Prices the water that is left: the largest of constant − Σ waterValue × final volume")
    .optional(),
  risk: risk.describe("How a hedge weighs its dearest scenarios; a single plan ignores it").optional(),
});

/** A grid and what it faces in each month of a horizon: all that a plan is made from. */
export type Case = z.infer<typeof caseSchema>;
export type HydroPlant = z.infer<typeof hydroPlant>;
export type ThermalPlant = z.infer<typeof thermalPlant>;
export type Subsystem = z.infer<typeof subsystem>;
export type Line = z.infer<typeof line>;
/** One value for every month, or a single value (bare, or alone in an array) for all. */
export type Series = number | number[];
export type LoadLevel = z.infer<typeof loadLevel>;
/** One of the planes whose maximum is the future cost. */
export type Cut = z.infer<typeof cut>;
export type Risk = z.infer<typeof risk>;

/** How many of a case's first months have load levels. */
export function levelMonthsOf({ loadLevels, loadLevelMonths = Infinity, horizon }: Case): number {
  return loadLevels ? Math.min(loadLevelMonths, horizon.months) : 0;
}
