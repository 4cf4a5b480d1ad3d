import { resolve } from "node:path";
import { basename, dirname } from "node:path/posix";
import { InputError } from "../../case/input-error.js";
import type { Origin } from "../../plan/origin.js";
import { unzip } from "../files/archive.js";
import { foreignKindOfZip, workbookIn } from "../files/file-kind.js";
import { type FileSet, readFolder } from "../files/file-set.js";
import { findDecks } from "../newave/deck/folder.js";
import { importDeck } from "../newave/import-deck.js";
import type { NamedBytes } from "../tables/sheet.js";
import { adjustCase } from "./adjust-case.js";
import type { LoadedCase, LoadOptions } from "./options.js";
import { originOf } from "./origin.js";

type Options = LoadOptions<NamedBytes>;

/** A case, and the file or the files that it came from. */
type Collected = [LoadedCase, Origin];

export async function loadFolder(path: string, options: Options): Promise<Collected> {
  const files = await readFolder(path);
  return [await loadFiles(files, path, options), originOf({ name: resolve(path), files })];
}

export async function loadArchive(file: NamedBytes, options: Options): Promise<Collected> {
  const { name } = file;
  const files = await unzip(file.bytes, name);
  if (workbookIn(files)) return loadWorkbookFile(file, options);
  const cause = foreignKindOfZip(files);
  if (cause) throw new InputError([{ place: name, cause }]);
  // A folder reaches the services as a zip under the folder's own name, and keeps the folder's hash.
  return [await loadFiles(files, name, options), originOf(/\.zip$/i.test(name) ? file : { name, files })];
}

export async function loadWorkbookFile(file: NamedBytes, options: Options): Promise<Collected> {
  return [await loadWorkbook([file], file.name, options), originOf(file)];
}

function loadFiles(files: FileSet, place: string, options: Options): Promise<LoadedCase> {
  const workbooks = [...files.keys()].filter((path) => basename(path).toLowerCase() === "case.csv");
  if (workbooks.length === 0 || options.deck !== undefined) return loadDeck(files, options);
  const others = [...workbooks.slice(1), ...findDecks(files).map((deck) => `the deck ${deck}`)];
  if (others.length > 0) {
    throw new InputError([{ place, cause: `holds both ${workbooks[0]} and ${others[0]}; give one folder, or --deck` }]);
  }
  const isSheet = (path: string) => dirname(path) === dirname(workbooks[0]) && /^[^.].*\.csv$/i.test(basename(path));
  return loadWorkbook(
    [...files].filter(([path]) => isSheet(path)).map(([name, bytes]) => ({ name, bytes })),
    place,
    options,
  );
}

async function loadWorkbook(files: readonly NamedBytes[], place: string, options: Options): Promise<LoadedCase> {
  const [{ readSheets }, { sheetsToCase }] = await Promise.all([
    import("../tables/read-sheets.js"),
    import("../workbook/sheets-to-case.js"),
  ]);
  const sheets = (await Promise.all(files.map((file) => readSheets(file)))).flat();
  const named = sheets.map((sheet) => ({ ...sheet, name: basename(sheet.name).replace(/\.csv$/i, "") }));
  return adjustCase(sheetsToCase(named, place), options);
}

function loadDeck(files: FileSet, options: Options): Promise<LoadedCase> {
  const { months, inflowYear, finalStorage, physicalOnly, deck, ...later } = options;
  const imported = importDeck(files, { months, inflowYear, finalStorage, physicalOnly, deck });
  // Observed volumes move the start that the final storage rule may refer to.
  return adjustCase(imported, { ...later, finalStorage: later.volumes && (finalStorage ?? "initial") });
}
