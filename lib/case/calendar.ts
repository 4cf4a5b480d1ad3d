import type { Case } from "./case.js";

/** The month `offset` months after `start`, both as YYYY-MM. */
export function monthLabel(start: string, offset: number): string {
  const index = monthIndex(start) + offset;
  return `${String(Math.floor(index / 12)).padStart(4, "0")}-${String((index % 12) + 1).padStart(2, "0")}`;
}

/** Months since January of year 0. */
export function monthIndex(label: string): number {
  return Number(label.slice(0, 4)) * 12 + Number(label.slice(5)) - 1;
}

export interface Month {
  readonly label: string;
  readonly hours: number;
  /** hm³ that 1 m³/s carries in the month. */
  readonly volumePerFlow: number;
  readonly discount: number;
}

export function calendarOf({ horizon, annualDiscountRate = 0 }: Case): Month[] {
  return Array.from({ length: horizon.months }, (_, offset) => {
    const index = monthIndex(horizon.start) + offset;
    const hours = 24 * new Date(Date.UTC(Math.floor(index / 12), (index % 12) + 1, 0)).getUTCDate();
    return {
      label: monthLabel(horizon.start, offset),
      hours,
      volumePerFlow: (hours * 3600) / 1e6,
      discount: (1 + annualDiscountRate) ** (-offset / 12),
    };
  });
}
