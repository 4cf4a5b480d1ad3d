import { z } from "zod";
import { caseSchema } from "./case.js";
import { required } from "./fields.js";

type Change = (values: unknown[], path: readonly PropertyKey[]) => unknown[];

/**
 * A copy of a case in which every series that is written as an array has been changed. The schema says which fields
 * are series, so none can be forgotten. Whatever does not fit the schema is kept as it is.
 */
export function mapSeries<Input>(input: Input, change: Change): Input {
  const walk = (declared: unknown, value: unknown, path: readonly PropertyKey[]): unknown => {
    if (typeof value !== "object" || value === null) return value;
    const schema = required(declared);
    if (Array.isArray(value)) {
      if (schema instanceof z.ZodUnion) return change(value, path);
      if (!(schema instanceof z.ZodArray && schema.element instanceof z.ZodObject)) return value;
      return value.map((element, index) => walk(schema.element, element, [...path, index]));
    }
    const shape = schema instanceof z.ZodObject ? schema.shape : undefined;
    const valueType = schema instanceof z.ZodRecord ? schema.valueType : undefined;
    if (!shape && !valueType) return value;
    const copy: Record<string, unknown> = { ...value };
    for (const key of Object.keys(copy)) {
      if (typeof copy[key] === "object") copy[key] = walk(valueType ?? shape?.[key], copy[key], [...path, key]);
    }
    return copy;
  };
  return walk(caseSchema, input, []) as Input;
}
