import type { FileSet } from "../../files/file-set.js";

/** A workbook that is a zip of XML parts. */
export interface Unzipped {
  readonly name: string;
  readonly files: FileSet;
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

export function partOf(files: FileSet, path: string): string {
  return new TextDecoder().decode(files.get(path));
}

/** The opening tags of an element, whatever the prefix of its namespace. */
export function tagsOf(xml: string, element: string): string[] {
  return xml.match(new RegExp(`<(?:\\w+:)?${element}\\s(?:[^<>"]|"[^<"]*")*>`, "g")) ?? [];
}

/** Empty if the tag has no such attribute. */
export function attribute(tag: string, name: string): string {
  const value = new RegExp(`\\s(?:\\w+:)?${name}\\s*=\\s*(["'])(.*?)\\1`, "s").exec(tag)?.[2] ?? "";
  return value.replace(/&(?:#(\w+)|(\w+));/g, (entity, code, word) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[word] ?? entity),
  );
}

export function isSet(tag: string, name: string): boolean {
  return /^\s*(1|true|on)\s*$/i.test(attribute(tag, name));
}
