import type { Notes } from "../../lib/formats/loading/options.js";

/** The short list stands for the long one unless `detail` is asked for. Warnings come last, where they are seen. */
export function describeNotes(notes: Notes, { detail = false } = {}): string[] {
  const { summary, brief = [], leftOut, warnings } = notes;
  const [heading, lines] =
    detail || brief.length === 0 ? ["Left out:", leftOut] : ["Left out or changed (--notes for the detail):", brief];
  return [
    ...summary,
    ...(lines.length > 0 ? [heading, ...lines.map((line) => `  ${line}`)] : []),
    ...warnings.map((line) => `WARNING: ${line}`),
  ];
}
