import { loadCase } from "../../lib/formats/loading/load-case.js";
import type { InputFlags } from "../arguments.js";
import { checkOutput, deliver, inputPaths } from "../output.js";
import { describeNotes } from "../terminal/notes.js";
import { describeCase } from "../terminal/summary.js";

export async function importCommand(path: string, flags: InputFlags & { out?: string }): Promise<void> {
  await checkOutput(flags.out, ...inputPaths(path, flags));
  const { case: input, notes } = await loadCase(path, flags);
  await deliver(input, [...describeCase(input), ...describeNotes(notes)], flags.out);
}
