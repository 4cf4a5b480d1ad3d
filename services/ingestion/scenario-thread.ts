import type { Case } from "../../lib/case/case.js";
import { type HedgeTableOptions, readHedgeTable } from "../../lib/formats/loading/hedge-table.js";
import type { NamedBytes } from "../../lib/formats/tables/sheet.js";
import { answerReading } from "../../lib/platform/reader.js";

export interface ScenarioReading extends HedgeTableOptions {
  readonly input: Case;
  readonly table: NamedBytes;
}

export type ScenariosRead = Awaited<ReturnType<typeof readHedgeTable>>;

await answerReading(({ input, table, ...options }: ScenarioReading) => readHedgeTable(input, table, options));
