import { InputError } from "../../lib/case/input-error.js";
import { readCase } from "../../lib/formats/case-file.js";
import { readResult } from "../../lib/formats/results/result-file.js";
import type { Language } from "../../lib/report/language.js";
import { checkReport, writeReport } from "../report-output.js";

interface ReportFlags {
  out?: string;
  case?: string;
  language?: Language;
}

export async function reportCommand(path: string, flags: ReportFlags): Promise<void> {
  const { out = `${path.replace(/\.json$/i, "")}.html`, language } = flags;
  const result = await readResult(path);
  if (flags.case !== undefined && "kind" in result) {
    throw new InputError([{ place: "--case", cause: `is for a plan, and ${path} is a ${result.kind}` }]);
  }
  await checkReport(out, "--out", [path, flags.case]);
  await writeReport(result, out, { language, case: flags.case === undefined ? undefined : await readCase(flags.case) });
}
