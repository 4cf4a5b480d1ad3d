import { z } from "zod";

export const CASE_FORMAT_VERSION = 1;

/** The largest case that is accepted: each figure is several times what the Brazilian grid needs. */
export const SIZE_LIMITS = {
  months: 600,
  hydroPlants: 2_000,
  thermalPlants: 5_000,
  subsystems: 1_000,
  lines: 5_000,
  /** Plants, lines, subsystems and deficit tiers together, times the months. */
  elementMonths: 1_000_000,
  /** Hydro plants alone, times the months: each takes about 4 kB of the solver's 4 GB. */
  hydroPlantMonths: 500_000,
  recordMonths: 2_400,
  coefficients: 20,
  textLength: 500,
} as const;

const text = z.string().max(SIZE_LIMITS.textLength);
const id = text.min(1).describe("Unique within its list");
const name = text.describe("For people to read").optional();
const code = z.number().int().min(0).max(999_999).describe("The plant's number in NEWAVE").optional();
const month = (meaning: string) =>
  z
    .string()
    .regex(/^\d{4}-(0[1-9]|1[0-2])$/)
    .describe(`${meaning}, as YYYY-MM`);
const number = (meaning: string) => z.number().describe(meaning);
const nonNegative = (meaning: string) => z.number().nonnegative().describe(meaning);
const series = (meaning: string, value = z.number()) =>
  z.union([value, z.array(value)]).describe(`${meaning}; one value for every month, or a single value for all`);
const polynomial = (meaning: string) =>
  z.array(z.number()).max(SIZE_LIMITS.coefficients).describe(`${meaning}; constant term first`);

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

const subsystem = z.strictObject({
  id,
  name,
  demand: series("MW; a subsystem without it is a transit node").optional(),
  fixedGeneration: series("MW from sources that are not dispatched").optional(),
  deficitTiers: z.array(deficitTier).describe("Without them, demand must be met in full").optional(),
});

const line = z.strictObject({
  id,
  from: text.describe("A subsystem's id"),
  to: text.describe("A subsystem's id"),
  minFlow: series("MW, negative when it runs backwards; no bound if absent").optional(),
  maxFlow: series("MW; no bound if absent").optional(),
  reactance: number("p.u.; the loop law holds around each loop of lines that all have one").optional(),
});

const thermalPlant = z.strictObject({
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

const hydroPlant = z.strictObject({
  id,
  name,
  code,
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
});

/** A grid and what it faces in each month of a horizon: all that a plan is made from. */
export type Case = z.infer<typeof caseSchema>;
export type HydroPlant = z.infer<typeof hydroPlant>;
export type ThermalPlant = z.infer<typeof thermalPlant>;
export type Subsystem = z.infer<typeof subsystem>;
export type Line = z.infer<typeof line>;
/** One value for every month, or a single value (bare, or alone in an array) for all. */
export type Series = number | number[];
