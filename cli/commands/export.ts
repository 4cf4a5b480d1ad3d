import { extname } from "node:path";
import { InputError } from "../../lib/case/input-error.js";
import { isFolder, writeFolder, writeWhole } from "../../lib/formats/files/files.js";
import { decodeText } from "../../lib/formats/files/text.js";
import { loadCase } from "../../lib/formats/loading/load-case.js";
import { readSource, type Source } from "../../lib/formats/loading/options.js";
import type { NamedBytes } from "../../lib/formats/tables/sheet.js";
import { caseToSheets } from "../../lib/formats/workbook/case-to-sheets.js";
import { sheetsToCsv, sheetsToXlsx } from "../../lib/formats/workbook/write-workbook.js";
import type { InputFlags } from "../arguments.js";
import { checkOutput, inputPaths, printNotes } from "../output.js";
import { print } from "../terminal/print.js";
import { describeCase } from "../terminal/summary.js";
import { exportResult, type ResultFlags } from "./export-result.js";

interface CaseFlags extends InputFlags {
  out: string;
  naturalInflows?: boolean;
}

export async function exportCommand(path: string, flags: CaseFlags & ResultFlags): Promise<void> {
  const { out, table, dialect, parquet, ...caseFlags } = flags;
  const source = (await isFolder(path)) ? path : await readSource(path);
  if (typeof source !== "string" && isResult(source, (table ?? dialect ?? parquet) !== undefined)) {
    refuseFlags(caseFlags, "applies to a case, not to a plan, hedge, study or backtest");
    return exportResult(source, flags);
  }
  refuseFlags({ table, dialect, parquet }, "applies to a plan, hedge, study or backtest, not to a case");
  return exportCase(path, source, flags);
}

function isResult({ name, bytes }: NamedBytes, hasResultFlags: boolean): boolean {
  try {
    const value = JSON.parse(decodeText(bytes));
    return "status" in value || "kind" in value;
  } catch {
    // Broken JSON is reported later, by the reader that the flags select.
    return hasResultFlags && /\.json$/i.test(name);
  }
}

function refuseFlags(flags: object, cause: string): void {
  const given = Object.entries(flags).filter(([, value]) => value !== undefined);
  const places = given.map(([name]) => `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`);
  if (places.length > 0) throw new InputError(places.map((place) => ({ place, cause })));
}

async function exportCase(path: string, source: Source, flags: CaseFlags): Promise<void> {
  const { out } = flags;
  const isXlsx = /\.xlsx$/i.test(out);
  if (isXlsx) await checkOutput(out, ...inputPaths(path, flags));
  else if (out === "-" || (/^\.[a-z]+$/i.test(extname(out)) && !out.endsWith("/") && !(await isFolder(out)))) {
    throw new InputError([{ place: out, cause: "--out must be an .xlsx file, or a folder for CSV files" }]);
  }
  const { case: input, notes } = await loadCase(source, flags);
  const sheets = caseToSheets(input, flags);
  if (isXlsx) await writeWhole(out, await sheetsToXlsx(sheets));
  else await writeFolder(out, sheetsToCsv(sheets));
  print(process.stdout, [...describeCase(input), "", `Wrote ${out}`]);
  printNotes(notes, flags, process.stdout);
}
