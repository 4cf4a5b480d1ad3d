import type { NamedBytes, Sheet } from "../tables/sheet.js";
import { acomph } from "./acomph.js";
import { findColumns } from "./columns.js";
import { onsLoad } from "./load.js";
import { monthlyFlows } from "./monthly-flows.js";
import { prevs } from "./prevs.js";
import type { PublishedFile } from "./published-file.js";
import { anaReservoirs, onsReservoirs } from "./reservoirs.js";
import { vazpast } from "./vazpast.js";

const OPENING_BYTES = 2_000;

/** The published layout of a file in fixed columns, if it has one. */
export function recogniseText(file: NamedBytes, mayAssumeMonth: boolean): PublishedFile | undefined {
  // These layouts are in ASCII, which is what is left of UTF-8 and UTF-16 without their marks and zeros.
  const ascii = file.bytes.subarray(0, OPENING_BYTES).filter((byte) => byte > 0 && byte < 128);
  const opening = Buffer.from(ascii).toString();
  return vazpast(file, opening) ?? prevs(file, opening, mayAssumeMonth);
}

/** The published layout of a file's sheets, if they have one. */
export function recogniseSheets(all: readonly Sheet[], fileName: string): PublishedFile | undefined {
  const sheets = all.filter(({ isHidden }) => !isHidden);
  if (findColumns(sheets, [/^cod resplanejamento$/, /^val volmax$/]))
    return { title: "ONS's register of reservoirs (their limits, not their state, which DADOS_HIDROLOGICOS_RES has)" };
  return (
    onsReservoirs(sheets) ??
    onsLoad(sheets, fileName) ??
    anaReservoirs(sheets) ??
    monthlyFlows(sheets) ??
    acomph(sheets, fileName)
  );
}
