import type { GridGroup } from "../../physics/grid.js";
import { least, most, scaled } from "../../physics/monthly.js";
import { groupPenaltiesOf, isCharged } from "../../plan/penalties.js";
import type { SpanWriter } from "../model-writer.js";
import { Stage } from "../program/elimination.js";
import { memberOf, type Quantity } from "../program/series.js";
import { type GroupRow, signedBounds, sizeOfSum, startGroupRows } from "./group-rows.js";
import { GROUP_BARRIER_WEIGHT } from "./level-groups.js";
import type { PlantLayout } from "./rivers.js";

export interface VolumeGroupLayout {
  readonly rows: readonly GroupRow[];
  /** With `chargedIn`: the worst miss that is still to be paid for when the span ends. */
  readonly unpaid?: Quantity;
}

/** The group limits on a span's volumes. */
export function writeVolumeGroups(
  writer: SpanWriter,
  rivers: readonly PlantLayout[],
  previous?: readonly VolumeGroupLayout[],
): VolumeGroupLayout[] {
  const { span, grid, builder, limits } = writer;
  builder.barrierWeight = GROUP_BARRIER_WEIGHT * writer.weight;
  return grid.volumeGroups.map((group, index) => {
    const size = sizeOfSum(group, ({ element }) => {
      const { minVolume, maxVolume } = span.grid.hydroPlants[element];
      return Math.max(most(maxVolume) - least(minVolume), 1);
    });
    const layout =
      group.data.chargedIn !== undefined && limits.countsCost
        ? startYearlyRows(writer, group, size, previous?.[index].unpaid)
        : { rows: startGroupRows(writer, group, size) };
    for (const { row, side } of layout.rows) {
      for (const { element, coefficient } of group.terms)
        builder.term(row, rivers[element].volume, scaled(coefficient, side));
    }
    return layout;
  });
}

/** One variable for each payment, the worst miss, eases the rows of all the months that the payment covers. */
function startYearlyRows(writer: SpanWriter, group: GridGroup, size: number, carried?: Quantity): VolumeGroupLayout {
  const { grid, builder } = writer;
  const prices = groupPenaltiesOf(grid, group) ?? grid.zeros;
  const rows = [1, -1].flatMap((side) => {
    const bounds = signedBounds(group, side);
    if (!bounds.some(Number.isFinite)) return [];
    const row = builder.equation(bounds, size);
    builder.slack(row, Stage.core);
    return [{ row, side }];
  });

  let unpaid: Quantity | undefined;
  for (let month = 0; month < grid.months.length; month++) {
    unpaid ??= builder.quantity([0], [Infinity], size, [0], Stage.core);
    if (month === 0 && carried) {
      const row = builder.equation([0], size);
      builder.slack(row, Stage.core);
      builder.term(row, unpaid, 1);
      builder.term(row, carried, -1);
    }
    for (const { row } of rows) builder.term(memberOf(row, month), unpaid, 1);
    if (!isCharged(grid, group, grid.firstMonth + month)) continue;
    builder.cost(unpaid, [prices[month]]);
    unpaid = undefined;
  }
  return { rows, unpaid };
}
