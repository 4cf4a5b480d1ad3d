import { InputError } from "../lib/case/input-error.js";
import { checkWritable, isSameFile, writeWhole } from "../lib/formats/files/files.js";
import { formatJson } from "../lib/formats/files/json.js";
import type { Notes } from "../lib/formats/loading/options.js";
import type { InputFlags } from "./arguments.js";
import { describeNotes } from "./terminal/notes.js";
import { print } from "./terminal/print.js";

export function inputPaths(path: string | undefined, flags: InputFlags & { scenarios?: string }): string[] {
  return [path, flags.inflows, flags.volumes, flags.demand, flags.scenarios].filter((given) => given !== undefined);
}

/** Refuses an `--out` that cannot work, before any long work. */
export async function checkOutput(out: string | undefined, ...inputs: string[]): Promise<void> {
  if (out === undefined || out === "-") return;
  for (const [index, input] of inputs.entries()) {
    const cause = `--out would overwrite ${index === 0 ? "the case" : "a table"}`;
    if (await isSameFile(input, out)) throw new InputError([{ place: out, cause }]);
  }
  await checkWritable(out);
}

/** Writes a document where `--out` says, and its summary where that does not mix with it. */
export async function deliver(document: object, summary: readonly string[], out: string | undefined): Promise<void> {
  if (out === undefined) return print(process.stdout, summary);
  if (out === "-") {
    process.stdout.write(formatJson(document));
    return print(process.stderr, summary);
  }
  await writeWhole(out, formatJson(document));
  print(process.stdout, [...summary, "", `Wrote ${out}`]);
}

/** Follows an answer with the notes on its input, after an empty line. */
export function printNotes(notes: Notes, flags: InputFlags, stream: NodeJS.WritableStream = process.stderr): void {
  const lines = describeNotes(notes, { detail: flags.notes });
  if (lines.length > 0) print(stream, ["", ...lines]);
}
