import { monthIndex } from "../../case/calendar.js";
import { levelMonthsOf } from "../../case/case.js";
import { InputError, type InputProblem } from "../../case/input-error.js";
import type { Grid } from "../../physics/grid.js";

/** What each hydro plant is to release, in m³/s, month by month. Every plan is one. */
export interface ReleaseSchedule {
  /** The month of each list's first value; the case's first if absent. Months outside the case are not used. */
  readonly horizon?: { readonly start: string };
  readonly hydroPlants: readonly {
    readonly id: string;
    readonly turbined: readonly number[];
    readonly spilled: readonly number[];
    /** Withdrawals to leave unserved, which needs `penalties.water`. */
    readonly waterShortfall?: readonly number[];
    /** By load level's id. In a level or a month that it leaves out, the month's own release holds. */
    readonly byLevel?: Readonly<
      Record<string, { readonly turbined: readonly number[]; readonly spilled: readonly number[] }>
    >;
  }[];
}

type ScheduledPlant = ReleaseSchedule["hydroPlants"][number];

export interface Release {
  readonly turbined: number;
  readonly spilled: number;
}

export interface MonthlyRelease extends Release {
  readonly waterShortfall: number;
  readonly byLevel: ReadonlyMap<string | undefined, Release>;
}

const MOST_PROBLEMS = 20;
/** m³/s. A solver's zero may lie this far below it. */
const ROUNDING = 1e-3;

/** A schedule by plant in the grid's order, then by month of the case. */
export function releasesOf(grid: Grid, schedule: ReleaseSchedule): MonthlyRelease[][] {
  const { hydroPlants, months } = grid;
  const problems: InputProblem[] = [];
  const refuse = (id: string, cause: string) => problems.push({ place: `schedule, ${id}`, cause });
  const known = new Set(hydroPlants.map(({ id }) => id));
  const scheduled = new Map<string, ScheduledPlant>();
  for (const plant of schedule.hydroPlants) {
    if (!known.has(plant.id)) refuse(plant.id, "is no hydro plant of the case");
    else if (scheduled.has(plant.id)) refuse(plant.id, "is given twice");
    scheduled.set(plant.id, plant);
  }

  const offset = schedule.horizon ? monthIndex(months[0].label) - monthIndex(schedule.horizon.start) : 0;
  const releases = hydroPlants.map(({ id }) => {
    const plant = scheduled.get(id);
    const faults: string[] = [];
    const levels = levelMonthsOf(grid.case) > 0 ? Object.entries(plant?.byLevel ?? {}) : [];
    for (const [level] of levels) {
      if (!grid.case.loadLevels?.some(({ id }) => id === level))
        faults.push(`has releases for "${level}", which is no load level of the case`);
    }
    const planned = months.map(({ label }, month) => {
      const flow = (noun: string, value: number | undefined): number => {
        if (value === undefined) faults.push(`has no ${noun} for ${label}`);
        else if (!Number.isFinite(value) || value < -ROUNDING) faults.push(`has a ${noun} of ${value} in ${label}`);
        return Math.max(value ?? 0, 0);
      };
      const release = (flows: Pick<ScheduledPlant, "turbined" | "spilled"> | undefined, where = ""): Release => ({
        turbined: flow(`turbined flow${where}`, flows?.turbined[month + offset]),
        spilled: flow(`spill${where}`, flows?.spilled[month + offset]),
      });
      const given = levels.filter(([, { turbined }]) => turbined[month + offset] !== undefined);
      return {
        ...release(plant),
        byLevel: new Map(given.map(([level, flows]) => [level, release(flows, ` (${level})`)])),
        waterShortfall: flow("water shortfall", plant?.waterShortfall?.[month + offset] ?? 0),
      };
    });
    if (faults.length > 0) refuse(id, plant ? faults[0] : "is missing: every hydro plant needs its releases");
    return planned;
  });
  if (problems.length > 0) throw new InputError(problems.slice(0, MOST_PROBLEMS));
  return releases;
}
