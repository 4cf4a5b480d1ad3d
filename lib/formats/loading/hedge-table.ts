import type { Case } from "../../case/case.js";
import { windowOf } from "../../case/window.js";
import type { Scenario } from "../../planning/study/study.js";
import type { NamedBytes } from "../tables/sheet.js";
import { readScenarios } from "../updates/read-scenarios.js";
import type { LoadOptions } from "./options.js";

export interface HedgeTableOptions extends Pick<LoadOptions, "months" | "inflowKind"> {
  /** A deck runs for years, so without `months` its hedge ends with the table. */
  readonly isDeck: boolean;
}

/**
 * A hedge's scenarios, the months that they span, and for a deck how many of those keep their load levels.
 * `step` is what the origin records of the table.
 * @throws {InputError} with the cell and the cause.
 */
export async function readHedgeTable(whole: Case, file: NamedBytes, options: HedgeTableOptions) {
  const { months: asked, inflowKind, isDeck } = options;
  const readOver = (months: number) => readScenarios(windowOf(whole, 0, months), file, { inflowKind });
  const longest = asked ?? whole.horizon.months;
  const first = await readOver(longest);
  const months = isDeck && asked === undefined ? first.months : longest;
  const { scenarios, notes } = months === longest ? first : await readOver(months);
  const covered = first.months === 1 ? "1 month" : `${first.months} months`;
  if (months < longest)
    notes.summary.push(`The hedge takes the ${covered} that the table covers; --months sets others.`);
  else if (first.months < months)
    notes.warnings.push(
      `The table covers ${covered} of ${months}. After them, every scenario has the case's own inflows; --months ${first.months} ends the hedge with the table.`,
    );
  const levelMonths = isDeck ? levelsWhileShared(whole, scenarios) : undefined;
  return { settings: { scenarios, months }, levelMonths, notes, step: { scenarios: file, inflowKind } };
}

/** As with drawn scenarios: a deck's load levels in the months after the decision would cost more than they tell. */
function levelsWhileShared(input: Case, scenarios: readonly Scenario[]): number | undefined {
  if (!input.loadLevels || input.loadLevelMonths !== undefined) return undefined;
  const [first, ...others] = scenarios.map((scenario) => ("inflows" in scenario ? scenario.inflows : []));
  const parting = first[0]?.findIndex((_, month) =>
    others.some((inflows) => inflows.some((flows, plant) => flows[month] !== first[plant][month])),
  );
  return parting >= 0 ? Math.max(parting, 1) : undefined;
}
