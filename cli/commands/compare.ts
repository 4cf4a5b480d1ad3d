import { basename, resolve } from "node:path";
import { writeWhole } from "../../lib/formats/files/files.js";
import { readPlanOrHedge } from "../../lib/formats/results/hedge-file.js";
import { renderComparison } from "../../lib/report/comparison.js";
import type { Language } from "../../lib/report/language.js";
import { checkReport } from "../report-output.js";
import { describeComparison } from "../terminal/comparison-summary.js";
import { print } from "../terminal/print.js";

interface CompareFlags {
  top: number;
  report?: string;
  language?: Language;
}

export async function compareCommand(beforePath: string, afterPath: string, flags: CompareFlags): Promise<void> {
  const { top, report, language } = flags;
  const before = await readPlanOrHedge(beforePath);
  const after = await readPlanOrHedge(afterPath);
  await checkReport(report, "--report", [beforePath, afterPath]);
  print(process.stdout, describeComparison(before, after, top));
  if (report === undefined) return;
  const sources = [basename(beforePath), basename(afterPath)] as const;
  await writeWhole(report, renderComparison(before, after, { language, sources }));
  print(process.stdout, ["", `Wrote the report: ${resolve(report)}`]);
}
