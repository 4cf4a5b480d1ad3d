import type { Case } from "../../case/case.js";
import { refuse } from "../tables/sheet.js";
import { readFigures, type TableFigure } from "./figures.js";
import { demandOf, flowsOf, nearestCaption, volumesOf } from "./units.js";
import type { InflowKind, InflowUpdate, Update, Updates, UpdateTables } from "./updates.js";
import { topicsOf } from "./vocabulary.js";

/**
 * Reads update tables. The case only tells which plants and subsystems there are, and their sizes.
 * @throws {InputError} with the cell and the cause.
 */
export async function readUpdates(
  input: Case,
  { inflows, volumes, demand, inflowKind }: UpdateTables,
): Promise<Updates> {
  if (inflowKind && !inflows) refuse({ place: "inflow kind" }, "is given without a table of inflows");
  const topics = topicsOf(input);
  return {
    ...(inflows && { inflows: inflowsOf(await readFigures(inflows, topics.inflows), inflowKind) }),
    ...(volumes && { volumes: volumesOf(await readFigures(volumes, topics.volumes), input.hydroPlants) }),
    ...(demand && { demand: demandOf(await readFigures(demand, topics.demand)) }),
  };
}

export function inflowsOf(table: Update<TableFigure>, chosen?: InflowKind): InflowUpdate {
  const update = flowsOf(table);
  if (chosen) return { ...update, kind: chosen, kindFrom: "option" };
  const statements = new Set(table.figures.map((figure) => nearestCaption(figure, /natura|increment/)));
  const [isNatural, isIncremental] = [/natura/, /increment/].map((word) =>
    [...statements].some((text) => word.test(text)),
  );
  if (isNatural && isIncremental) {
    refuse({ place: table.source }, "speaks of both natural and incremental inflows; say which with --inflow-kind");
  }
  return {
    ...update,
    kind: isIncremental ? "incremental" : "natural",
    kindFrom: isNatural || isIncremental ? "table" : "default",
  };
}
