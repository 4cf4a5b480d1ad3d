import type { Series } from "../../../case/case.js";

/** The months of a deck's study: from its first month to the December of its last year. */
export class Study {
  readonly months: number;
  private readonly dates: readonly { year: number; month: number }[];

  constructor(
    readonly startYear: number,
    /** 1 is January. */
    readonly startMonth: number,
    /** Calendar years, counting the first even if it is partial. */
    readonly years: number,
  ) {
    this.months = 12 * years - (startMonth - 1);
    this.dates = Array.from({ length: this.months }, (_, index) => this.dateOf(index));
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
    return this.dates.map(({ year, month }, index) => valueAt(index, year, month));
  }
}

/** Rounds away the noise of arithmetic, and writes a series that never changes as one value. */
export function compact(values: readonly number[]): Series {
  // Rounding through text is slow, and most months repeat the one before.
  let last = 0;
  const rounded = values.map((value, index) => {
    if (index === 0 || value !== values[index - 1])
      last = (Number.isInteger(value) ? value : Number(value.toFixed(6))) + 0;
    return last;
  });
  return rounded.every((value) => value === rounded[0]) ? rounded[0] : rounded;
}
