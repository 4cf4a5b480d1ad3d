import { resolve } from "node:path";
import { InputError } from "../lib/case/input-error.js";
import { checkWritable, isSameFile, writeWhole } from "../lib/formats/files/files.js";
import { type ReportOptions, renderReport } from "../lib/report/report.js";
import { checkOutput, inputPaths } from "./output.js";
import { print } from "./terminal/print.js";

/** Refuses, before any long work, a report that cannot be written or would replace one of the command's other files. */
export async function checkReport(path: string | undefined, flag: string, others: (string | undefined)[]) {
  if (path === undefined) return;
  if (path === "-" || path === "") throw new InputError([{ place: flag, cause: "must name a file" }]);
  for (const other of others) {
    if (other !== undefined && (resolve(other) === resolve(path) || (await isSameFile(other, path)))) {
      throw new InputError([{ place: path, cause: `${flag} would overwrite ${other}` }]);
    }
  }
  await checkWritable(path);
}

/** Checks `--out` and `--report` against the command's inputs and each other. */
export async function checkOutputs(
  path: string | undefined,
  flags: Parameters<typeof inputPaths>[1] & { out?: string; report?: string },
): Promise<void> {
  await checkOutput(flags.out, ...inputPaths(path, flags));
  await checkReport(flags.report, "--report", [...inputPaths(path, flags), flags.out]);
}

export async function writeReport(
  result: Parameters<typeof renderReport>[0],
  path: string,
  options: ReportOptions,
  messages: NodeJS.WriteStream = process.stdout,
): Promise<void> {
  await writeWhole(path, renderReport(result, options));
  print(messages, [`Wrote the report: ${resolve(path)}`]);
}
