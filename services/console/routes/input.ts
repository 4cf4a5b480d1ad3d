import { createFileRegistry, fromBinary, fromJson, type JsonValue, toBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { InputError } from "../../../lib/case/input-error.js";
import { descriptorSet } from "../../../lib/contracts/generated/descriptors.js";

const contracts = createFileRegistry(fromBinary(FileDescriptorSetSchema, descriptorSet));

export const text = z.string("must be given once");
export const wholeNumber = text.regex(/^\d{1,9}$/, "must be a whole number").transform(Number);
export const oneOf = <const Word extends string>(words: readonly Word[]) =>
  z.enum(words, `must be one of ${words.join(", ")}`);

/** The parameters of every list. */
export const PAGE = { pageSize: wholeNumber.default(0), pageToken: text.default(""), caseId: text.default("") };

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

/** A JSON body as a message. It is read by the descriptors, since the generated `fromJSON` takes anything. */
export function readMessage<Message>(
  { body }: Pick<FastifyRequest, "body">,
  name: string,
  codec: { decode(bytes: Uint8Array): Message },
): Message {
  const schema = contracts.getMessage(`jusante.v1.${name}`);
  if (!schema) throw new Error(`the contracts have no ${name}`);
  if (body === undefined) throw new InputError([{ place: "body", cause: `must be a ${name} in JSON` }]);
  try {
    return codec.decode(toBinary(schema, fromJson(schema, body as JsonValue)));
  } catch (error) {
    throw new InputError([{ place: "body", cause: (error as Error).message }]);
  }
}
