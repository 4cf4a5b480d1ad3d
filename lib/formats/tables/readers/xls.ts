import { CFB } from "@e965/xlsx";
import { foreignKindOfParts } from "../../files/file-kind.js";
import { type NamedBytes, refuse, type Sheet } from "../sheet.js";
import { checkCompoundFile } from "./compound-file.js";
import { sheetOf } from "./grid.js";
import { inTime, readGrids } from "./sheetjs.js";

/** Reads a workbook of Excel 5 to 2003. */
export function readXls({ name, bytes }: NamedBytes): Sheet[] {
  checkCompoundFile(bytes);
  const streams: { name: string }[] = inTime(bytes, () => CFB.read(Buffer.from(bytes), { type: "buffer" })).FileIndex;
  const names = streams.map((stream) => stream.name);
  if (!names.some((stream) => /^(work)?book$/i.test(stream))) {
    refuse({ place: name }, foreignKindOfParts(names) ?? "is an Office file, but holds no workbook");
  }
  try {
    return readGrids(name, bytes).map((grid) => sheetOf(name, grid));
  } catch (error) {
    if (/password|encrypt/i.test(String(error))) refuse({ place: name }, "has a password; save it without one");
    throw error;
  }
}
