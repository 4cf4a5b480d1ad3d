import type { Case } from "../../lib/case/case.js";
import type { NamedBytes } from "../../lib/formats/tables/sheet.js";
import { readScenarios } from "../../lib/formats/updates/read-scenarios.js";
import type { InflowKind } from "../../lib/formats/updates/updates.js";
import { answerReading } from "../../lib/platform/reader.js";

export interface ScenarioReading {
  readonly input: Case;
  readonly table: NamedBytes;
  readonly inflowKind?: InflowKind;
}

export type ScenariosRead = Awaited<ReturnType<typeof readScenarios>>;

await answerReading(({ input, table, inflowKind }: ScenarioReading) => readScenarios(input, table, { inflowKind }));
