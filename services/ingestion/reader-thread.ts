import type { Case } from "../../lib/case/case.js";
import { adjustCase } from "../../lib/formats/loading/adjust-case.js";
import { loadCase } from "../../lib/formats/loading/load-case.js";
import { type LoadedCase, type LoadOptions, NO_NOTES, resolveOptions } from "../../lib/formats/loading/options.js";
import type { NamedBytes } from "../../lib/formats/tables/sheet.js";
import { answerReading } from "../../lib/platform/reader.js";

/** Bytes only: a path would be one on the server. */
export type Reading = ({ file: NamedBytes } | { stored: Case }) & { options: LoadOptions<NamedBytes> };

await answerReading(async (reading: Reading): Promise<LoadedCase> => {
  if ("file" in reading) return loadCase(reading.file, reading.options);
  return adjustCase({ case: reading.stored, notes: NO_NOTES }, await resolveOptions(reading.options));
});
