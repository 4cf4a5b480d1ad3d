import type { LoadLevel } from "../../../case/case.js";
import { compact, type Study } from "../deck/study.js";

/** For each load level, a value for each month of the study. */
export type ByLevel = readonly (readonly number[])[];

const USUAL_LEVELS = ["heavy", "medium", "light"];
/** The shortest duration that a deck can write. A case has no level of no duration. */
const LEAST_SHARE = 1e-4;

/** A deck's load levels. Without durations there is one, which is the month itself. */
export class Levels {
  readonly ids: readonly string[];
  private readonly shares: ByLevel;

  constructor(
    private readonly study: Study,
    durations: ByLevel = [study.map(() => 1)],
  ) {
    const positive = durations.map((shares) => shares.map((share) => Math.max(share, LEAST_SHARE)));
    const totals = study.map((month) => positive.reduce((sum, shares) => sum + shares[month], 0));
    const [, ...others] = positive.map((shares) =>
      shares.map((share, month) => Number(compact([share / totals[month]]))),
    );
    // The first level takes up the rounding, so that the shares add up to 1.
    this.shares = [study.map((month) => others.reduce((rest, shares) => rest - shares[month], 1)), ...others];
    this.ids = durations.length === USUAL_LEVELS.length ? USUAL_LEVELS : durations.map((_, at) => `level-${at + 1}`);
  }

  get count(): number {
    return this.ids.length;
  }

  get loadLevels(): LoadLevel[] | undefined {
    if (this.count === 1) return undefined;
    return this.ids.map((id, level) => ({
      id,
      name: id[0].toUpperCase() + id.slice(1).replace("-", " "),
      share: compact(this.shares[level]),
    }));
  }

  map(valueAt: (level: number, month: number) => number): number[][] {
    return this.ids.map((_, level) => this.study.map((month) => valueAt(level, month)));
  }

  meanOf(values: ByLevel): number[] {
    return this.study.map((month) =>
      values.reduce((sum, series, level) => sum + this.shares[level][month] * series[month], 0),
    );
  }

  /** An element's `byLevel`, with those of its fields that differ between levels. */
  byLevel<Field extends string, Written>(
    fields: Record<Field, ByLevel | undefined>,
    write: (values: readonly number[]) => Written,
  ): { byLevel?: Record<string, Partial<Record<Field, Written>>> } {
    const varying = Object.entries<ByLevel | undefined>(fields).flatMap(([field, values]) =>
      values?.some((series) => series.some((value, month) => value !== values[0][month])) ? [{ field, values }] : [],
    );
    if (varying.length === 0) return {};
    const fieldsIn = (level: number) =>
      Object.fromEntries(varying.map(({ field, values }) => [field, write(values[level])]));
    return {
      byLevel: Object.fromEntries(this.ids.map((id, at) => [id, fieldsIn(at) as Partial<Record<Field, Written>>])),
    };
  }
}
