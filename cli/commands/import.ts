import { loadCase } from "../../lib/formats/loading/load-case.js";
import type { InputFlags } from "../arguments.js";
import { checkOutput, deliver, inputPaths } from "../output.js";
import { describeNotes } from "../terminal/notes.js";
import { describeCase } from "../terminal/summary.js";

export async function importCommand(path: string, flags: InputFlags & { out?: string }): Promise<void> {
  await checkOutput(flags.out, ...inputPaths(path, flags));
  const { case: input, notes } = await loadCase(path, flags);
  // What became of the input is this command's answer, so it is told in full.
  await deliver(input, [...describeCase(input), ...describeNotes(notes, { detail: true })], flags.out);
}
