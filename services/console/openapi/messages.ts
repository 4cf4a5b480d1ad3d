import {
  createFileRegistry,
  type DescEnum,
  type DescField,
  type DescMessage,
  fromBinary,
  ScalarType,
} from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { descriptorSet } from "../../../lib/contracts/generated/commented-descriptors.js";
import type { Schema, Schemas } from "./schemas.js";

const PACKAGE = "jusante.v1.";
const contracts = createFileRegistry(fromBinary(FileDescriptorSetSchema, descriptorSet));

const WELL_KNOWN: Record<string, Schema> = {
  "google.protobuf.Timestamp": { type: "string", format: "date-time" },
  "google.protobuf.Struct": { type: "object", additionalProperties: true },
};
const UNSIGNED: Schema = { type: "integer", format: "int64", minimum: 0 };
const SCALARS: Partial<Record<ScalarType, Schema>> = {
  [ScalarType.STRING]: { type: "string" },
  [ScalarType.BOOL]: { type: "boolean" },
  [ScalarType.BYTES]: { type: "string", contentEncoding: "base64" },
  [ScalarType.DOUBLE]: { type: "number", format: "double" },
  [ScalarType.FLOAT]: { type: "number", format: "float" },
  [ScalarType.UINT32]: { ...UNSIGNED, maximum: 2 ** 32 - 1 },
  [ScalarType.UINT64]: UNSIGNED,
};

export function descriptorOf(name: string): DescMessage {
  const message = contracts.getMessage(PACKAGE + name);
  if (!message) throw new Error(`the contracts have no ${name}`);
  return message;
}

/** A message or an enum in protobuf's JSON form, described by its comments. */
export function typeSchema(type: DescMessage | DescEnum, schemas: Schemas): Schema {
  const name = type.typeName.replace(PACKAGE, "");
  if (type.kind === "enum") return schemas.refer(name, type, enumSchema);
  return WELL_KNOWN[name] ?? schemas.refer(name, type, () => messageSchema(type, schemas));
}

function messageSchema(message: DescMessage, schemas: Schemas): Schema {
  const path = pathOf(message);
  const properties = message.fields.map((field) => {
    const comment = commentAt(message, [...path, 2, message.proto.field.indexOf(field.proto)]);
    return [field.jsonName, { ...fieldSchema(field, schemas), description: comment || undefined }];
  });
  const choices = message.oneofs.map(({ fields, proto }) => {
    const comment = commentAt(message, [...path, 8, message.proto.oneofDecl.indexOf(proto)]);
    return `${comment} It has at most one of ${fields.map(({ jsonName }) => `\`${jsonName}\``).join(", ")}.`.trim();
  });
  const description = [commentAt(message, path), ...choices].join("\n\n").trim() || undefined;
  return { type: "object", description, properties: Object.fromEntries(properties) };
}

function fieldSchema(field: DescField, schemas: Schemas): Schema {
  const type = field.message ?? field.enum;
  const value = type ? typeSchema(type, schemas) : ((field.scalar && SCALARS[field.scalar]) ?? { type: "integer" });
  if (field.fieldKind === "list") return { type: "array", items: value };
  return field.fieldKind === "map" ? { type: "object", additionalProperties: value } : value;
}

function enumSchema(type: DescEnum): Schema {
  const path = pathOf(type);
  const meanings = type.values.flatMap(({ name }, index) => {
    const comment = commentAt(type, [...path, 2, index]);
    return comment ? `- \`${name}\`: ${comment}` : [];
  });
  const description = `${commentAt(type, path)}\n\n${meanings.join("\n")}`.trim() || undefined;
  return { type: "string", description, enum: type.values.map(({ name }) => name) };
}

/** Comments are kept by path: the numbers of descriptor.proto's fields, each followed by an index in that list. */
function pathOf(type: DescMessage | DescEnum): number[] {
  const { parent, file } = type;
  if (type.kind === "enum") {
    const index = (parent ?? file).proto.enumType.indexOf(type.proto);
    return parent ? [...pathOf(parent), 4, index] : [5, index];
  }
  if (parent) return [...pathOf(parent), 3, parent.proto.nestedType.indexOf(type.proto)];
  return [4, file.proto.messageType.indexOf(type.proto)];
}

/** On one line, and with the names of fields as JSON spells them. */
function commentAt({ file }: DescMessage | DescEnum, path: number[]): string {
  const key = path.join();
  const comment = file.proto.sourceCodeInfo?.location.find((each) => each.path.join() === key)?.leadingComments ?? "";
  return comment
    .trim()
    .replace(/\s+/g, " ")
    .replace(/\b[a-z]+(_[a-z]+)+\b/g, (word) => JSON_NAMES.get(word) ?? word);
}

const JSON_NAMES = new Map(
  [...contracts]
    .flatMap((type) => (type.kind === "message" ? type.fields : []))
    .map(({ name, jsonName }) => [name, jsonName]),
);
