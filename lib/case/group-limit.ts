import { z } from "zod";
import { byLevel, id, name, nonNegative, series, text } from "./fields.js";
import { SIZE_LIMITS } from "./size-limits.js";

/** What a term may sum: the list that its id is in, and its unit. */
export const TERM_QUANTITIES = {
  hydroGeneration: { list: "hydroPlants", unit: "MW" },
  thermalGeneration: { list: "thermalPlants", unit: "MW" },
  flow: { list: "lines", unit: "MW" },
  forwardFlow: { list: "lines", unit: "MW" },
  backwardFlow: { list: "lines", unit: "MW" },
  turbined: { list: "hydroPlants", unit: "m³/s" },
  spilled: { list: "hydroPlants", unit: "m³/s" },
  volume: { list: "hydroPlants", unit: "hm³" },
} as const;

export type TermQuantity = keyof typeof TERM_QUANTITIES;

const term = z.strictObject({
  quantity: z
    .enum(Object.keys(TERM_QUANTITIES) as [TermQuantity, ...TermQuantity[]])
    .describe("forwardFlow is max(flow, 0), and backwardFlow is max(−flow, 0). A volume is at the month's end"),
  id: text.describe("The id of a plant or a line"),
  coefficient: series("1 if absent").optional(),
});

const bound = (meaning: string) =>
  z
    .union([z.number().nullable(), z.array(z.number().nullable())])
    .describe(`${meaning}; one value for every month, or a single value for all. null is no bound`)
    .optional();

const bounds = z.object({ min: bound("The least sum"), max: bound("The greatest sum") });

export const groupLimit = z.strictObject({
  id,
  name,
  terms: z.array(term).min(1).max(SIZE_LIMITS.terms).describe("Volumes alone, or no volume"),
  ...bounds.shape,
  unit: z
    .enum(["MW", "m³/s", "hm³", "MW-month"])
    .describe("What to call the sum's unit, if not that of its first term; has no effect on the plan")
    .optional(),
  penalty: nonNegative("R$ for each unit missed and each hour, or each month for volumes; hard if absent").optional(),
  chargedIn: z
    .number()
    .int()
    .min(1)
    .max(12)
    .describe("For a soft limit on volumes: the calendar month that pays for the worst miss since the last payment")
    .optional(),
  byLevel: byLevel(bounds),
});

/** Bounds on a weighted sum of what several plants and lines do. */
export type GroupLimit = z.infer<typeof groupLimit>;

/** Such a limit holds once a month, and any other in each load level. */
export const isOnVolumes = ({ terms }: GroupLimit): boolean => terms[0].quantity === "volume";

export const unitOf = ({ unit, terms }: GroupLimit): NonNullable<GroupLimit["unit"]> =>
  unit ?? TERM_QUANTITIES[terms[0].quantity].unit;
