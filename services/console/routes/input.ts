import { z } from "zod";
import { InputError } from "../../../lib/case/input-error.js";

export const text = z.string("must be given once");
export const wholeNumber = text
  .regex(/^\d{1,9}$/, "must be a whole number")
  .transform(Number)
  .meta({ type: "integer", pattern: undefined, minimum: 0, maximum: 999_999_999 });
export const oneOf = <const Word extends string>(words: readonly Word[]) =>
  z.enum(words, `must be one of ${words.join(", ")}`);

export const flag = oneOf(["true", "false"])
  .transform((word) => word === "true")
  .meta({ type: "boolean", enum: undefined });

/** The parameters of every list. */
export const PAGE = {
  pageSize: wholeNumber.default(0).describe("50 by default, and at most 200"),
  pageToken: text.default("").describe("The `nextPageToken` of the page before"),
  caseId: text.default("").describe("Only those of this case"),
};

/** A query's parameters or a form's fields. One that is misspelt would be ignored unseen, and so is refused. */
export function readFields<Shape extends z.ZodRawShape>(fields: unknown, shape: Shape): z.output<z.ZodObject<Shape>> {
  const parsed = z.strictObject(shape).safeParse(fields);
  if (parsed.success) return parsed.data;
  throw new InputError(
    parsed.error.issues.flatMap((issue) =>
      issue.code === "unrecognized_keys"
        ? issue.keys.map((place) => ({ place, cause: `is not one of ${Object.keys(shape).join(", ")}` }))
        : [{ place: String(issue.path[0]), cause: issue.message }],
    ),
  );
}
