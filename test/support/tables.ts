import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import writeXlsxFile from "write-excel-file/node";
import { validateCase } from "../../lib/case/validation/validation.js";
import { applyUpdates } from "../../lib/formats/updates/apply-updates.js";
import { readUpdates } from "../../lib/formats/updates/read-updates.js";
import { smallCase } from "./cases/small-case.js";

/** Furnas → Estreito → Água Vermelha from 2008-11, with incremental inflows of [100, 120, 140], 10 and 5. */
export function river() {
  const input = smallCase();
  const [furnas, estreito] = input.hydroPlants;
  return validateCase({
    ...input,
    hydroPlants: [
      { ...furnas, code: 6 },
      { ...estreito, code: 8, downstream: "av" },
      { ...estreito, id: "av", name: "Água Vermelha", code: 18, inflow: 5, deadVolume: 50, fullVolume: 1050 },
    ],
  });
}

export function csv(content, name = "t.csv") {
  return { name, bytes: Buffer.from(content) };
}

export async function xlsx(sheets, edit = (xml) => xml) {
  const written = writeXlsxFile(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data, dateFormat: "mmm/yy" })));
  const parts = unzipSync(await written.toBuffer());
  parts["xl/worksheets/sheet1.xml"] = strToU8(edit(strFromU8(parts["xl/worksheets/sheet1.xml"])));
  return { name: "t.xlsx", bytes: zipSync(parts) };
}

/** Through JSON, as a stored update would go. */
export async function updated(tables, input = river()) {
  return applyUpdates(input, JSON.parse(JSON.stringify(await readUpdates(input, tables))));
}
