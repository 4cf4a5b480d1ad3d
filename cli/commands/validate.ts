import { loadCase } from "../../lib/formats/loading/load-case.js";
import type { InputFlags } from "../arguments.js";
import { describeNotes } from "../terminal/notes.js";
import { print } from "../terminal/print.js";
import { describeCase } from "../terminal/summary.js";

export async function validateCommand(path: string, flags: InputFlags): Promise<void> {
  const { case: input, notes } = await loadCase(path, flags);
  print(process.stdout, [...describeCase(input), ...describeNotes(notes), "The case is valid."]);
}
