import { windowOf } from "../../lib/case/window.js";
import { type Dialect, tableToCsv } from "../../lib/formats/exports/csv.js";
import { tablesToXlsx } from "../../lib/formats/exports/xlsx.js";
import { writeWhole } from "../../lib/formats/files/files.js";
import { underHedge } from "../../lib/formats/loading/hedge-notes.js";
import { loadCase } from "../../lib/formats/loading/load-case.js";
import { refuse } from "../../lib/formats/tables/sheet.js";
import { scenarioTable } from "../../lib/formats/updates/scenario-table.js";
import { withDefaults } from "../../lib/planning/hedge/options.js";
import type { InputFlags } from "../arguments.js";
import { draw, refuseInflowYear } from "../hedge/draw.js";
import type { DrawFlags } from "../hedge/flags.js";
import { checkOutput, inputPaths, printNotes } from "../output.js";
import { title } from "../terminal/format.js";
import { print } from "../terminal/print.js";

interface ScenariosFlags extends InputFlags, DrawFlags {
  out: string;
  dialect?: Dialect;
}

export async function scenariosCommand(path: string, flags: ScenariosFlags): Promise<void> {
  const { out, dialect } = flags;
  const isXlsx = /\.xlsx$/i.test(out);
  if (!isXlsx && out !== "-" && !/\.csv$/i.test(out))
    refuse({ place: out }, "--out must be a .csv or .xlsx file, or -");
  if (isXlsx && dialect) refuse({ place: "--dialect" }, "applies to CSV: an xlsx file suits any Excel");
  refuseInflowYear(flags.inflowYear);
  const { case: whole, notes } = await loadCase(path, { ...flags, months: undefined });
  await checkOutput(out, ...inputPaths(path, flags));

  const { months } = withDefaults(whole, { months: flags.months });
  const input = windowOf(whole, 0, months);
  const drawn = draw(whole, flags, months);
  const table = scenarioTable(input, drawn.scenarios);
  const summary = [title(input), ...drawn.notes.summary];
  if (out === "-") {
    process.stdout.write(tableToCsv(table, dialect));
    print(process.stderr, summary);
  } else {
    await writeWhole(out, isXlsx ? await tablesToXlsx([table]) : tableToCsv(table, dialect));
    print(process.stdout, [...summary, "", `Wrote ${out}`]);
  }
  printNotes(underHedge(notes, { isDrawn: true, ending: "computed" }), flags);
}
