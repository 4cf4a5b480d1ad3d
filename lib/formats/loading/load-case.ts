import type { Case } from "../../case/case.js";
import { InputError } from "../../case/input-error.js";
import { questionFigures } from "../../case/validation/plausibility.js";
import type { Origin } from "../../plan/origin.js";
import { parseCase } from "../case-file.js";
import { isFolder } from "../files/files.js";
import type { NamedBytes } from "../tables/sheet.js";
import { adjustCase } from "./adjust-case.js";
import { type LoadedCase, type LoadOptions, NO_NOTES, readSource, resolveOptions, type Source } from "./options.js";
import { extendOrigin, originOf } from "./origin.js";

/**
 * Reads a case file, a workbook (xlsx, or CSV files in a folder or a zip) or a NEWAVE deck (a folder or a zip).
 * They are told apart by their content. `withOrigin` puts the `origin` in a result.
 * @throws {InputError} with the place and cause of what cannot be read or honoured.
 */
export async function loadCase(
  source: Source,
  options: LoadOptions = {},
): Promise<LoadedCase & { readonly origin: Origin }> {
  const resolved = await resolveOptions(options);
  const [loaded, origin] = await readInput(source, resolved);
  const notes = { ...loaded.notes, warnings: [...questionFigures(loaded.case), ...loaded.notes.warnings] };
  return { case: loaded.case, notes, origin: extendOrigin(origin, resolved, notes) };
}

async function readInput(source: Source, options: LoadOptions<NamedBytes>): Promise<[LoadedCase, Origin]> {
  // The other readers are imported only when needed, so that a JSON case loads quickly.
  const collections = () => import("./collection.js");
  if (typeof source === "string" && (await isFolder(source))) return (await collections()).loadFolder(source, options);
  const file = await readSource(source);
  if (opensAsArchive(file.bytes)) return (await collections()).loadArchive(file, options);
  return [await adjustCase({ case: parseOrAdvise(file), notes: NO_NOTES }, options), originOf(file)];
}

const ADVICE: [RegExp, string][] = [
  [/\.(csv|dat)$/i, "is one file of a workbook or a deck; give its folder, or a zip of it"],
  [/\.(xls[xb]?|ods)$/i, "is not an xlsx workbook; save it as one, with no password"],
  [/\.(zip|rar|7z|gz|tgz|tar)$/i, "is not a zip; unpack it and give the folder"],
];

/** A complaint about JSON syntax would not help with a file that never meant to be JSON. */
function parseOrAdvise({ name, bytes }: NamedBytes): Case {
  const advice = ADVICE.find(([ending]) => ending.test(name))?.[1];
  if (advice && !bytes.subarray(0, 64).includes("{".charCodeAt(0)))
    throw new InputError([{ place: name, cause: advice }]);
  return parseCase(bytes);
}

/** A zip, and so an xlsx, opens with "PK", as no JSON can. */
export function opensAsArchive([first, second]: Uint8Array): boolean {
  return first === 0x50 && second === 0x4b;
}
