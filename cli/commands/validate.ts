import { loadCase } from "../../lib/formats/loading/load-case.js";
import type { InputFlags } from "../arguments.js";
import { printNotes } from "../output.js";
import { print } from "../terminal/print.js";
import { describeCase } from "../terminal/summary.js";

export async function validateCommand(path: string, flags: InputFlags): Promise<void> {
  const { case: input, notes } = await loadCase(path, flags);
  print(process.stdout, [...describeCase(input), "The case is valid."]);
  printNotes(notes, flags, process.stdout);
}
