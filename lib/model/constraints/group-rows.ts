import { TERM_QUANTITIES } from "../../case/group-limit.js";
import type { GridGroup } from "../../physics/grid.js";
import { type Monthly, scaled } from "../../physics/monthly.js";
import { LIMITS } from "../../plan/limits.js";
import { groupPenaltiesOf } from "../../plan/penalties.js";
import type { ModelWriter } from "../model-writer.js";
import { Stage } from "../program/elimination.js";
import type { Row } from "../program/series.js";

/** The row side × Σ terms ≥ side × bound of a group limit: +1 for its `min`, and −1 for its `max`. */
export interface GroupRow {
  readonly row: Row;
  readonly side: number;
}

/** A row eliminated early joins all its hydro plants to each other, which pays only for a few. */
const MOST_PLANTS_IN_A_LEADING_ROW = 3;

/** Starts a group limit's rows, for the caller to add the terms. */
export function startGroupRows({ grid, limits }: ModelWriter, group: GridGroup, typicalSize: number): GroupRow[] {
  const penalties = groupPenaltiesOf(grid, group);
  return (["groupMin", "groupMax"] as const).flatMap((limit) => {
    const { side } = LIMITS[limit];
    const series = { ...limits.of(limit, group.id), penalties };
    const row = limits.atLeast(series, signedBounds(group, side), typicalSize, stageOf(group));
    return row ? [{ row, side }] : [];
  });
}

export const signedBounds = ({ min, max }: GridGroup, side: number): Monthly => (side > 0 ? min : scaled(max, -1));

function stageOf({ terms }: GridGroup): Stage {
  const ofPlants = terms.filter(({ quantity }) => TERM_QUANTITIES[quantity].list === "hydroPlants");
  const plants = new Set(ofPlants.map(({ element }) => element));
  return plants.size <= MOST_PLANTS_IN_A_LEADING_ROW ? Stage.inequality : Stage.core;
}

/** The size of a group's sum: that of its largest term, from the size of each term's own quantity. */
export function sizeOfSum({ terms }: GridGroup, sizeOf: (term: GridGroup["terms"][number]) => number): number {
  let size = 0;
  for (const term of terms) size = Math.max(size, sizeOf(term) * Math.max(...term.coefficient.map(Math.abs)));
  return size || 1;
}
