import type { Case } from "../../lib/case/case.js";
import { adjustStoredCase } from "../../lib/formats/loading/adjust-case.js";
import { loadCase } from "../../lib/formats/loading/load-case.js";
import type { LoadedCase, LoadOptions } from "../../lib/formats/loading/options.js";
import type { NamedBytes } from "../../lib/formats/tables/sheet.js";
import type { Origin } from "../../lib/plan/origin.js";
import { answerReading } from "../../lib/platform/reader.js";

/** Bytes only: a path would be one on the server. */
export type Reading = ({ file: NamedBytes } | { stored: Case; origin: Origin }) & { options: LoadOptions<NamedBytes> };

export type Read = LoadedCase & { origin: Origin };

await answerReading(async (reading: Reading): Promise<Read> => {
  if ("file" in reading) return loadCase(reading.file, reading.options);
  return adjustStoredCase(reading.stored, reading.origin, reading.options);
});
