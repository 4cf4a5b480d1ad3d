import { basename } from "node:path";
import type { Case } from "../../case/case.js";
import { InputError } from "../../case/input-error.js";
import { questionFigures } from "../../case/validation/plausibility.js";
import type { Origin } from "../../plan/origin.js";
import { parseCase } from "../case-file.js";
import { containerOf, foreignKind } from "../files/file-kind.js";
import { isFolder } from "../files/files.js";
import { decodeText } from "../files/text.js";
import { otherModelIn } from "../newave/deck/other-models.js";
import type { NamedBytes } from "../tables/sheet.js";
import { adjustCase } from "./adjust-case.js";
import { type LoadedCase, type LoadOptions, NO_NOTES, readSource, resolveOptions, type Source } from "./options.js";
import { extendOrigin, originOf } from "./origin.js";

/**
 * Reads a case file, a workbook (xlsx, .xls, .ods, or CSV files in a folder or a zip) or a NEWAVE deck (a folder or a zip).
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
  if (containerOf(file.bytes) === "ole") return (await collections()).loadWorkbookFile(file, options);
  if (containerOf(file.bytes) === "zip") return (await collections()).loadArchive(file, options);
  return [await adjustCase({ case: parseOrAdvise(file), notes: NO_NOTES }, options), originOf(file)];
}

const ONE_TABLE = "is a Parquet table, not a case; a table updates a case, as its inflows, volumes or demand";
const ADVICE: [RegExp, string][] = [
  [/\.(csv|dat)$/i, "is one file of a workbook or a deck; give its folder, or a zip of it"],
  [/\.(xls[xbm]?|ods)$/i, "is not a workbook, despite its name; open it in a spreadsheet program and save it as .xlsx"],
  [/\.(zip|rar|7z|gz|tgz|tar)$/i, "is not a zip; unpack it and give the folder"],
];

/** A complaint about JSON syntax would not help with a file that never meant to be JSON. */
function parseOrAdvise({ name, bytes }: NamedBytes): Case {
  const isJson = bytes.subarray(0, 64).includes("{".charCodeAt(0));
  const byName = isJson ? undefined : ADVICE.find(([ending]) => ending.test(name))?.[1];
  const otherModel = isJson ? undefined : otherModelIn([basename(name)]);
  const cause = containerOf(bytes) === "parquet" ? ONE_TABLE : (foreignKind(bytes) ?? otherModel ?? byName);
  if (cause) throw new InputError([{ place: name, cause }]);
  try {
    return parseCase(bytes);
  } catch (error) {
    const kind = resultKindOf(bytes);
    if (!kind) throw error;
    throw new InputError([
      { place: name, cause: `is a saved ${kind}, not a case; give the case or the deck that it was made from` },
    ]);
  }
}

function resultKindOf(bytes: Uint8Array): string | undefined {
  try {
    const { kind, status, cost } = JSON.parse(decodeText(bytes));
    if (["hedge", "study", "backtest"].includes(kind)) return kind;
    return typeof status === "string" && cost !== undefined ? "plan" : undefined;
  } catch {
    return undefined;
  }
}
