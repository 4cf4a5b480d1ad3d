import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import type { Origin } from "../../plan/origin.js";
import type { FileSet } from "../files/file-set.js";
import type { NamedBytes } from "../tables/sheet.js";
import { NO_NOTES, type Notes } from "./options.js";

export const jusanteVersion = (): string => createRequire(import.meta.url)("jusante/package.json").version;

const sha256 = (content: Uint8Array | string) => createHash("sha256").update(content).digest("hex");
/** A name may come from a client on another system, so either slash ends a folder. */
const withoutFolders = (path: string) => path.split(/[/\\]/).findLast((part) => part !== "") ?? path;

/** The origin of a case read from a file or from a folder's files, or of one that came from neither. */
export function originOf(source?: NamedBytes | { name: string; files: FileSet }): Origin {
  const origin = { version: jusanteVersion(), options: {}, tables: [], notes: structuredClone(NO_NOTES) };
  if (!source) return origin;
  const content = "files" in source ? listing(source.files) : source.bytes;
  return { source: { name: withoutFolders(source.name), sha256: sha256(content) }, ...origin };
}

/** What `sha256sum` prints for the files, in the order of their paths' bytes. */
function listing(files: FileSet): string {
  return [...files]
    .sort(([left], [right]) => Buffer.compare(Buffer.from(left), Buffer.from(right)))
    .map(([path, bytes]) => `${sha256(bytes)}  ${path}\n`)
    .join("");
}

/**
 * An origin after one more step, such as an update or a solve. Of the step's options, a file is listed among the tables
 * in that option's role, and a word, number or switch replaces any earlier one. So do a risk and policies, as the command
 * line writes them. Callbacks and signals are passed over.
 */
export function extendOrigin(origin: Origin, step: object, notes: Notes = NO_NOTES): Origin {
  const options = { ...origin.options };
  const tables = [...origin.tables];
  const paths: string[] = [];
  for (const [option, value] of Object.entries(step)) {
    if (typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) options[option] = value;
    else if (option === "risk" && value) options.risk = `${value.alpha},${value.lambda}`;
    else if (option === "policies" && value) options.policies = value.join(",");
    else if (value?.bytes instanceof Uint8Array) {
      tables.push({ role: option, name: withoutFolders(value.name), sha256: sha256(value.bytes) });
      paths.push(value.name);
    }
  }
  // A result travels, and should not tell of the folders of whoever made it.
  const shorten = (line: string) => paths.reduce((text, path) => text.split(path).join(withoutFolders(path)), line);
  const joined = (kind: keyof Notes) => [...(origin.notes[kind] ?? []), ...(notes[kind] ?? []).map(shorten)];
  const brief = joined("brief");
  return {
    version: jusanteVersion(),
    ...(origin.source && { source: origin.source }),
    options,
    tables,
    notes: {
      summary: joined("summary"),
      leftOut: joined("leftOut"),
      warnings: joined("warnings"),
      ...(brief.length > 0 && { brief }),
    },
  };
}

/**
 * A result that records how it was made: the origin that `loadCase` gave, and the options of the solve.
 *
 * @example
 * ```ts
 * const { case: input, origin } = await loadCase("deck.zip", { inflowYear: 2014 });
 * const plan = withOrigin(await solve(input, options), origin, options);
 * ```
 */
export function withOrigin<Result extends { origin?: Origin }>(
  result: Result,
  origin: Origin,
  options: object = {},
): Result {
  return { ...result, origin: extendOrigin(origin, options) };
}
