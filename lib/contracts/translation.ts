import { z } from "zod";
import type { Vocabulary } from "./enums.js";
import type { Bound, BoundSeries, Series } from "./generated/jusante/v1/case.js";

/** Turns one kind of value from its form in a file to its form in a message, and back. Either may be absent. */
export interface Translation<Document = unknown, Message = unknown> {
  toMessage(document: Document): Message;
  /** Checks nothing, so that validation can name each fault as it would in a file. */
  fromMessage(message: Message): unknown;
}

/** By the name of a field: the protobuf enum that stands for its words. Other words travel as text. */
type Enums = Readonly<Record<string, Pick<Vocabulary<string, number>, "toCode" | "find">>>;
type Fields = Record<string, unknown>;

/**
 * The translation between a file's schema and the message that has the same fields.
 * So a new field needs only its line in the schema and its line in the proto.
 */
export function translationOf<Document, Message>(
  schema: z.ZodType<Document>,
  enums: Enums = {},
): Translation<Document, Message> {
  return translate(schema, enums, "") as Translation<Document, Message>;
}

function translate(schema: z.core.$ZodType, enums: Enums, name: string, isOptional = false): Translation {
  if (schema instanceof z.ZodOptional) return translate(schema.unwrap(), enums, name, true);
  if (schema instanceof z.ZodObject) {
    return object(Object.entries(schema.shape).map(([field, inner]) => [field, translate(inner, enums, field)]));
  }
  if (schema instanceof z.ZodArray) return list(translate(schema.element, enums, name), isOptional);
  if (schema instanceof z.ZodRecord) return map(translate(schema.valueType, enums, name), isOptional);
  if (schema instanceof z.ZodNullable) return NULLABLE;
  const isSeries = schema instanceof z.ZodUnion && schema.options.some((option) => option instanceof z.ZodArray);
  if (isSeries) return schema.safeParse(null).success ? BOUNDS : SERIES;
  return schema instanceof z.ZodEnum && name in enums ? enumeration(enums[name]) : UNCHANGED;
}

const UNCHANGED: Translation = { toMessage: (value) => value, fromMessage: (value) => value };

/** A list in a message cannot hold a null, so each number is a message whose value may be absent. */
const NULLABLE: Translation<number | null, Bound> = {
  toMessage: (value) => ({ value: value ?? undefined }),
  fromMessage: ({ value }) => value ?? null,
};

const singleOrAll = <Value>(values: Value[]) => (values.length === 1 ? values[0] : values);

const SERIES: Translation<number | number[] | undefined, Series | undefined> = {
  toMessage: (series) => (series === undefined ? undefined : { values: Array.isArray(series) ? series : [series] }),
  fromMessage: (message) => message && singleOrAll(message.values),
};

const BOUNDS: Translation<number | null | (number | null)[] | undefined, BoundSeries | undefined> = {
  toMessage: (bounds) => (bounds === undefined ? undefined : { values: [bounds].flat().map(NULLABLE.toMessage) }),
  fromMessage: (message) => message && singleOrAll(message.values.map(NULLABLE.fromMessage)),
};

function object(fields: [string, Translation][]): Translation<Fields | undefined, Fields | undefined> {
  const eachField = (direction: keyof Translation) => (from: Fields | undefined) =>
    from &&
    Object.fromEntries(
      fields
        .map(([field, translation]) => [field, translation[direction](from[field])])
        .filter(([, value]) => value !== undefined),
    );
  return { toMessage: eachField("toMessage"), fromMessage: eachField("fromMessage") };
}

/** Protobuf cannot tell an empty list or map from an absent one, so an optional one that is empty comes back absent. */
function list(element: Translation, isOptional: boolean): Translation<unknown[] | undefined, unknown[] | undefined> {
  const eachElement = (direction: keyof Translation, from: unknown[] = []) =>
    element === UNCHANGED ? from : from.map((value) => element[direction](value));
  return {
    toMessage: (values) => eachElement("toMessage", values),
    fromMessage: (values) => (isOptional && !values?.length ? undefined : eachElement("fromMessage", values)),
  };
}

function map(entry: Translation, isOptional: boolean): Translation<Fields | undefined, Fields | undefined> {
  const eachEntry = (direction: keyof Translation, from: Fields = {}) =>
    Object.fromEntries(Object.entries(from).map(([key, value]) => [key, entry[direction](value)]));
  return {
    toMessage: (entries) => eachEntry("toMessage", entries),
    fromMessage: (entries = {}) =>
      isOptional && Object.keys(entries).length === 0 ? undefined : eachEntry("fromMessage", entries),
  };
}

/** Code 0 is an absent word. An unknown code stays a number, for validation to refuse. */
function enumeration(vocabulary: Enums[string]): Translation<string | undefined, number> {
  return {
    toMessage: (word) => (word === undefined ? 0 : vocabulary.toCode(word)),
    fromMessage: (code) => (code ? (vocabulary.find(code) ?? code) : undefined),
  };
}
