import { extendOrigin, originOf } from "../formats/loading/origin.js";
import type { Origin } from "../plan/origin.js";
import type { BlobReference, Blobs } from "./blobs.js";

/** An origin as a case's or a run's document holds it. */
export interface StoredOrigin {
  /** Short, and without the notes, since a run travels whole in events and in pages of listings. */
  readonly outline: Omit<Origin, "notes">;
  readonly content: BlobReference;
}

const OUTLINE = { tables: 6, textLength: 120 };
/** Each update of a case adds to its origin, which must still fit in the first part of a plan. */
const WHOLE = { tables: 300, linesOfAKind: 400, textLength: 2000 };

export async function writeOrigin(blobs: Blobs, origin: Origin): Promise<StoredOrigin> {
  const whole = clipped(trimmed(origin), WHOLE.textLength);
  const { notes: _, ...outline } = { ...whole, tables: whole.tables.slice(-OUTLINE.tables) };
  return { outline: clipped(outline, OUTLINE.textLength), content: await blobs.write(whole) };
}

/** The origin of a stored case. One that was stored without it has no source and no options. */
export async function readOrigin(blobs: Blobs, stored?: StoredOrigin): Promise<Origin> {
  return stored ? blobs.read<Origin>(stored.content) : originOf();
}

/** The origin of a run: that of its case, with the options of solving. */
export function writeRunOrigin(blobs: Blobs, ofCase: Origin, options: object): Promise<StoredOrigin> {
  return writeOrigin(blobs, extendOrigin(ofCase, options));
}

/** The JSON of a run's result of any kind, with the run's origin if it has one. It may be large, so it is not parsed. */
export async function readResult(blobs: Blobs, content: BlobReference, origin?: StoredOrigin): Promise<Buffer> {
  const json = await blobs.readJson(content);
  if (!origin) return json;
  const unclosed = json.subarray(0, -1);
  return Buffer.concat([unclosed, Buffer.from(',"origin":'), await blobs.readJson(origin.content), Buffer.from("}")]);
}

/** Keeps the latest tables, and of the notes the earliest, which are the import's, and the latest. */
function trimmed({ tables, notes, ...rest }: Origin): Origin {
  const half = WHOLE.linesOfAKind / 2;
  const ends = (lines: string[]) =>
    lines.length > WHOLE.linesOfAKind
      ? [...lines.slice(0, half), "Some lines are left out here.", ...lines.slice(1 - half)]
      : lines;
  const kept = Object.fromEntries(Object.entries(notes).map(([kind, lines]) => [kind, lines && ends(lines)]));
  return { ...rest, tables: tables.slice(-WHOLE.tables), notes: { ...notes, ...kept } };
}

function clipped<Value>(value: Value, length: number): Value {
  const clip = (_: string, field: unknown) =>
    typeof field === "string" && field.length > length ? `${field.slice(0, length - 1)}…` : field;
  return JSON.parse(JSON.stringify(value, clip));
}
