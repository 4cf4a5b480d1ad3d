import { extname } from "node:path";
import { type Dialect, tablesToCsv, tablesToZip, tableToCsv } from "../../lib/formats/exports/csv.js";
import { tableNamed, tablesOf } from "../../lib/formats/exports/tables.js";
import { tablesToXlsx } from "../../lib/formats/exports/xlsx.js";
import { isFolder, writeFolder, writeWhole } from "../../lib/formats/files/files.js";
import { parseResult, type Result } from "../../lib/formats/results/result-file.js";
import { type NamedBytes, refuse } from "../../lib/formats/tables/sheet.js";
import { checkOutput } from "../output.js";
import { count } from "../terminal/format.js";
import { print } from "../terminal/print.js";

export interface ResultFlags {
  out: string;
  table?: string;
  dialect?: Dialect;
  parquet?: boolean;
}

export async function exportResult(file: NamedBytes, flags: ResultFlags): Promise<void> {
  const { out, table, dialect } = flags;
  const format = await formatOf(out);
  if (format === "xlsx" && dialect) refuse({ place: "--dialect" }, "applies to CSV: an xlsx file suits any Excel");
  const isParquet = flags.parquet || format === "parquet";
  if (isParquet && dialect) refuse({ place: "--dialect" }, "applies to CSV, not to Parquet");
  if (isParquet && (format === "xlsx" || format === "csv"))
    refuse({ place: "--parquet" }, "needs a folder, a .zip or a .parquet file as --out");
  if (format !== "folder") await checkOutput(out, file.name);
  const result = parseResult(file);
  const tables = table === undefined ? tablesOf(result) : [tableNamed(tablesOf(result), table)];
  const names = tables.map(({ name }) => name).join(", ");
  if ((format === "csv" || format === "parquet") && !table)
    refuse({ place: out }, `holds one table: give --table, one of ${names}`);

  if (isParquet) {
    const { tablesToParquet, tablesToParquetZip, tableToParquet } = await import(
      "../../lib/formats/exports/parquet.js"
    );
    if (format === "folder") await writeFolder(out, tablesToParquet(tables));
    else await writeWhole(out, format === "zip" ? tablesToParquetZip(tables) : tableToParquet(tables[0]));
  } else if (out === "-") process.stdout.write(tableToCsv(tables[0], dialect));
  else if (format === "csv") await writeWhole(out, tableToCsv(tables[0], dialect));
  else if (format === "zip") await writeWhole(out, tablesToZip(tables, dialect));
  else if (format === "xlsx") await writeWhole(out, await tablesToXlsx(tables));
  else await writeFolder(out, tablesToCsv(tables, dialect));

  print(process.stderr, warningsOf(result));
  if (out !== "-") print(process.stdout, [`Wrote ${out}: ${names}`]);
}

async function formatOf(out: string) {
  if (out === "-") return "csv";
  const extension = extname(out).slice(1).toLowerCase();
  if (!/^[a-z]+$/.test(extension) || out.endsWith("/") || (await isFolder(out))) return "folder";
  if (extension === "xlsx" || extension === "zip" || extension === "csv" || extension === "parquet") return extension;
  return refuse({ place: out }, "--out must be an .xlsx, .zip, .csv or .parquet file, or a folder for CSV files");
}

function warningsOf(result: Result): string[] {
  if ("members" in result) {
    const failed = result.members.length - (result.statistics?.members ?? 0);
    return failed > 0 ? [`warning: the monthly tables leave out ${count(failed, "failed member")}`] : [];
  }
  const kind = "kind" in result ? result.kind : "plan";
  return result.status === "optimal" ? [] : [`warning: the ${kind} is not optimal: its status is ${result.status}`];
}
