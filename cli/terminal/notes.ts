import type { Notes } from "../../lib/formats/loading/options.js";

/** Warnings come last, where they are seen. */
export function describeNotes({ summary, leftOut, warnings }: Notes): string[] {
  return [
    ...summary,
    ...(leftOut.length > 0 ? ["Left out:", ...leftOut.map((line) => `  ${line}`)] : []),
    ...warnings.map((line) => `WARNING: ${line}`),
  ];
}
