import type { Grid } from "../../physics/grid.js";
import type { Period } from "../../physics/periods.js";
import { Audit } from "../../plan/audit.js";
import { NOTICEABLE } from "../../plan/ledger.js";
import { figure } from "../../plan/limit-words.js";
import { LIMITS } from "../../plan/limits.js";
import type { Operation } from "../../plan/operation.js";
import type { Adjustment, LimitMiss } from "../../plan/plan.js";
import type { Rivers } from "./river.js";

const WORDS: Record<Adjustment["cause"], string> = {
  overflow: "more was spilled, as the reservoir was full",
  shortage: "was cut, as the water was not there",
  turbines: "was spilled, as the turbines could not take it",
  curtailment: "was spilled, as the grid could not take its power",
};

/** Where the simulation had to leave the schedule, in m³/s over the whole month. */
export function listAdjustments({ hydroPlants, months }: Grid, rivers: Rivers): Adjustment[] {
  const causes = Object.keys(WORDS) as Adjustment["cause"][];
  const entries = hydroPlants.flatMap(({ id }, plant) =>
    months.flatMap(({ label }, month) =>
      causes.flatMap((cause) => {
        const amount = rivers[plant][month].mean(({ adjustments }) => adjustments[cause]);
        if (amount < NOTICEABLE) return [];
        return { cause, id, month: label, amount, message: `${id}, ${label}: ${figure(amount)} m³/s ${WORDS[cause]}` };
      }),
    ),
  );
  return entries.sort((left, right) => right.amount - left.amount);
}

/** The hard limits of plants and groups that are broken. Those of the network are the dispatch's to name. */
export function brokenLimits(grid: Grid, periods: readonly Period[], operation: Operation): LimitMiss[] {
  return new Audit(grid, periods, operation).ledger.brokenLimits.filter(
    ({ limit }) => LIMITS[limit].list === "hydroPlants" || LIMITS[limit].list === "groupLimits",
  );
}
