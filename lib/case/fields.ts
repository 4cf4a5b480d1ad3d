// The kinds of field that a case is made of.
import { z } from "zod";
import { SIZE_LIMITS } from "./size-limits.js";

export const text = z.string().max(SIZE_LIMITS.textLength);
export const id = text.min(1).describe("Unique within its list");
export const name = text.describe("For people to read").optional();
export const code = z.number().int().min(0).max(999_999).describe("The plant's number in NEWAVE").optional();
export const month = (meaning: string) =>
  z
    .string()
    .regex(/^\d{4}-(0[1-9]|1[0-2])$/)
    .describe(`${meaning}, as YYYY-MM`);
export const number = (meaning: string) => z.number().describe(meaning);
export const nonNegative = (meaning: string) => z.number().nonnegative().describe(meaning);
export const series = (meaning: string, value = z.number()) =>
  z.union([value, z.array(value)]).describe(`${meaning}; one value for every month, or a single value for all`);
export const polynomial = (meaning: string) =>
  z.array(z.number()).max(SIZE_LIMITS.coefficients).describe(`${meaning}; constant term first`);

/** A field's schema, however many times it was made optional. */
export const required = (schema: unknown): unknown =>
  schema instanceof z.ZodOptional ? required(schema.unwrap()) : schema;

/** Series that replace an element's own in some load levels. */
export const byLevel = <Shape extends z.ZodRawShape>(fields: z.ZodObject<Shape>) =>
  z
    .record(z.string(), z.strictObject(fields.partial().shape))
    .describe("By load level's id: series that replace the element's own in that level")
    .optional();
