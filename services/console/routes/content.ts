// What routes take and give. Each kind both does the reading or writing and describes it.
import { Readable } from "node:stream";
import { fromJson, type JsonValue, toBinary } from "@bufbuild/protobuf";
import type { FastifyRequest } from "fastify";
import type { z } from "zod";
import { InputError } from "../../../lib/case/input-error.js";
import { failureOf, failureSchema } from "../failure.js";
import { descriptorOf, typeSchema } from "../openapi/messages.js";
import { type Schemas, schemaOf } from "../openapi/schemas.js";
import type { Reply } from "./route.js";

interface Codec<Message> {
  decode(bytes: Uint8Array): Message;
  toJSON(message: Message): unknown;
}

/** A message in JSON, as a body or a reply. Write `message({ GetRunResponse })`, which gives both its name and its codec. */
export function message<Message>(named: Record<string, Codec<Message>>) {
  const [[name, codec]] = Object.entries(named);
  const descriptor = descriptorOf(name);
  const schema = (schemas: Schemas) => typeSchema(descriptor, schemas);
  return {
    schema,
    content: (schemas: Schemas) => ({ "application/json": schema(schemas) }),
    write: (value: Message) => codec.toJSON(value),
    /** By the descriptors, since the generated `fromJSON` takes anything. */
    read({ body }: Pick<FastifyRequest, "body">): Message {
      if (body === undefined) throw new InputError([{ place: "body", cause: `must be a ${name} in JSON` }]);
      try {
        return codec.decode(toBinary(descriptor, fromJson(descriptor, body as JsonValue)));
      } catch (error) {
        throw new InputError([{ place: "body", cause: (error as Error).message }]);
      }
    },
  };
}

/** A stream of messages, one on each line. A failure after the first is the last line. */
export function lines<Message>(named: Record<string, Codec<Message>>): Reply<AsyncIterableIterator<Message>> {
  const { schema, write } = message(named);
  const line = (value: unknown) => `${JSON.stringify(value)}\n`;
  async function* linesOf(first: IteratorResult<Message>, rest: AsyncIterable<Message>) {
    try {
      if (!first.done) yield line(write(first.value));
      for await (const each of rest) yield line(write(each));
    } catch (error) {
      yield line(failureOf(error).body);
    }
  }
  return {
    content: (schemas) => ({
      "application/x-ndjson": {
        type: "string",
        description: "Lines of JSON, each of the form in `x-line`",
        "x-line": { anyOf: [schema(schemas), schemas.refer("Failure", failureSchema, schemaOf)] },
      },
    }),
    async write(messages, reply) {
      // Read before the status is sent, so that a refusal has its own.
      const first = await messages.next();
      reply.type("application/x-ndjson").header("x-accel-buffering", "no");
      return Readable.from(linesOf(first, messages));
    },
  };
}

/** JSON of one of these schemas, by their names in the document. */
export function json<Named extends Record<string, z.ZodType>>(named: Named): Reply<z.output<Named[keyof Named]>> {
  return {
    content(schemas) {
      const anyOf = Object.entries(named).map(([name, type]) => schemas.refer(name, type, schemaOf));
      return { "application/json": anyOf.length === 1 ? anyOf[0] : { anyOf } };
    },
    write: (value) => value,
  };
}

export const page: Reply<string> = {
  content: () => ({ "text/html": { type: "string" } }),
  write(html, reply) {
    reply.type("text/html; charset=utf-8");
    return html;
  },
};

interface Attachment<Extension> {
  readonly name: string;
  readonly extension: Extension;
  readonly content: string | Uint8Array | Readable;
}

/** A file to save, of one of these media types, by their extensions. */
export function attachment<Extension extends string>(types: Record<Extension, string>): Reply<Attachment<Extension>> {
  const bare = Object.values<string>(types).map((type) => type.split(";")[0]);
  return {
    content: () => Object.fromEntries(bare.map((type) => [type, { type: "string", format: "binary" }])),
    write({ name, extension, content }, reply) {
      const filename = `${name.replace(/[^\w-]/g, "_")}.${extension}`;
      reply.type(types[extension]).header("content-disposition", `attachment; filename="${filename}"`);
      return content;
    },
  };
}
