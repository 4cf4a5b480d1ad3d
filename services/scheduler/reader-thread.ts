import type { Case } from "../../lib/case/case.js";
import type { Notes } from "../../lib/formats/loading/options.js";
import { applyUpdates } from "../../lib/formats/updates/apply-updates.js";
import { withObservedVolumes } from "../../lib/formats/updates/observed-volumes.js";
import { readUpdates } from "../../lib/formats/updates/read-updates.js";
import type { Updates, UpdateTables } from "../../lib/formats/updates/updates.js";
import { answerReading } from "../../lib/platform/reader.js";

export interface Reading {
  readonly input: Case;
  readonly tables: UpdateTables;
}

export interface Sending {
  readonly updates: Updates;
  readonly notes: Notes;
}

/** The tables are tried on the case now, so that their sender hears of a fault, and not a replan at night. */
await answerReading(async ({ input, tables }: Reading): Promise<Sending> => {
  // A schedule moves on from its case's first month, so that month says nothing of an undated forecast.
  const updates = await readUpdates(input, tables, { mayAssumeMonth: false });
  const { volumes, ...forecasts } = updates;
  const { notes, warnings } = applyUpdates(input, forecasts);
  if (volumes) {
    warnings.push(...(volumes.warnings ?? []));
    for (const month of new Set(volumes.figures.map((figure) => figure.month))) {
      const figures = volumes.figures
        .filter((figure) => figure.month === month)
        .map(({ id, value, unit }) => ({ id, value, unit }));
      const source = month ? `${volumes.source} for ${month}` : volumes.source;
      withObservedVolumes(input, { ...volumes, source, figures }, { notes, warnings });
    }
  }
  return { updates, notes: { summary: notes, leftOut: volumes?.skipped.slice(0, 20) ?? [], warnings } };
});
