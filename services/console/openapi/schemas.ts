import { z } from "zod";

export type Schema = z.core.JSONSchema.BaseSchema;

/** The schema of what a caller sends. It is also the open form of a reply's, which may gain fields. */
export function schemaOf(type: z.ZodType): Schema {
  const { $schema: _, ...schema } = z.toJSONSchema(type, { io: "input", unrepresentable: "any" });
  return schema;
}

/** The named schemas of a document, gathered as its routes refer to them. */
export class Schemas {
  readonly byName: Record<string, Schema> = {};
  private readonly sources = new Map<string, unknown>();

  refer<Source>(name: string, source: Source, describe: (source: Source) => Schema): Schema {
    if (!this.sources.has(name)) {
      // Before it is described, since it may refer to itself.
      this.sources.set(name, source);
      this.byName[name] = describe(source);
    }
    if (this.sources.get(name) !== source) throw new Error(`two schemas are named ${name}`);
    return { $ref: `#/components/schemas/${name}` };
  }
}
