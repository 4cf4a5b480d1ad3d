import { monthLabel } from "../../case/calendar.js";
import type { Case } from "../../case/case.js";
import type { Scenario } from "../../planning/study/study.js";
import type { Table } from "../exports/table.js";

/** Scenarios as the table that `readScenarios` reads back, with a row for each scenario and plant. */
export function scenarioTable(
  { horizon, hydroPlants }: Case,
  scenarios: readonly Extract<Scenario, { inflows: unknown }>[],
): Table {
  const isWeighted = scenarios.some(({ probability }) => probability !== undefined);
  const months = (scenarios[0]?.inflows[0] ?? []).map((_, month) => monthLabel(horizon.start, month));
  return {
    name: "scenarios",
    header: ["scenario", ...(isWeighted ? ["probability"] : []), "plant", "unit", ...months],
    rows: scenarios.flatMap(({ name, probability = null, inflows }) =>
      hydroPlants.map(({ id }, plant) => [
        name,
        ...(isWeighted ? [probability] : []),
        id,
        // The table says its own kind, so the file may have any name.
        "incremental m³/s",
        ...inflows[plant],
      ]),
    ),
  };
}
