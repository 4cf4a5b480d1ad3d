import type { Case } from "../../case/case.js";
import type { GroupLimit } from "../../case/group-limit.js";
import { type GridGroup, gridOf } from "../../physics/grid.js";
import { type Period, periodOf } from "../../physics/periods.js";
import { Ledger } from "../../plan/ledger.js";
import { isCharged } from "../../plan/penalties.js";
import type { Plan } from "../../plan/plan.js";

/** The limits with `chargedIn`. One payment covers many months, so no window of a backtest can settle it alone. */
export class YearlyCharges {
  private readonly whole: Period;
  /** Each limit's sum in the months so far, and in those that a guide foresees. */
  private readonly limits = new Map<string, { group: GridGroup; sums: number[] }>();

  constructor(actual: Case) {
    this.whole = periodOf(gridOf(actual), 0, actual.horizon.months);
    for (const group of this.whole.volumeGroups) {
      if (group.data.chargedIn !== undefined) this.limits.set(group.id, { group, sums: [] });
    }
  }

  /** Notes the sums of a plan that begins in `month`: first the guide's if there is one, and then each month's as it turns out. */
  record(month: number, { groupLimits = [] }: Plan): void {
    for (const { id, value } of groupLimits) this.limits.get(id)?.sums.splice(month, value.length, ...value);
  }

  /** R$, discounted to the first month, for the recorded sums. */
  get cost(): number {
    const ledger = new Ledger(this.whole);
    for (const { group, sums } of this.limits.values()) ledger.checkGroup(this.whole, group, sums);
    return ledger.cost;
  }

  /** A window in which these limits cost nothing. */
  waived(window: Case): Case {
    return this.amend(window, () => ({ penalty: 0 }));
  }

  /**
   * A window that begins in `first`, with each bound eased by the worst miss outside it that the same payment covers.
   * That much is paid whatever the window does.
   */
  eased(window: Case, first: number): Case {
    const end = first + window.horizon.months;
    return this.amend(window, (group, sums) => {
      const room: number[] = [];
      let worst = 0;
      for (const month of this.whole.months.keys()) {
        if (month < sums.length && (month < first || month >= end))
          worst = Math.max(worst, group.min[month] - sums[month], sums[month] - group.max[month]);
        if (!isCharged(this.whole, group, month)) continue;
        while (room.length <= month) room.push(worst);
        worst = 0;
      }
      return {
        min: group.min.map((bound, month) => bound - room[month]).slice(first, end),
        max: group.max.map((bound, month) => bound + room[month]).slice(first, end),
      };
    });
  }

  private amend(window: Case, changes: (group: GridGroup, sums: readonly number[]) => Partial<GroupLimit>): Case {
    const groupLimits = window.groupLimits?.map((limit) => {
      const yearly = this.limits.get(limit.id);
      return yearly ? { ...limit, ...changes(yearly.group, yearly.sums) } : limit;
    });
    return { ...window, groupLimits };
  }
}
