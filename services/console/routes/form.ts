import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { InputError } from "../../../lib/case/input-error.js";
import { TooLarge } from "../failure.js";
import { schemaOf } from "../openapi/schemas.js";
import { readFields } from "./input.js";
import type { Body, Fields } from "./route.js";

/** A case and its three tables. */
const MAX_FILES = 4;
/** These two leave room for the files and their few short options, and bound what a form can make the server hold. */
const MAX_PARTS = 16;
const MAX_FIELD_BYTES = 4096;

export const file = z
  .custom<{ name: string; bytes: Buffer }>(
    (given) => Buffer.isBuffer(Object(given).bytes),
    "must be given once, as a file",
  )
  .meta({ type: "string", format: "binary", contentMediaType: "application/octet-stream" });

/** A body that is a multipart form. */
export function form<Shape extends z.ZodRawShape>(shape: Shape, maxFileBytes: number): Body<Fields<Shape>> {
  return {
    content: () => ({ "multipart/form-data": schemaOf(z.strictObject(shape)) }),
    read: (request) => readForm(request, shape, maxFileBytes),
  };
}

/** The fields and files of a multipart form. Browsers send the fields that were left empty too, which count as absent. */
async function readForm<Shape extends z.ZodRawShape>(
  request: FastifyRequest,
  shape: Shape,
  maxFileBytes: number,
): Promise<Fields<Shape>> {
  if (!request.isMultipart()) throw new InputError([{ place: "body", cause: "must be multipart/form-data" }]);
  const limits = { fileSize: maxFileBytes, files: MAX_FILES, parts: MAX_PARTS, fieldSize: MAX_FIELD_BYTES };
  const fields = new Map<string, unknown>();
  const take = (name: string, value: unknown) => fields.set(name, fields.has(name) ? [value] : value);
  try {
    for await (const part of request.parts({ limits })) {
      if (part.type === "file") {
        const bytes = await part.toBuffer();
        if (part.filename || bytes.length > 0) take(part.fieldname, { name: part.filename ?? "", bytes });
      } else if (part.valueTruncated) throw new Error(`${part.fieldname} is over ${MAX_FIELD_BYTES} bytes`);
      else if (part.value !== "") take(part.fieldname, part.value);
    }
  } catch (error) {
    if (error instanceof request.server.multipartErrors.RequestFileTooLargeError) {
      throw new TooLarge(`a file is over this server's limit of ${maxFileBytes / 2 ** 20} MiB`);
    }
    throw new InputError([{ place: "form", cause: (error as Error).message }]);
  }
  return readFields(Object.fromEntries(fields), shape);
}
