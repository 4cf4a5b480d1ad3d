import { readCsv } from "./csv.js";
import { type NamedBytes, refuse, type Sheet } from "./sheet.js";

/** The first bytes of an OLE compound file, which holds an old .xls workbook or an encrypted xlsx. */
const OLE_SIGNATURE = "d0cf11e0";

/** The sheets of an xlsx workbook, or the one of a CSV file, whatever the file is called. */
export async function readSheets(file: NamedBytes): Promise<Sheet[]> {
  const signature = Buffer.from(file.bytes.subarray(0, 4)).toString("hex");
  if (signature === OLE_SIGNATURE) {
    refuse({ place: file.name }, "is an old .xls workbook or has a password; save it as plain .xlsx or CSV");
  }
  if (signature !== "504b0304") return [readCsv(file)];
  const { readXlsx } = await import("./xlsx.js");
  return readXlsx(file);
}
