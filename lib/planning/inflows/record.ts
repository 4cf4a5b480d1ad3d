import { monthIndex } from "../../case/calendar.js";
import type { Case } from "../../case/case.js";
import { InputError } from "../../case/input-error.js";

/** Fewer years than this say too little of a river's spread and memory. */
export const LEAST_YEARS = 10;

/** All that a model of inflows is fitted to. It may be any whole years of a case's record. */
export interface InflowRecord {
  /** The calendar month of the first value, 0 being January. */
  readonly firstMonth: number;
  readonly years: number;
  /** m³/s, incremental: by hydro plant in the case's order, and then by month. */
  readonly flows: readonly (readonly number[])[];
}

/**
 * The latest whole years of a valid case's record.
 * @throws {InputError} if they are too few for a fit.
 */
export function recordOf({ inflowRecordStart, hydroPlants }: Case): InflowRecord {
  const length = hydroPlants[0]?.inflowRecord?.length ?? 0;
  const years = Math.floor(length / 12);
  if (inflowRecordStart === undefined || years < LEAST_YEARS) {
    const held = length === 0 ? "none" : `${length} months`;
    const cause = `are drawn from an inflow record of ${LEAST_YEARS} years or more, and the case has ${held}; give your own with --scenarios`;
    throw new InputError([{ place: "scenarios", cause }]);
  }
  return {
    firstMonth: (monthIndex(inflowRecordStart) + length) % 12,
    years,
    flows: hydroPlants.map(({ inflowRecord = [] }) => inflowRecord.slice(length % 12)),
  };
}

/** A month's place in the record's years, from 0 to 11. It is counted as `monthIndex` does. */
export function seasonOf({ firstMonth }: InflowRecord, month: number): number {
  return (month + 12 - firstMonth) % 12;
}

/** A series' values in one season of every year. */
export function inSeason(series: readonly number[], season: number): number[] {
  const values: number[] = [];
  for (let month = season; month < series.length; month += 12) values.push(series[month]);
  return values;
}
