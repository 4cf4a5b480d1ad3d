import { printable } from "../../lib/case/printable.js";

/** The one way that users' text reaches a terminal: whatever is in a line, it stays one line of text. */
export function print(stream: NodeJS.WritableStream, lines: readonly string[]): void {
  stream.write(lines.map((line) => `${printable(line)}\n`).join(""));
}
