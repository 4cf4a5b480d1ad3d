import { monthIndex, monthLabel } from "./calendar.js";
import type { Case, HydroPlant } from "./case.js";
import { InputError } from "./input-error.js";

/** The year whose record feeds the first month, or each calendar month's mean over the record. */
export type InflowYear = number | "mean";

/**
 * The case with its inflows taken from its record. Past its end, the record goes on from its first such calendar month.
 * @throws {InputError} if there is no record, or it lacks the first month in that year.
 */
export function withRecordedInflows(input: Case, year: InflowYear): Case {
  const { horizon, inflowRecordStart: recordStart, hydroPlants } = input;
  const length = hydroPlants[0]?.inflowRecord?.length;
  if (recordStart === undefined || length === undefined) throw refusal("the case has no inflow record");

  const calendarMonth = monthIndex(horizon.start) % 12;
  const first = (year === "mean" ? 0 : 12 * year) + calendarMonth - monthIndex(recordStart);
  if (year !== "mean" && !(Number.isInteger(year) && first >= 0 && first < length)) {
    const span = `${recordStart} to ${monthLabel(recordStart, length - 1)}`;
    throw refusal(`${year}${horizon.start.slice(4)} is not on record, which runs from ${span}`);
  }
  const inflowsOf = (record: readonly number[]) =>
    Array.from({ length: horizon.months }, (_, month) => {
      const position = first + month;
      const earliest = ((position % 12) + 12) % 12;
      const years = Math.ceil((length - earliest) / 12);
      if (year !== "mean") return record[earliest + 12 * (Math.floor(position / 12) % years)];
      let sum = 0;
      for (let index = earliest; index < length; index += 12) sum += record[index];
      return sum / years;
    });
  return {
    ...input,
    hydroPlants: hydroPlants.map(({ forecastMonths: _, ...plant }) => ({
      ...plant,
      inflow: inflowsOf(plant.inflowRecord ?? []),
    })),
  };
}

/** The case whose record runs on through its provisional months. */
export function withProvisionalRecord(input: Case): Case {
  return {
    ...input,
    hydroPlants: input.hydroPlants.map(({ provisionalInflows, ...plant }) =>
      plant.inflowRecord && provisionalInflows
        ? { ...plant, inflowRecord: [...plant.inflowRecord, ...provisionalInflows] }
        : plant,
    ),
  };
}

/**
 * Of a horizon that starts in that year, how many months are provisional, and how many lie past those too and so come
 * from the record's start. A count of 0 is left out. Give it the case itself, not its `withProvisionalRecord`.
 */
export function testedMonths(input: Case, year: number): { provisionalMonths?: number; wrappedMonths?: number } {
  const { horizon, inflowRecordStart, hydroPlants } = input;
  if (inflowRecordStart === undefined) return {};
  const { inflowRecord = [], provisionalInflows = [] } = hydroPlants[0] ?? {};
  const end = 12 * year + (monthIndex(horizon.start) % 12) - monthIndex(inflowRecordStart) + horizon.months;
  const monthsPast = (length: number) => Math.min(horizon.months, Math.max(0, end - length));
  const wrappedMonths = monthsPast(inflowRecord.length + provisionalInflows.length);
  const provisionalMonths = monthsPast(inflowRecord.length) - wrappedMonths;
  return { ...(provisionalMonths > 0 && { provisionalMonths }), ...(wrappedMonths > 0 && { wrappedMonths }) };
}

export type Cascade = readonly Pick<HydroPlant, "id" | "downstream">[];
/** By plant, in the cascade's order, and then by month. */
type Flows = readonly (readonly number[])[];

/** Each plant's natural flow less that of the plants just upstream. */
export function incrementalFlows(plants: Cascade, natural: Flows): number[][] {
  const incremental = natural.map((flows) => [...flows]);
  for (const [plant, below] of downstreamPositions(plants).entries()) {
    if (below < 0) continue;
    const [from, into] = [natural[plant], incremental[below]];
    for (let month = 0; month < from.length; month++) into[month] -= from[month];
  }
  return incremental;
}

/** Each plant's incremental flow plus that of every plant upstream. The cascade must have no loop. */
export function naturalFlows(plants: Cascade, incremental: Flows): number[][] {
  const natural = incremental.map((flows) => [...flows]);
  const downstream = downstreamPositions(plants);
  for (const [plant, flows] of incremental.entries()) {
    for (let below = downstream[plant]; below >= 0; below = downstream[below]) {
      for (const [month, flow] of flows.entries()) natural[below][month] += flow;
    }
  }
  return natural;
}

function downstreamPositions(plants: Cascade): number[] {
  const positions = new Map<string | undefined, number>(plants.map(({ id }, position) => [id, position]));
  return plants.map(({ downstream }) => positions.get(downstream) ?? -1);
}

function refusal(cause: string): InputError {
  return new InputError([{ place: "inflow year", cause }]);
}
