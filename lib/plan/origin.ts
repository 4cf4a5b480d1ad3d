import { z } from "zod";

const file = z.object({
  name: z.string().describe("Without its folders"),
  sha256: z.string().describe("In hexadecimal. For a folder: of what `sha256sum` prints for its files, sorted by path"),
});

const lines = z.array(z.string());

export const originSchema = z
  .object({
    version: z.string().describe("Of Jusante"),
    source: file.describe("The case, workbook or deck; absent if the case did not come from a file").optional(),
    options: z
      .record(z.string(), z.union([z.string(), z.number(), z.boolean()]))
      .describe("The options of loading and of solving, by their names in the library. The others had their defaults"),
    tables: z
      .array(file.extend({ role: z.string().describe("inflows, volumes, demand, scenarios or schedule") }))
      .describe("The other files that were read, in the order of their use"),
    notes: z
      .object({
        summary: lines,
        leftOut: lines,
        warnings: lines,
        brief: lines.describe("`leftOut` in a few lines").optional(),
      })
      .describe("What was said as the input was read"),
  })
  .describe("How the result was made");

/** How a case or a result was made: from which files, with which options, and by which version. */
export type Origin = z.infer<typeof originSchema>;
