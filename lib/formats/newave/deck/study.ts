import type { Series } from "../../../case/case.js";

/** The months of a deck's study: from its first month to the December of its last year. */
export class Study {
  readonly months: number;

  constructor(
    readonly startYear: number,
    /** 1 is January. */
    readonly startMonth: number,
    /** Calendar years, counting the first even if it is partial. */
    readonly years: number,
  ) {
    this.months = 12 * years - (startMonth - 1);
  }

  /** The position of a date in the study: negative before it, `months` or more after it. */
  indexOf(year: number, month: number): number {
    return 12 * (year - this.startYear) + month - this.startMonth;
  }

  dateOf(index: number): { year: number; month: number } {
    const sinceJanuary = this.startMonth - 1 + index;
    return { year: this.startYear + Math.floor(sinceJanuary / 12), month: (((sinceJanuary % 12) + 12) % 12) + 1 };
  }

  /** As YYYY-MM. */
  label(index: number): string {
    const { year, month } = this.dateOf(index);
    return `${year}-${String(month).padStart(2, "0")}`;
  }

  /** A value for each month of the study. */
  map<T>(valueAt: (index: number, year: number, month: number) => T): T[] {
    return Array.from({ length: this.months }, (_, index) => {
      const { year, month } = this.dateOf(index);
      return valueAt(index, year, month);
    });
  }
}

/** Rounds away the noise of arithmetic, and writes a series that never changes as one value. */
export function compact(values: readonly number[]): Series {
  const rounded = values.map((value) => Number(value.toFixed(6)) + 0);
  return rounded.every((value) => value === rounded[0]) ? rounded[0] : rounded;
}
