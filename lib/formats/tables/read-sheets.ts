import { InputError } from "../../case/input-error.js";
import { containerOf, foreignKind, foreignKindOfZip, opensAsJson, workbookIn } from "../files/file-kind.js";
import { readCsv } from "./csv.js";
import { type NamedBytes, refuse, type Sheet } from "./sheet.js";

/**
 * The sheets of an xlsx, .xls or .ods workbook, or the one of a CSV or Parquet file, whatever the file is called.
 * A format's library is loaded only when a file needs it.
 */
export async function readSheets(file: NamedBytes): Promise<Sheet[]> {
  const place = file.name;
  switch (containerOf(file.bytes)) {
    case "zip":
      return readZipped(file);
    case "ole":
      return orRefused(place, ".xls workbook", (await import("./readers/xls.js")).readXls, file);
    case "parquet":
      return orRefused(place, "Parquet file", (await import("./readers/parquet.js")).readParquet, file);
    default: {
      const kind =
        foreignKind(file.bytes) ??
        (opensAsJson(file.bytes) ? "is a JSON file, such as a case or a plan, not a table" : undefined);
      return kind ? refuse({ place }, kind) : [readCsv(file)];
    }
  }
}

async function readZipped({ name, bytes }: NamedBytes): Promise<Sheet[]> {
  const files = await (await import("../files/archive.js")).unzip(bytes, name);
  switch (workbookIn(files)) {
    case "xlsx":
      return orRefused(name, "xlsx workbook", (await import("./readers/xlsx.js")).readXlsx, { name, files });
    case "ods":
      return orRefused(name, ".ods workbook", (await import("./readers/ods.js")).readOds, { name, files });
    default:
      return refuse(
        { place: name },
        foreignKindOfZip(files) ?? "is an archive, but not an xlsx workbook; unpack it and give the table",
      );
  }
}

/** A library may fail in any way on a damaged file. */
async function orRefused<File>(
  place: string,
  format: string,
  read: (file: File) => Sheet[] | Promise<Sheet[]>,
  file: File,
) {
  try {
    return await read(file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const reason = error instanceof Error ? error.message : String(error);
    return refuse({ place }, `is not a sound ${format}: ${reason.slice(0, 200)}`);
  }
}
