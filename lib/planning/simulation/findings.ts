import { type Limit, penaltiesOf } from "../../model/constraints/limit-writer.js";
import type { Grid } from "../../physics/grid.js";
import { NOTICEABLE } from "../../plan/audit.js";
import { describeMiss, figure } from "../../plan/limit-words.js";
import type { Adjustment, LimitMiss } from "../../plan/plan.js";
import type { Rivers } from "./river.js";

const WORDS: Record<Adjustment["cause"], string> = {
  overflow: "more was spilled, as the reservoir was full",
  shortage: "was cut, as the water was not there",
  turbines: "was spilled, as the turbines could not take it",
  curtailment: "was spilled, as the grid could not take its power",
};

const largestFirst = <Entry extends { amount: number }>(entries: Entry[]): Entry[] =>
  entries.sort((left, right) => right.amount - left.amount);

/** Where the simulation had to leave the schedule. */
export function listAdjustments({ hydroPlants, months }: Grid, rivers: Rivers): Adjustment[] {
  const causes = Object.keys(WORDS) as Adjustment["cause"][];
  const entries = hydroPlants.flatMap(({ id }, plant) =>
    months.flatMap(({ label }, month) =>
      causes.flatMap((cause) => {
        const amount = rivers[plant][month].adjustments[cause];
        if (amount < NOTICEABLE) return [];
        return { cause, id, month: label, amount, message: `${id}, ${label}: ${figure(amount)} m³/s ${WORDS[cause]}` };
      }),
    ),
  );
  return largestFirst(entries);
}

/** The hard limits that the water breaks. They have no price, so the cost says nothing of them. */
export function brokenLimits(grid: Grid, rivers: Rivers): LimitMiss[] {
  const penalties = penaltiesOf(grid);
  const entries = grid.hydroPlants.flatMap((plant, index) =>
    rivers[index].flatMap(({ endVolume, turbined, spilled, outflow, waterShortfall, power }, month) => {
      const isLast = month === grid.months.length - 1;
      const misses: [Limit, number][] = [
        ["finalVolume", isLast ? plant.minFinalVolume - endVolume : 0],
        ["minOutflow", plant.minOutflow[month] - outflow],
        ["water", waterShortfall],
        ["minVolume", plant.minVolume[month] - endVolume],
        ["minTurbined", plant.minTurbined[month] - turbined],
        ["maxSpilled", spilled - plant.maxSpilled[month]],
        ["maxGeneration", power - plant.maxGeneration[month]],
      ];
      return misses
        .filter(([limit, amount]) => amount >= NOTICEABLE && !penalties[limit])
        .map(([limit, amount]) => describeMiss(grid, { limit, id: plant.id, month }, amount));
    }),
  );
  return largestFirst(entries);
}
